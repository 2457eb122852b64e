import type { MonotonicRepair } from '../model/histogram/classic';
import type { Annotation } from '../model/results';
import { formatFloatGeneral } from '../model/text/numbers';
import type { Span } from '../model/text/span';
import { quote } from '../model/text/strings';
import { formatTime } from '../model/time/time';
import { MAX_ANNOTATIONS } from './budget';

type HistogramOperation = 'addition' | 'subtraction' | 'aggregation';

const warning = (message: string): Annotation => ({ level: 'warning', message });
const info = (message: string): Annotation => ({ level: 'info', message });
const about = (metric: string) => (metric === '' ? '' : ` for metric name ${quote(metric)}`);

/** Word for word as Prometheus has them: people search for these texts, and tools match on them. */
export const ANNOTATIONS = {
  invalidQuantile: (value: number) =>
    warning(`quantile value should be between 0 and 1, got ${formatFloatGeneral(value)}`),
  invalidRatio: (value: number) =>
    warning(
      `ratio value should be between -1 and 1, got ${formatFloatGeneral(value)}, capping to ${Math.sign(value)}`,
    ),
  badBucketLabel: (value: string, metric: string) =>
    warning(`bucket label "le" is missing or has a malformed value of ${quote(value)}${about(metric)}`),
  mixedKinds: (metric: string) =>
    warning(`encountered a mix of histograms and floats for metric name ${quote(metric)}`),
  mixedKindsInAggregation: () => warning('encountered a mix of histograms and floats for aggregation'),
  classicAndNative: (metric: string) =>
    warning(`vector contains a mix of classic and native histograms${about(metric)}`),
  notCounter: (metric: string) => warning(`this native histogram metric is not a counter: ${quote(metric)}`),
  notGauge: (metric: string) => warning(`this native histogram metric is not a gauge: ${quote(metric)}`),
  mixedSchemas: (metric: string) =>
    warning(
      `vector contains a mix of histograms with exponential and custom buckets schemas for metric name ${quote(metric)}`,
    ),
  incompatibleLayouts: (op: string) =>
    warning(`incompatible bucket layout encountered for binary operator ${op}`),
  sortInRange: () =>
    warning('sort is ineffective for range queries since results are always ordered by labels'),
  conflictingResets: (operation: HistogramOperation) =>
    warning(`conflicting counter resets during histogram ${operation}`),
  startTimeOverlap: (metric: string) =>
    warning(`sample has start time that overlaps with previous sample timestamp for metric ${quote(metric)}`),
  maybeNotCounter: (metric: string) =>
    info(`metric might not be a counter, name does not end in _total/_sum/_count/_bucket: ${quote(metric)}`),
  notMonotonic: (metric: string) =>
    info(
      'input to histogram_quantile needed to be fixed for monotonicity (see ' +
        `https://prometheus.io/docs/prometheus/latest/querying/functions/#histogram_quantile)${about(metric)}`,
    ),
  incompatibleKinds: (left: string, op: string, right: string) =>
    info(`incompatible sample types encountered for binary operator ${quote(op)}: ${left} ${op} ${right}`),
  ignoredInAggregation: (op: string) => info(`ignored histogram in ${op} aggregation`),
  ignoredInRange: (metric: string) =>
    info(
      `ignored histograms in a range containing both floats and histograms for metric name ${quote(metric)}`,
    ),
  quantileIsNaN: (metric: string) =>
    info(`input to histogram_quantile has NaN observations, result is NaN${about(metric)}`),
  quantileSkewed: (metric: string) =>
    info(`input to histogram_quantile has NaN observations, result is skewed higher${about(metric)}`),
  fractionExcludesNaNs: (metric: string) =>
    info(
      `input to histogram_fraction has NaN observations, which are excluded from all fractions${about(metric)}`,
    ),
  boundsReconciled: (operation: HistogramOperation) =>
    info(`mismatched custom buckets were reconciled during ${operation}`),
};

interface Repairs extends MonotonicRepair {
  readonly from: number;
  readonly to: number;
}

interface Entry extends Annotation {
  count: number;
  /** What the occurrences add up to, for the annotations that say. */
  detail?: 'count' | Repairs;
}

function detailOf({ detail, count }: Entry): string {
  if (detail === undefined) return '';
  if (detail === 'count') return count > 1 ? ` (${count} occurrences)` : '';
  const [lowest, highest] = [detail.lowestBound, detail.highestBound].map(formatFloatGeneral);
  const rounded = Number(detail.largestDrop.toPrecision(2));
  const drop =
    rounded >= 100 ? rounded.toExponential().replace(/\+(\d)$/, '+0$1') : formatFloatGeneral(rounded);
  const [from, to] = [detail.from, detail.to].map((time) => formatTime(time - (time % 1000)));
  return `, from buckets ${lowest} to ${highest}, with a max diff of ${drop}, over ${count} samples from ${from} to ${to}`;
}

/** A query's warnings and infos. Each text is kept once, with the first place that gave it. */
export class Annotations {
  private readonly entries = new Map<string, Entry>();
  private overflowed = false;

  add(annotation: Annotation, span: Span): void {
    this.record(annotation, span);
  }

  addCounted(annotation: Annotation, span: Span): void {
    const entry = this.record(annotation, span);
    if (entry) entry.detail = 'count';
  }

  addRepair(metric: string, span: Span, repair: MonotonicRepair, time: number): void {
    const entry = this.record(ANNOTATIONS.notMonotonic(metric), span);
    if (!entry) return;
    const known = typeof entry.detail === 'object' ? entry.detail : { ...repair, from: time, to: time };
    entry.detail = {
      lowestBound: Math.min(known.lowestBound, repair.lowestBound),
      highestBound: Math.max(known.highestBound, repair.highestBound),
      largestDrop: Math.max(known.largestDrop, repair.largestDrop),
      from: Math.min(known.from, time),
      to: Math.max(known.to, time),
    };
  }

  toList(): Annotation[] {
    const annotations: Annotation[] = [...this.entries.values()].map((entry) => ({
      level: entry.level,
      message: entry.message + detailOf(entry),
      span: entry.span,
    }));
    if (this.overflowed) annotations.push(warning('more annotations omitted'));
    return annotations;
  }

  private record(annotation: Annotation, { from, to }: Span): Entry | undefined {
    let entry = this.entries.get(annotation.message);
    if (!entry && this.entries.size < MAX_ANNOTATIONS) {
      this.entries.set(annotation.message, (entry = { ...annotation, span: { from, to }, count: 0 }));
    }
    if (entry) entry.count++;
    else this.overflowed = true;
    return entry;
  }
}
