import { nameMatcher, type Matcher } from '../model/labels/matchers';
import { unitOf, type Unit } from '../model/text/units';
import { formatDuration, MINUTE } from '../model/time/duration';
import { printAggregation, printSelector } from '../promql/print';
import type { SourceInfo } from '../sources/source';
import type { CountedLabel, SelectedSeries } from './cardinality';
import { isHistogram, type MetricFamily } from './families';

export interface Starter {
  readonly title: string;
  readonly query: string;
  readonly tab: 'table' | 'graph' | 'heatmap';
}

export interface StarterContext {
  readonly family: MetricFamily;
  readonly matchers: readonly Matcher[];
  /** A label with a handful of values, to split totals by. */
  readonly splitBy: string | undefined;
  /** Its buckets are VictoriaMetrics's. */
  readonly hasVmrange: boolean;
  readonly info: Pick<SourceInfo, 'singleScrape' | 'sampleInterval'>;
}

/** Labels that only some of a family's series have. */
export const STRUCTURAL_LABELS = ['le', 'quantile', 'vmrange'];

const MAX_SPLIT_VALUES = 12;

/** The label with the fewest values above one, preferring `job`. */
function chooseSplit(labels: readonly CountedLabel[]): string | undefined {
  const few = labels
    .map(({ name, cardinality }) => ({ name, values: cardinality?.values ?? 0 }))
    .filter(
      ({ name, values }) => values > 1 && values <= MAX_SPLIT_VALUES && !STRUCTURAL_LABELS.includes(name),
    )
    .sort((a, b) => a.values - b.values);
  return (few.find(({ name }) => name === 'job') ?? few.at(0))?.name;
}

export function starterContext(
  family: MetricFamily,
  matchers: readonly Matcher[],
  info: SourceInfo,
  { hasNativeHistograms }: SelectedSeries,
  { labels = [], isRanked }: { labels?: readonly CountedLabel[]; isRanked: boolean },
): StarterContext {
  return {
    // Without metadata, only its samples tell a native histogram from a gauge.
    family: family.type === 'unknown' && hasNativeHistograms ? { ...family, type: 'histogram' } : family,
    matchers,
    info,
    splitBy: isRanked ? chooseSplit(labels) : undefined,
    hasVmrange: labels.some(({ name }) => name === 'vmrange'),
  };
}

/** Five minutes, or whole minutes enough for four samples. */
export function rateWindow({ sampleInterval = 0 }: Partial<StarterContext['info']>): number {
  return Math.max(5, Math.ceil((4 * sampleInterval) / MINUTE)) * MINUTE;
}

/** The pieces that starter queries are written with. */
function vocabulary({ family, matchers, splitBy, info }: StarterContext) {
  const window = formatDuration(rateWindow(info));
  const isCompound = isHistogram(family) || family.type === 'summary';
  const shared = isCompound ? matchers.filter(({ name }) => !STRUCTURAL_LABELS.includes(name)) : matchers;
  const select = (name: string, own = shared) => printSelector([nameMatcher(name), ...own]);
  const hasRates = !info.singleScrape && family.type !== 'gaugehistogram';
  return {
    select,
    hasRates,
    /** Aggregates, keeping the label that totals are split by. */
    perSplit: (op: string, inner: string) => printAggregation(op, [splitBy], inner),
    member: (...suffixes: string[]) =>
      family.members.find((name) => suffixes.some((suffix) => name === family.name + suffix)),
    /** A single scrape has no rates, so its totals stand in. */
    flow: (name: string) => (hasRates ? `rate(${select(name)}[${window}])` : select(name)),
    split: splitBy === undefined ? '' : ` by ${splitBy}`,
    starter: (title: string, query: string, tab: Starter['tab'] = 'graph'): Starter => ({
      title,
      query,
      tab: info.singleScrape && tab === 'graph' ? 'table' : tab,
    }),
  };
}

function counterStarters(context: StarterContext): Starter[] {
  const { select, hasRates, perSplit, flow, split, starter } = vocabulary(context);
  const { name } = context.family;
  const total = perSplit('sum', flow(name));
  if (!hasRates)
    return [starter('Largest totals', `topk(10, ${select(name)})`), starter(`Total${split}`, total)];
  return [
    starter(`Per second${split}`, total),
    starter('The five fastest series', `topk(5, ${flow(name)})`),
    starter('Increase in the last hour', perSplit('sum', `increase(${select(name)}[1h])`), 'table'),
  ];
}

