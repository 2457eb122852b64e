import { varyingLabels } from '../../../model/labels/label-sets';
import { getLabel, METRIC_NAME, withLabel } from '../../../model/labels/labels';
import type { GridSeries } from '../../../model/results';
import { unitOf, type Unit } from '../../../model/text/units';
import { TimeGraph } from '../../graph/TimeGraph';
import { useChartTheme } from '../../shared/chart/chart-theme';
import { histogramParams, isHistogramFilter } from '../../shared/histogram-link';
import { Quantity } from '../../shared/Quantity';
import { linkTo } from '../../shared/route';
import { SeriesName } from '../../shared/SeriesName';
import { useActiveSource } from '../../shared/source/active-source';
import { useSourceQuery } from '../../shared/source/use-source-query';
import { EmptyState, ErrorState, LoadingState } from '../../shared/States';
import { defaultRange, resolveGrid } from '../../shared/time/time-choice';
import { useOnDemand } from '../../shared/use-on-demand';
import { fetchSamples } from '../cardinality/counting';
import { isHistogram } from '../catalogue/families';
import { MAX_PREVIEWED } from '../limits';
import { Panel } from '../Panel';
import classes from './detail.module.css';
import { rateWindow, STRUCTURAL_LABELS, type Starter, type Subject } from './starters';

const LISTED = 8;
const POINTS = 120;
const MAX_IN_LEGEND = 6;
const FIRST_SERIES = Array.from({ length: MAX_PREVIEWED }, (_, i) => i);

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
    <span key={i} className={classes.legend}>
      <i style={{ background: colours[i] }} />
      {getLabel(labels, differing[0])}
    </span>
  ));
}

function GraphPreview({
  starter: { title, query },
  unit,
  isRate,
}: {
  starter: Starter;
  unit: Unit;
  isRate: boolean;
}) {
  const active = useActiveSource();
  const whole = defaultRange(active.info);
  // A rate climbs from nothing while its window fills, which is no news about the metric.
  const skipsStart = isRate && active.info.span && !active.info.live && whole > 4 * rateWindow(active.info);
  const grid = resolveGrid({ range: skipsStart ? whole - rateWindow(active.info) : whole }, active, POINTS);
  const { data, error, refetch } = useSourceQuery(
    ['metric preview', query, grid],
    // One more than is drawn, to know whether there are more.
    async (source, signal) => (await source.range(query, grid, { limit: MAX_PREVIEWED + 1 }, signal)).result,
    { keepPrevious: true },
  );
  const isCut = data !== undefined && data.series.length > MAX_PREVIEWED;
  return (
    <Panel
      title="Preview"
      note={isCut ? `${title}, of the first ${MAX_PREVIEWED} series` : title}
      aside={data && <Legend series={data.series} />}
    >
      <div className={classes.preview}>
        {error ? (
          <ErrorState title="The preview failed" error={error} onRetry={() => void refetch()} />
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

function TablePreview({
  starter: { query },
  unit,
  isInfo,
}: {
  starter: Starter;
  unit: Unit;
  isInfo: boolean;
}) {
  const active = useActiveSource();
  const { data, error, refetch } = useSourceQuery(['metric preview', query], (_, signal) =>
    fetchSamples(active, `sort_desc(topk(${LISTED}, ${query}))`, signal),
  );
  return (
    <Panel
      title="Preview"
      note={
        data?.length === LISTED
          ? isInfo
            ? `${LISTED} of its series`
            : `The ${LISTED} highest values`
          : undefined
      }
    >
      {error && <ErrorState title="The preview failed" error={error} onRetry={() => void refetch()} />}
      {!error && !data && <LoadingState />}
      {data?.length === 0 && <Nothing />}
      <ul className={classes.samples}>
        {data?.map(({ labels, value }, i) => (
          <li key={i}>
            <SeriesName labels={labels.length > 2 ? withLabel(labels, METRIC_NAME, '') : labels} />
            {!isInfo && <Quantity value={value} unit={unit} />}
          </li>
        ))}
      </ul>
    </Panel>
  );
}

function HeatmapPreview({ subject: { family, matchers } }: { subject: Subject }) {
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
export function Preview({ subject, starter }: { subject: Subject; starter: Starter }) {
  const { family } = subject;
  if (isHistogram(family)) return <HeatmapPreview subject={subject} />;
  // Seconds per second, as of CPU time, are no duration.
  const isRate = family.type === 'counter' && starter.tab === 'graph';
  const named = unitOf(family.name, family.unit);
  const isMoment = /(timestamp|_time)_seconds$/.test(family.name) && family.type === 'gauge';
  const unit = (isRate && named !== 'bytes') || isMoment ? 'none' : named;
  if (starter.tab === 'graph') return <GraphPreview starter={starter} unit={unit} isRate={isRate} />;
  return <TablePreview starter={starter} unit={unit} isInfo={family.type === 'info'} />;
}
