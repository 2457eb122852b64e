import { useEffect, useMemo, useState } from 'react';
import { sumDistributions } from '../../distribution/cells/sum';
import { readTracks, type Track } from '../../distribution/cells/tracks';
import { areRunningTotals, heatmapsOfResult, varyingLabels } from '../../distribution/from-result';
import { busiest } from '../../distribution/load/view';
import { Pacer } from '../../model/pacer';
import type { InstantResult, RangeResult } from '../../model/results';
import { plural } from '../../model/strings';
import type { Unit } from '../../model/units';
import { Callout } from '../shared/Callout';
import { EmptyState, ErrorState, LoadingState } from '../shared/States';
import { ColumnName } from './CellTip';
import { FlawNotes } from './FlawNotes';
import { HeatmapBoard, PanelName, type Focus } from './HeatmapBoard';
import { useScene, type Display } from './scene';
import { SplitSelect } from './SplitSelect';
import { DistributionSummary } from './summary/DistributionSummary';
import classes from './summary/Summary.module.css';
import { SummaryHeading } from './summary/SummaryHeading';

type Result = InstantResult | RangeResult;

interface Props {
  result: Result;
  /** The query's text, which names the picture and its downloads. */
  name: string;
  /** Of the observed values. */
  unit?: Unit;
  onZoom?: (start: number, end: number) => void;
}

type Reading = { result: Result; tracks: readonly Track[] } | { error: unknown };

/** Reads in slices, so that a large result does not freeze the page. The last reading stays until the next is done. */
function useTracks(result: Result): Reading | undefined {
  const [reading, setReading] = useState<Reading>();
  useEffect(() => {
    const controller = new AbortController();
    const { signal } = controller;
    void readTracks(result, new Pacer(signal))
      .then(
        (tracks) => ({ result, tracks }),
        (error: unknown) => ({ error }),
      )
      .then((next) => signal.aborted || setReading(next));
    return () => controller.abort();
  }, [result]);
  return reading;
}

function Drawn({ result, tracks, name, unit = 'none', onZoom }: Props & { tracks: readonly Track[] }) {
  const [display, setDisplay] = useState<Display>({});
  const [wantedSplit, setSplit] = useState<string>();
  const [chosen, setFocus] = useState<Focus>({});
  const labels = useMemo(() => varyingLabels(tracks), [tracks]);
  const running = useMemo(() => areRunningTotals(tracks), [tracks]);
  const split = labels.find((label) => label === wantedSplit);
  const { order = 'labels' } = display;
  const { heatmaps, omitted, whole } = useMemo(() => {
    const all = heatmapsOfResult(result, tracks, split, order);
    const heatmaps = busiest(all, ({ total }) => total);
    return {
      heatmaps,
      omitted: all.length - heatmaps.length,
      whole: sumDistributions(all.flatMap(({ total }) => total ?? [])),
    };
  }, [result, tracks, split, order]);
  const scene = useScene(heatmaps, display, unit);
  const focus = scene.heatmaps.some((heatmap) => heatmap === chosen.heatmap) ? chosen : {};
  const { heatmap, column } = focus;
  const summed = heatmaps[0].across === 'time' && tracks.length > heatmaps.length + omitted;
  return (
    <div className={classes.result}>
      <FlawNotes heatmaps={heatmaps} total={whole} />
      {running && (
        <Callout level="info">
          These look like running totals. To see when the observations were made, draw their <code>rate</code>
          .
        </Callout>
      )}
      {omitted > 0 && (
        <Callout level="info">
          {plural(omitted, 'quieter heatmap')} left out. Filter the query to see others.
        </Callout>
      )}
      <div className={classes.pair}>
        <HeatmapBoard
          {...{ scene, name, split, display, focus }}
          onDisplay={(changes) => setDisplay({ ...display, ...changes })}
          onFocus={setFocus}
          onSweep={onZoom}
          tools={
            <>
              <SplitSelect labels={labels} value={split} onChange={setSplit} />
              {summed && <span className="dim">Sum of {plural(tracks.length, 'histogram')}</span>}
            </>
          }
        />
        <section className={classes.aside} aria-label="Distribution">
          <SummaryHeading title="Distribution" onClear={heatmap && (() => setFocus({}))}>
            {heatmap && split !== undefined && <PanelName heatmap={heatmap} split={split} />}{' '}
            {column ? <ColumnName column={column} /> : 'All columns added up. Click one for its own.'}
          </SummaryHeading>
          <DistributionSummary
            distribution={column?.distribution ?? heatmap?.total ?? whole}
            measure="value"
            scene={scene}
          />
        </section>
      </div>
    </div>
  );
}

/** Any result that holds histograms, as a heatmap. */
export default function ResultHeatmap(props: Props) {
  const reading = useTracks(props.result);
  if (!reading) return <LoadingState />;
  if ('error' in reading) return <ErrorState title="The result could not be drawn" error={reading.error} />;
  if (reading.tracks.length > 0) return <Drawn {...props} {...reading} />;
  return (
    <EmptyState title="This result holds no histogram">
      A heatmap needs native histograms, or series with an <code>le</code> or <code>vmrange</code> label, as
      from <code>sum by (le) (rate(x_bucket[5m]))</code>. Inside <code>histogram_quantile</code>, select its
      argument in the tree.
    </EmptyState>
  );
}