function gaugeStarters(context: StarterContext): Starter[] {
  const { select, hasRates, perSplit, split, starter } = vocabulary(context);
  const series = select(context.family.name);
  return [
    starter('Values', series),
    starter(`Average${split}`, perSplit('avg', series)),
    starter('The five highest series', `topk(5, ${series})`),
    ...(hasRates ? [starter('Peak in the last hour', `max_over_time(${series}[1h])`, 'table')] : []),
  ];
}

function infoStarters(context: StarterContext): Starter[] {
  const { select, perSplit, split, starter } = vocabulary(context);
  const series = select(context.family.name);
  return [starter('Labels', series, 'table'), starter(`Count${split}`, perSplit('count', series), 'table')];
}

/** The mean and the rate of observations, from a family's `_sum` and `_count`. */
function meanStarters(context: StarterContext): Starter[] {
  const { hasRates, perSplit, member, flow, split, starter } = vocabulary(context);
  const [sum, count] = [member('_sum', '_gsum'), member('_count', '_gcount')];
  const total = (name: string) => perSplit('sum', flow(name));
  return [
    ...(sum && count ? [starter(`Mean${split}`, `${total(sum)} / ${total(count)}`)] : []),
    ...(count ? [starter(`Observations${hasRates ? ' per second' : ''}${split}`, total(count))] : []),
  ];
}

function summaryStarters(context: StarterContext): Starter[] {
  const { select, member, starter } = vocabulary(context);
  const quantiles = member('');
  return [
    ...(quantiles ? [starter('Quantiles', select(quantiles, context.matchers))] : []),
    ...meanStarters(context),
  ];
}

function histogramStarters(context: StarterContext): Starter[] {
  const { hasRates, member, flow, split, starter } = vocabulary(context);
  const { family, splitBy } = context;
  const buckets = family.name.endsWith('_bucket') && family.isGuessed ? family.name : member('_bucket');
  const native = buckets === family.name ? undefined : member('');
  const name = native ?? buckets;
  if (!name) return meanStarters(context);
  const heatmap = (label?: string) =>
    starter('Heatmap', printAggregation('sum', [label], flow(name)), 'heatmap');
  // PromQL's `histogram_quantile` cannot read them.
  if (context.hasVmrange) return [heatmap('vmrange'), ...meanStarters(context)];
  const le = native ? undefined : 'le';
  const grouped = printAggregation('sum', [le, splitBy], flow(name));
  const ofNative = [
    starter(`Mean${split}`, `histogram_avg(${grouped})`),
    starter(`Observations${hasRates ? ' per second' : ''}${split}`, `histogram_count(${grouped})`),
  ];
  return [
    starter(`95th percentile${split}`, `histogram_quantile(0.95, ${grouped})`),
    heatmap(le),
    ...(native ? ofNative : meanStarters(context)),
  ];
}

/** Queries that suit a metric's type. The first is the one to preview. */
export function startersFor(context: StarterContext): Starter[] {
  const { family } = context;
  if (isHistogram(family)) return histogramStarters(context);
  if (family.type === 'summary') return summaryStarters(context);
  if (family.type === 'counter') return counterStarters(context);
  return family.type === 'info' || family.type === 'stateset'
    ? infoStarters(context)
    : gaugeStarters(context);
}

/** The unit of a metric's values, or of their rate. Seconds per second, as of CPU time, are no duration. */
export function previewUnit(family: MetricFamily, isRate: boolean): Unit {
  const unit = unitOf(family.name, family.unit);
  const isMoment = /(timestamp|_time)_seconds$/.test(family.name) && family.type === 'gauge';
  return (isRate && unit !== 'bytes') || isMoment ? 'none' : unit;
}

/** One float series for each of the metric's label sets, which an info metric can be joined to. */
export function joinableQuery(context: StarterContext): string {
  const { select, member, flow } = vocabulary(context);
  const { family } = context;
  if (family.type === 'counter') return flow(family.name);
  if (family.type !== 'summary' && !isHistogram(family)) return select(family.name);
  const count = member('_count', '_gcount');
  return count
    ? flow(count)
    : isHistogram(family)
      ? `histogram_count(${flow(family.name)})`
      : select(family.name);
}
