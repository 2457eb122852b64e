import { Popover } from '@mantine/core';
import { memo, useMemo, useState } from 'react';
import {
  exemplarsOn,
  thinExemplars,
  traceOf,
  type PlacedExemplar,
} from '../../../distribution/analysis/exemplars';
import type { Heatmap } from '../../../distribution/heatmap';
import { formatLabels, METRIC_NAME, withoutLabels } from '../../../model/labels/labels';
import type { SeriesExemplars } from '../../../model/metadata';
import { formatQuantity, type Unit } from '../../../model/text/units';
import type { Answer } from '../../../sources/client/cache';
import { CopyIcon } from '../../shared/CopyIcon';
import { Quantity } from '../../shared/Quantity';
import { SeriesName } from '../../shared/SeriesName';
import { useTimeZone } from '../../shared/settings';
import { formatClock } from '../../shared/time/clock-text';
import type { Scene } from '../scene';
import type { Viewer } from '../use-viewer';
import classes from './Overlays.module.css';

export type ExemplarsAnswer = Answer<readonly SeriesExemplars[]>;

export interface Exemplars {
  readonly byHeatmap: ReadonlyMap<Heatmap, readonly PlacedExemplar[]>;
  /** Why there are none, unless it is only that the source keeps none. */
  readonly error: string | undefined;
}

export function usePlacedExemplars(
  { scene: { heatmaps }, split }: Viewer,
  { value, failure }: ExemplarsAnswer = {},
): Exemplars {
  const byHeatmap = useMemo(
    () => new Map(heatmaps.map((heatmap) => [heatmap, exemplarsOn(heatmap, value ?? [], split)])),
    [heatmaps, value, split],
  );
  return { byHeatmap, error: failure?.kind === 'unsupported' ? undefined : failure?.message };
}

/** Its value and its trace ID, or else all of its labels, ready to copy. */
export function ExemplarLine({ exemplar, unit }: { exemplar: PlacedExemplar; unit: Unit }) {
  const trace = traceOf(exemplar);
  const text = trace ?? formatLabels(exemplar.labels);
  return (
    <div className={classes.exemplar}>
      <Quantity value={exemplar.value} unit={unit} />
      <code>{text}</code>
      <CopyIcon text={text} what={trace === undefined ? 'labels' : 'trace ID'} />
    </div>
  );
}

interface Props {
  heatmap: Heatmap;
  scene: Scene;
  exemplars: readonly PlacedExemplar[] | undefined;
}

/** The dots are not tab stops: the keyboard finds a column's exemplars listed beside the heatmap. */
export const ExemplarDots = memo(function ExemplarDots({ heatmap, scene: { axis, unit }, exemplars }: Props) {
  const dots = useMemo(() => thinExemplars(exemplars ?? [], heatmap, axis), [exemplars, heatmap, axis]);
  const [chosen, choose] = useState<PlacedExemplar>();
  const opened = dots.find((dot) => dot === chosen);
  const zone = useTimeZone();
  const place = ({ x, value }: PlacedExemplar) => ({
    left: `${((x - heatmap.start) / (heatmap.end - heatmap.start)) * 100}%`,
    bottom: `${axis.position(value) * 100}%`,
  });
  return (
    <>
      {dots.map((dot, i) => {
        const label = `Exemplar of ${formatQuantity(dot.value, unit)}: ${traceOf(dot) ?? formatLabels(dot.labels)}`;
        return (
          <button
            key={i}
            type="button"
            tabIndex={-1}
            className={classes.dot}
            style={place(dot)}
            aria-label={label}
            title={label}
            onClick={() => choose(dot)}
          />
        );
      })}
      {opened && (
        <Popover
          key={dots.indexOf(opened)}
          opened
          onDismiss={() => choose(undefined)}
          withRoles={false}
          trapFocus
          position="top"
        >
          <Popover.Target>
            <span className={classes.dot} data-opened style={place(opened)} />
          </Popover.Target>
          <Popover.Dropdown role="dialog" aria-label="Exemplar" className={classes.card}>
            <span className="dim">{formatClock(opened.time, zone)}</span>
            <ExemplarLine exemplar={opened} unit={unit} />
            {opened.labels.length > 2 && <SeriesName labels={opened.labels} />}
            <SeriesName labels={withoutLabels(opened.series, [METRIC_NAME, 'le'])} />
          </Popover.Dropdown>
        </Popover>
      )}
    </>
  );
});

/** The legend's entry. */
export function ExemplarKey({ byHeatmap, error }: Exemplars) {
  if (error !== undefined) return <span>Exemplars could not be loaded: {error}</span>;
  if (![...byHeatmap.values()].some((exemplars) => exemplars.length > 0)) return null;
  return (
    <span>
      <span className={classes.key} aria-hidden /> exemplar
    </span>
  );
}
