import { Button, Popover, SegmentedControl } from '@mantine/core';
import { IconAdjustmentsHorizontal } from '@tabler/icons-react';
import { useMemo, useState } from 'react';
import { formatSeries } from '../../../model/labels/labels';
import type { SeriesExemplars } from '../../../model/metadata';
import type { Annotation, RangeResult } from '../../../model/results';
import { plural } from '../../../model/text/strings';
import type { Unit } from '../../../model/text/units';
import type { Answer } from '../../../sources/client/cache';
import { exemplarsFor } from '../../graph/exemplars';
import { heightsOf } from '../../graph/plotted-series';
import { TimeGraph } from '../../graph/TimeGraph';
import { Callout } from '../../shared/Callout';
import { IconButton } from '../../shared/IconButton';
import { useActiveSource } from '../../shared/source/active-source';
import { EmptyState } from '../../shared/States';
import { useOnDemand } from '../../shared/use-on-demand';
import { MAX_DRAWN_SERIES } from '../limits';
import type { Panel } from '../link/panel-link';
import type { UpdatePanel } from '../link/use-panels';
import { ResultTools } from '../result/ResultTools';
import { hasHistograms, seriesFilter } from '../result/series';
import classes from './GraphView.module.css';
import { Legend } from './Legend';

const MODES = [
  { value: 'lines', label: 'Lines' },
  { value: 'stacked', label: 'Stacked' },
];

function GraphOptions({ panel, update }: { panel: Panel; update: UpdatePanel }) {
  const [opened, setOpened] = useState(false);
  const Choices = useOnDemand('The graph options', () => import('./GraphChoices'), opened)?.GraphChoices;
  return (
    <>
      <SegmentedControl
        aria-label="Graph style"
        data={MODES}
        transitionDuration={0}
        value={panel.stacked ? 'stacked' : 'lines'}
        onChange={(mode) => update({ stacked: mode === 'stacked' })}
      />
      <Popover
        opened={opened && Choices !== undefined}
        onChange={setOpened}
        position="bottom-end"
        trapFocus
        returnFocus
      >
        <Popover.Target>
          <IconButton
            label="Graph options"
            icon={IconAdjustmentsHorizontal}
            onClick={() => setOpened(!opened)}
          />
        </Popover.Target>
        <Popover.Dropdown>{Choices && <Choices panel={panel} update={update} />}</Popover.Dropdown>
      </Popover>
    </>
  );
}

interface Props {
  panel: Panel;
  update: UpdatePanel;
  result: RangeResult;
  annotations: readonly Annotation[];
  query: string;
  unit: Unit;
  exemplars: Answer<readonly SeriesExemplars[]> | undefined;
  onZoom: (start: number, end: number) => void;
}

/** Which series pass the filter, which of those the legend lists, and which of those are drawn; all by index. */
function useChosenSeries({ series }: RangeResult, { filter, showAll, picked }: Panel) {
  const passing = useMemo(() => {
    const passes = seriesFilter(filter);
    return [...series.keys()].filter((i) => passes(series[i].labels));
  }, [series, filter]);
  const listed = useMemo(() => (showAll ? passing : passing.slice(0, MAX_DRAWN_SERIES)), [passing, showAll]);
  // Joined, because the panel's list is new whenever any setting changes. No name holds a newline.
  const pickedNames = picked.join('\n');
  const shown = useMemo(() => {
    const names = new Set(pickedNames.split('\n'));
    const found = pickedNames === '' ? [] : listed.filter((i) => names.has(formatSeries(series[i].labels)));
    return found.length > 0 ? found : listed;
  }, [series, listed, pickedNames]);
  return { passing, listed, shown };
}

export function GraphView({ panel, update, result, annotations, query, exemplars, onZoom, ...props }: Props) {
  const { series } = result;
  const { singleScrape } = useActiveSource().info;
  const { passing, listed, shown } = useChosenSeries(result, panel);
  const [raised, setRaised] = useState<number>();
  const drawsCounts = useMemo(() => hasHistograms(result), [result]);
  const unit = drawsCounts ? 'none' : props.unit;
  const isBlank = shown.length > 0 && !shown.some((i) => heightsOf(series[i]).some(Number.isFinite));
  const found = exemplars?.value;
  const placed = useMemo(() => found && exemplarsFor(found, result, shown), [found, result, shown]);

  const pick = (number: number, alone: boolean) => {
    const others = shown.filter((other) => other !== number);
    const wasShown = others.length < shown.length;
    const next = alone ? (others.length === 0 ? [] : [number]) : wasShown ? others : [...shown, number];
    const picked = next.length === listed.length ? [] : next.map((i) => formatSeries(series[i].labels));
    update({ picked }, { replace: true });
  };
  const showAll = (
    <Button size="compact-xs" variant="default" onClick={() => update({ showAll: true })}>
      Show all
    </Button>
  );

  return (
    <>
      <ResultTools
        reply={{ result, annotations }}
        query={query}
        order={passing}
        filter={panel.filter}
        update={update}
      >
        <GraphOptions panel={panel} update={update} />
      </ResultTools>
      {listed.length < passing.length && (
        <Callout level="warning" actions={showAll}>
          Drawing the first {listed.length} of {plural(passing.length, 'series', 'series')}.
        </Callout>
      )}
      {singleScrape && (
        <Callout level="info">
          This is a single scrape, so each series has one point. The table suits it better.
        </Callout>
      )}
      {isBlank && (
        <Callout level="info">Every value is NaN or infinite, so there is nothing to draw.</Callout>
      )}
      {drawsCounts && (
        <Callout level="info">
          A histogram is drawn as its count of observations. The heatmap shows its buckets.
        </Callout>
      )}
      {exemplars?.failure && (
        <Callout level="warning">Exemplars could not be read: {exemplars.failure.message}</Callout>
      )}
      {placed?.length === 0 && <Callout level="info">These series have no exemplars in this range.</Callout>}
      {listed.length === 0 ? (
        <EmptyState title="No series passes the filter">Shorten it, or clear it.</EmptyState>
      ) : (
        <>
          <div className={classes.plot}>
            <TimeGraph
              {...{ result, shown, raised, unit, onZoom }}
              stacked={panel.stacked}
              floor={panel.floor}
              exemplars={placed}
            />
          </div>
          <Legend {...{ series, listed, unit }} shown={new Set(shown)} onRaise={setRaised} onPick={pick} />
        </>
      )}
    </>
  );
}
