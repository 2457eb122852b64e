import { useEffect, useState } from 'react';
import type { SeriesOrder } from '../../distribution/heatmap';
import { viewOfResult, type ResultView } from '../../distribution/from-result';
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

type Outcome = { view: ResultView } | { error: unknown };

/** Works in slices, so that a large result does not freeze the page. The last view stays until the next is ready. */
function useResultView(
  result: Result,
  split: string | undefined,
  order: SeriesOrder | undefined,
): Outcome | undefined {
  const [outcome, setOutcome] = useState<Outcome>();
  useEffect(() => {
    const controller = new AbortController();
    const { signal } = controller;
    void viewOfResult(result, split, order, new Pacer(signal))
      .then(
        (view) => ({ view }),
        (error: unknown) => ({ error }),
      )
      .then((next) => signal.aborted || setOutcome(next));
    return () => controller.abort();
  }, [result, split, order]);
  return outcome;
}

interface DrawnProps extends Props {
  view: ResultView;
  display: Display;
  setDisplay: (display: Display) => void;
  setSplit: (label: string | undefined) => void;
}

function Drawn({ view, name, unit = 'none', onZoom, display, setDisplay, setSplit }: DrawnProps) {
  const [chosen, setFocus] = useState<Focus>({});
  const { heatmaps, omitted, whole, labels, split, summed, runningTotals } = view;
  const scene = useScene(heatmaps, display, unit);
  const focus = scene.heatmaps.some((heatmap) => heatmap === chosen.heatmap) ? chosen : {};
  const { heatmap, column } = focus;
  return (
    <div className={classes.result}>
      <FlawNotes heatmaps={heatmaps} total={whole} />
      {runningTotals && (
        <Callout level="info">
          These look like running totals. Draw their <code>rate</code> to see when the observations were made.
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
              {summed && <span className="dim">Sum of {plural(summed, 'histogram')}</span>}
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
  const [display, setDisplay] = useState<Display>({});
  const [split, setSplit] = useState<string>();
  const outcome = useResultView(props.result, split, display.order);
  if (!outcome) return <LoadingState />;
  if ('error' in outcome) return <ErrorState title="The result could not be drawn" error={outcome.error} />;
  if (outcome.view.heatmaps.length > 0)
    return <Drawn {...props} {...outcome} {...{ display, setDisplay, setSplit }} />;
  return (
    <EmptyState title="This result holds no histogram">
      A heatmap needs native histograms, or series with an <code>le</code> or <code>vmrange</code> label, as
      from <code>sum by (le) (rate(x_bucket[5m]))</code>. Inside <code>histogram_quantile</code>, select its
      argument in the tree.
    </EmptyState>
  );
}
