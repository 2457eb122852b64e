import { MIXED_LAYOUTS } from '../../../distribution/cells/diagnostics';
import { labelValuesRequest } from '../../../distribution/load/catalogue';
import { printQuantile, printSeries, printSum } from '../../../distribution/load/query';
import { thresholdQueries } from '../../../distribution/load/threshold-queries';
import type { HistogramView, Total } from '../../../distribution/load/view';
import { quantileName } from '../../../distribution/wording';
import { Disclosure } from '../../heatmap/panels/Disclosure';
import classes from '../../heatmap/panels/Panels.module.css';
import { useThreshold, type Slo } from '../../heatmap/slo';
import { useParams } from '../../shared/route';
import { useActiveSource } from '../../shared/source/active-source';
import { useAnswer } from '../../shared/source/use-answers';
import { readTimeChoice } from '../../shared/time/time-params';
import { searchRange } from '../view-params';
import { QueryLine } from './QueryLine';

interface SloProps {
  selection: Total;
  slo: Slo;
}

function Lines({ selection: { distribution, query, time }, slo }: SloProps) {
  const threshold = useThreshold(slo);
  const range = searchRange(useActiveSource(), readTimeChoice(useParams()));
  const bounds = useAnswer(query.form === 'le' && labelValuesRequest('le', query.matchers, range));
  if (!distribution || threshold === undefined) return null;
  const queries = thresholdQueries(
    { query, distribution },
    { threshold, objective: slo.objective },
    bounds.value?.result ?? [],
  );
  const titled = [
    ['Share', queries.share],
    ['Minimum share', queries.min],
    ['Maximum share', queries.max],
    ['Error budget left', queries.budgetLeft],
    ['Burn rate', queries.burnRate],
  ] as const;
  return titled.map(
    ([title, query]) =>
      query && <QueryLine key={title} {...{ title, query }} tab="table" time={{ end: time }} />,
  );
}

/** The query for each of a threshold's figures. */
export function ThresholdQueries(props: SloProps) {
  const metricsQl = props.selection.query.form === 'vmrange';
  return (
    <Disclosure title={metricsQl ? 'MetricsQL for these, which needs VictoriaMetrics' : 'PromQL for these'}>
      <Lines {...props} />
    </Disclosure>
  );
}

interface Props {
  view: HistogramView;
  quantiles: readonly number[];
  selection: Total;
}

function heatmapTitle({ query: { form, over } }: HistogramView): string {
  if (over?.func === 'irate') return 'Heatmap, at each scrape and per second';
  return form === 'vmrange' && over?.func === 'rate' ? 'Heatmap, counting a new bucket from zero' : 'Heatmap';
}

export function QueriesPanel({ view, quantiles, selection }: Props) {
  const time = readTimeChoice(useParams());
  const { split, method } = view;
  const mixedBounds = view.heatmaps.some(({ columns, total }) =>
    (method === 'series' ? [total] : columns.map(({ distribution }) => distribution)).some((each) =>
      each?.diagnostics.includes(MIXED_LAYOUTS),
    ),
  );
  const query = { ...view.query, mixedBounds };
  const overTime = method !== 'series';
  const lines = quantiles
    .toReversed()
    .map((quantile) => (
      <QueryLine
        key={quantile}
        title={quantileName(quantile)}
        query={printQuantile(query, quantile, split)}
        tab={overTime ? 'graph' : 'table'}
        time={time}
      />
    ));
  return (
    <section className={`panel ${classes.panel}`} aria-label="PromQL">
      <h3 className="panel-title">PromQL</h3>
      <QueryLine
        title={heatmapTitle(view)}
        query={overTime || view.summed ? printSum(query, split) : printSeries(query)}
        tab="heatmap"
        time={time}
      />
      {lines[0]}
      <Disclosure title={lines.length > 1 ? 'Other quantiles and the distribution' : 'The distribution'}>
        {lines.slice(1)}
        <QueryLine
          title="Distribution"
          query={printSum(selection.query)}
          tab="table"
          time={{ end: selection.time }}
        />
      </Disclosure>
    </section>
  );
}
