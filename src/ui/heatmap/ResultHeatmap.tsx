import { Checkbox } from '@mantine/core';
import { useEffect, useMemo, useState } from 'react';
import { diagnoseResult } from '../../distribution/diagnose';
import { meanIn, viewOfResult, type ResultOptions, type ResultView } from '../../distribution/from-result';
import { givesRates } from '../../distribution/per-second';
import { Pacer } from '../../model/pacer';
import type { QueryResult } from '../../model/results';
import { plural } from '../../model/text/strings';
import type { Unit } from '../../model/text/units';
import type { Expr } from '../../promql/ast';
import { DiagnosticList } from '../shared/Diagnostic';
import { withChanges } from '../shared/link';
import type { NavigateOptions } from '../shared/route';
import { EmptyState, ErrorState, LoadingState } from '../shared/States';
import { OTHER_SERIES, RANGE_KEYS, readDisplay, type HeatmapLink } from './heatmap-params';
import { HeatmapBoard } from './HeatmapBoard';
import { usePlacedExemplars, type ExemplarsAnswer } from './overlays/ExemplarDots';
import { ComparisonPanel } from './panels/ComparisonPanel';
import { DistributionPanel } from './panels/DistributionPanel';
import { LayoutPanel } from './panels/LayoutPanel';
import { SloPanel } from './panels/SloPanel';
import classes from './ResultHeatmap.module.css';
import { SplitSelect } from './SplitSelect';
import { useViewer } from './use-viewer';

interface Props {
  result: QueryResult;
  /** The query's text, which names the heatmap and its downloads. */
  name: string;
  /** The query, if it parses. */
  expr: Expr | undefined;
  /** Of the observed values. */
  unit: Unit;
  /** The heatmap's own link parameters, as a query string. */
  settings: string;
  onSettings: (settings: string, options?: NavigateOptions) => void;
  onZoom: (start: number, end: number) => void;
  withExemplars: boolean;
  onExemplars: (wanted: boolean) => void;
  exemplars: ExemplarsAnswer | undefined;
}

type Outcome = { view: ResultView } | { error: unknown };

/** Works in slices, so that a large result does not freeze the page. The last view stays until the next is ready. */
function useResultView(result: QueryResult, { split, order, measure }: ResultOptions): Outcome | undefined {
  const [outcome, setOutcome] = useState<Outcome>();
  useEffect(() => {
    const controller = new AbortController();
    const { signal } = controller;
    void viewOfResult(result, { split, order, measure }, new Pacer(signal))
      .then(
        (view) => ({ view }),
        (error: unknown) => ({ error }),
      )
      .then((next) => signal.aborted || setOutcome(next));
    return () => controller.abort();
  }, [result, split, order, measure]);
  return outcome;
}

function Drawn({ view, link, ...props }: Props & { view: ResultView; link: HeatmapLink }) {
  const { heatmaps, whole, labels, split, summed } = view;
  const [{ across }] = heatmaps;
  const viewer = useViewer(link, { heatmaps, split, whole, unit: props.unit });
  const exemplars = usePlacedExemplars(viewer, props.exemplars);
  const { focus } = viewer;
  const { ranges } = viewer.comparing;
  const distribution = focus.column?.distribution ?? (focus.heatmap ? focus.heatmap.total : whole);
  const tools = (
    <>
      <SplitSelect
        labels={labels}
        value={split}
        onChange={(label) => link.update({ split: label, ...OTHER_SERIES })}
      />
      {summed && <span className="dim">Sum of {plural(summed, 'histogram')}</span>}
    </>
  );
  const settings = across === 'time' && (
    <Checkbox
      label="Show exemplars"
      checked={props.withExemplars}
      onChange={(event) => props.onExemplars(event.currentTarget.checked)}
    />
  );
  return (
    <div className={classes.result}>
      <DiagnosticList diagnostics={diagnoseResult(view)} />
      <div className={classes.panels}>
        <div className={classes.board}>
          <HeatmapBoard
            {...{ viewer, exemplars, tools, settings }}
            name={props.name}
            onZoomTime={props.onZoom}
          />
        </div>
        {ranges && !focus.column ? (
          <ComparisonPanel
            {...{ viewer, ranges }}
            title="Comparison, of the mean in each range"
            pair={RANGE_KEYS.map((key) => meanIn(view, focus.heatmap, ranges[key]))}
            measure={view.totalMeasure}
          />
        ) : (
          <DistributionPanel
            {...{ viewer, distribution, exemplars }}
            wholeText={across === 'time' ? 'The mean of the columns.' : 'All series added up.'}
            totalMeasure={view.totalMeasure}
          />
        )}
        <div className={classes.verdicts}>
          <SloPanel viewer={viewer} distribution={distribution} />
          <LayoutPanel viewer={viewer} whole={whole} />
        </div>
      </div>
    </div>
  );
}

/** Any result that holds histograms, as a heatmap with the same panels as on the Histograms page. */
export default function ResultHeatmap(props: Props) {
  const { result, expr, settings, onSettings } = props;
  const params = useMemo(() => new URLSearchParams(settings), [settings]);
  const link: HeatmapLink = {
    params,
    update: (changes, options) => onSettings(withChanges(params, changes).toString(), options),
  };
  const outcome = useResultView(result, {
    split: params.get('split') ?? undefined,
    order: readDisplay(params).order,
    measure: expr && givesRates(expr) ? 'rate' : 'value',
  });
  if (!outcome) return <LoadingState />;
  if ('error' in outcome) return <ErrorState title="The result could not be drawn" error={outcome.error} />;
  if (outcome.view.heatmaps.length > 0) return <Drawn {...props} view={outcome.view} link={link} />;
  return (
    <EmptyState title="This result holds no histogram">
      A heatmap needs native histograms, or series with an <code>le</code> or <code>vmrange</code> label, as
      from <code>sum by (le) (rate(x_bucket[5m]))</code>. Inside <code>histogram_quantile</code>, select its
      argument in the tree.
    </EmptyState>
  );
}
