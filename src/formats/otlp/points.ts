import {
  CUSTOM_BUCKETS_SCHEMA,
  EMPTY_HISTOGRAM,
  MIN_SCHEMA,
  type BucketCounts,
  type NativeHistogram,
} from '../../model/histogram/histogram';
import type { Labels } from '../../model/labels/labels';
import type { Exemplar } from '../../model/metadata';
import { formatFloatFixed } from '../../model/text/numbers';
import type { Batch } from '../batch';
import { LineError } from '../errors';
import { addComposite, type Composite, type SampleTimes } from '../histograms/expand';
import { storable } from '../histograms/spans';
import type { ExponentialDataPoint, HistogramDataPoint } from './messages';

/** An OTLP data point with its Prometheus labels. */
export interface Point extends SampleTimes {
  readonly labels: Labels;
  readonly value: number | NativeHistogram;
  /** For a histogram with custom buckets that is to be stored as classic series. */
  readonly classic?: { readonly hasSum: boolean };
  readonly exemplars: readonly Exemplar[];
}

/** Unlike a scrape, Prometheus's OTLP receiver writes the bound 1 as `le="1"`. */
function asClassic({ customValues, positive, count, sum }: NativeHistogram, hasSum: boolean): Composite {
  const counts = new Map(positive.indexes.map((index, i) => [index, positive.counts[i]]));
  let total = 0;
  const parts = customValues.map((bound, i) => ({ bound, value: (total += counts.get(i) ?? 0) }));
  parts.push({ bound: Infinity, value: count });
  return { label: 'le', parts, count, sum: hasSum ? sum : undefined, formatBound: formatFloatFixed };
}

export function addPoint(batch: Batch, point: Point): void {
  const { labels, time, startTime, value, classic, exemplars } = point;
  if (classic && typeof value !== 'number')
    addComposite(batch, labels, asClassic(value, classic.hasSum), point, exemplars);
  else batch.addExemplars(batch.addLabelled(labels, time, value, startTime), exemplars);
}

/** For a point that states none, as OpenTelemetry's compatibility specification asks. */
const DEFAULT_ZERO_THRESHOLD = 1e-128;

function populated(dense: readonly number[], firstIndex: number): BucketCounts {
  const used = [...dense.keys()].filter((i) => dense[i] !== 0);
  return { indexes: used.map((i) => firstIndex + i), counts: used.map((i) => dense[i]) };
}

export function fromExponential(point: ExponentialDataPoint): NativeHistogram {
  const { scale, count, zeroCount, positive, negative } = point;
  if (scale < MIN_SCHEMA) {
    throw new LineError(
      'invalid-histogram',
      `The scale ${scale} is below ${MIN_SCHEMA}, the lowest that a native histogram can have.`,
    );
  }
  return storable({
    ...EMPTY_HISTOGRAM,
    schema: scale,
    count,
    sum: point.sum ?? 0,
    zeroThreshold: point.zeroThreshold || DEFAULT_ZERO_THRESHOLD,
    zeroCount,
    // OTLP numbers a bucket by its lower bound, and Prometheus by its upper.
    positive: populated(positive.bucketCounts, positive.offset + 1),
    negative: populated(negative.bucketCounts, negative.offset + 1),
  });
}

export function fromExplicit({
  count,
  sum = 0,
  explicitBounds,
  bucketCounts,
}: HistogramDataPoint): NativeHistogram {
  // A point may have no buckets at all, and some SDKs list +Inf as a bound.
  const counts = bucketCounts.length + explicitBounds.length === 0 ? [count] : bucketCounts;
  const customValues = explicitBounds.at(-1) === Infinity ? explicitBounds.slice(0, -1) : explicitBounds;
  const positive = populated(counts, 0);
  if (counts.length < explicitBounds.length || (positive.indexes.at(-1) ?? 0) > customValues.length) {
    throw new LineError(
      'invalid-histogram',
      `The histogram has ${counts.length} bucket counts for ${explicitBounds.length} bounds.`,
    );
  }
  return storable({ ...EMPTY_HISTOGRAM, schema: CUSTOM_BUCKETS_SCHEMA, count, sum, customValues, positive });
}
