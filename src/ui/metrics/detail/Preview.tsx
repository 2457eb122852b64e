import { isHistogram } from '../../../metrics/families';
import {
  previewUnit,
  rateWindow,
  STRUCTURAL_LABELS,
  type Starter,
  type StarterContext,
} from '../../../metrics/starters';
import { varyingLabels } from '../../../model/labels/label-sets';
import { getLabel, METRIC_NAME, withLabel } from '../../../model/labels/labels';
import type { GridSeries } from '../../../model/results';
import { TimeGraph } from '../../graph/TimeGraph';
import { useChartTheme } from '../../shared/chart/chart-theme';
import { histogramParams, isHistogramFilter } from '../../shared/histogram-link';
import { Quantity } from '../../shared/Quantity';
import { linkTo } from '../../shared/route';
import { SeriesName } from '../../shared/SeriesName';
import { useActiveSource } from '../../shared/source/active-source';
import { retryFailed, useAnswer } from '../../shared/source/use-answers';
import { EmptyState, ErrorState, LoadingState } from '../../shared/States';
import { defaultRange, resolveGrid } from '../../shared/time/time-choice';
import { useOnDemand } from '../../shared/use-on-demand';
import { Panel } from '../Panel';
import classes from './detail.module.css';

const MAX_LINES = 20;
const LISTED = 8;
const POINTS = 120;
const MAX_IN_LEGEND = 6;
const FIRST_SERIES = Array.from({ length: MAX_LINES }, (_, i) => i);

function Nothing() {
  return (
    <EmptyState title="Nothing to show">Its series have no recent samples, or too few for a rate.</EmptyState>
  );
}

/** Names the lines when a few differ in one label; otherwise the graph's tooltip does. */
function Legend({ series }: { series: readonly GridSeries[] }) {
  const colours = useChartTheme().series;
  const differing = varyingLabels(series.map(({ labels }) => labels));
  if (differing.length !== 1 || series.length > MAX_IN_LEGEND) return null;
  return series.map(({ labels }, i) => (
    <span key={i} className={`caption truncate ${classes.legend}`}>
      <i style={{ background: colours[i] }} />
      {getLabel(labels, differing[0])}
    </span>
  ));
}

interface Props {
  context: StarterContext;
  starter: Starter;
}

function GraphPreview({ context: { family }, starter: { title, query } }: Props) {
  const isRate = family.type === 'counter';
  const unit = previewUnit(family, isRate);
  const active = useActiveSource();
  const whole = defaultRange(active.info);
  // A rate climbs from nothing while its window fills, which is no news about the metric.
  const skipsStart = isRate && active.info.span && !active.info.live && whole > 4 * rateWindow(active.info);
  const grid = resolveGrid({ range: skipsStart ? whole - rateWindow(active.info) : whole }, active, POINTS);
  const { value: data, failure } = useAnswer({
    subject: ['preview graph', query],
    moment: grid,
    // One more than is drawn, to know whether there are more.
    send: async (client) => (await client.range(query, grid, MAX_LINES + 1)).result,
  });
  const isCut = data !== undefined && data.series.length > MAX_LINES;
  return (
    <Panel
      title="Preview"
      subtitle={isCut ? `${title}, of the first ${MAX_LINES} series` : title}
      aside={data && <Legend series={data.series} />}
    >
      <div className={classes.preview}>
        {failure ? (
          <ErrorState title="The preview failed" error={failure} onRetry={retryFailed} />
        ) : !data ? (
          <LoadingState />
        ) : data.series.length === 0 ? (
          <Nothing />
        ) : (
          <TimeGraph result={data} shown={isCut ? FIRST_SERIES : undefined} unit={unit} />
        )}
      </div>
    </Panel>
  );
}

function TablePreview({ context: { family }, starter: { query } }: Props) {
  const isInfo = family.type === 'info';
  const whenCut = isInfo ? `${LISTED} of its series` : `The ${LISTED} highest values`;
  const { now } = useActiveSource();
  const { value: data, failure } = useAnswer({
    subject: ['preview table', query],
    moment: now,
    send: (client) => client.vector(`sort_desc(topk(${LISTED}, ${query}))`, now),
  });
  return (
    <Panel title="Preview" subtitle={data?.length === LISTED ? whenCut : undefined}>
      {failure && <ErrorState title="The preview failed" error={failure} onRetry={retryFailed} />}
      {!failure && !data && <LoadingState />}
      {data?.length === 0 && <Nothing />}
      <ul className={classes.samples}>
        {data?.map(({ labels, value }, i) => (
          <li key={i}>
            <SeriesName labels={labels.length > 2 ? withLabel(labels, METRIC_NAME, '') : labels} />
            {!isInfo && <Quantity value={value} unit={previewUnit(family, false)} />}
          </li>
        ))}
      </ul>
    </Panel>
  );
}

function HeatmapPreview({ context: { family, matchers } }: Props) {
  const heatmap = useOnDemand('The heatmap', () => import('../../histograms/HistogramPreview'), true);
  const shared = matchers.filter(({ name }) => !STRUCTURAL_LABELS.includes(name));
  const link = (
    <a href={linkTo('histograms', histogramParams(family.name, shared))}>
      Open in Histograms{!shared.every(isHistogramFilter) && ', with only the = matchers'}
    </a>
  );
  return (
    <Panel title="Preview" aside={link}>
      <div className={classes.preview}>
        {heatmap ? <heatmap.default metric={family.name} matchers={shared} /> : <LoadingState />}
      </div>
    </Panel>
  );
}

/** A heatmap for a histogram, a graph where there is a time axis, and otherwise a few series. */
export function Preview(props: Props) {
  if (isHistogram(props.context.family)) return <HeatmapPreview {...props} />;
  return props.starter.tab === 'graph' ? <GraphPreview {...props} /> : <TablePreview {...props} />;
}
