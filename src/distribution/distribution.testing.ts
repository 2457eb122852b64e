import fc from 'fast-check';
import { EMPTY_HISTOGRAM } from '../model/histogram/histogram';
import { labelsFromObject } from '../model/labels/labels';
import { Pacer } from '../model/pacer';
import { fromCumulative } from './cells/bucket-series';
import { fromBuckets, bucketsOf } from './cells/distribution';
import { readHistograms } from './cells/histogram-series';
import { fromNative } from './cells/native';

/** A range result at 15 s steps from `[labels, values]` pairs, where `null` is a missing sample. */
export function rangeOf(...rows) {
  const series = rows.map(([labels, values]) => ({
    labels: labelsFromObject(labels),
    present: Uint8Array.from(values, (value) => (value === null ? 0 : 1)),
    values: Float64Array.from(values, (value) => (typeof value === 'number' ? value : 0)),
    histograms: values.some((value) => value?.schema !== undefined)
      ? values.map((value) => value ?? undefined)
      : undefined,
  }));
  return { type: 'range', grid: { start: 15_000, end: 15_000 * rows[0][1].length, step: 15_000 }, series };
}

export const histogramsOf = (result, sampleCounts) => readHistograms(result, new Pacer(), sampleCounts);

/** The populated cells, as `[lower, upper, count]`. */
export const cells = (distribution) =>
  bucketsOf(distribution)
    .filter(({ count }) => count > 0)
    .map(({ lower, upper, count }) => [lower, upper, count]);

/** From `[bound, cumulative count]` pairs in order. */
export const classic = (...buckets) =>
  fromCumulative(
    Float64Array.from(buckets, ([bound]) => bound),
    Float64Array.from(buckets, ([, count]) => count),
  );

export const vmrange = (...buckets) =>
  fromBuckets(
    'vmrange',
    buckets.map(([lower, upper, count]) => ({ lower, upper, count })),
  );

function side(countsByIndex) {
  const indexes = Object.keys(countsByIndex)
    .map(Number)
    .sort((a, b) => a - b);
  return { indexes, counts: indexes.map((index) => countsByIndex[index]) };
}

/** A native histogram whose `positive` and `negative` are counts by bucket index. */
export function histogram({ positive = {}, negative = {}, ...rest }) {
  const counts = [...Object.values(positive), ...Object.values(negative), rest.zeroCount ?? 0];
  const count = counts.reduce((sum, each) => sum + each);
  return { ...EMPTY_HISTOGRAM, count, positive: side(positive), negative: side(negative), ...rest };
}

export const native = (parts) => fromNative(histogram(parts));

const BOUNDS = [-100, -2, -0.5, 0, 0.001, 0.25, 1, 2, 4, 10, 1e6];
const layouts = fc.subarray(BOUNDS);

/** A few observations, and what histograms of any kind and layout would make of them. */
export const observed = fc
  .record({
    values: fc.array(
      fc.oneof(
        fc.constantFrom(...BOUNDS),
        fc.integer({ min: -3000, max: 9000 }).map((n) => n / 128),
      ),
      {
        minLength: 1,
        maxLength: 30,
      },
    ),
    kind: fc.constantFrom('classic', 'custom', 'exponential', 'vmrange'),
    bounds: layouts,
    schema: fc.integer({ min: -2, max: 4 }),
    zeroThreshold: fc.constantFrom(0, 2 ** -128, 0.25),
  })
  .map(({ values, kind, bounds, schema, zeroThreshold }) => {
    const tally = (indexes) => indexes.reduce((counts, i) => ({ ...counts, [i]: (counts[i] ?? 0) + 1 }), {});
    const upTo = (bound) => values.filter((value) => value <= bound).length;
    const exponents = (sign) =>
      values
        .filter((v) => v * sign > zeroThreshold)
        .map((v) => Math.ceil(Math.log2(v * sign) * 2 ** schema) + 0);
    const made = {
      classic: () => classic(...[...bounds, Infinity].map((bound) => [bound, upTo(bound)])),
      custom: () =>
        native({
          schema: -53,
          customValues: bounds,
          positive: tally(values.map((value) => bounds.filter((bound) => bound < value).length)),
        }),
      exponential: () =>
        native({
          schema,
          zeroThreshold,
          zeroCount: values.filter((value) => Math.abs(value) <= zeroThreshold).length,
          positive: tally(exponents(1)),
          negative: tally(exponents(-1)),
        }),
      vmrange: () =>
        vmrange(...values.map((v) => (v === 0 ? [0, 0, 1] : [Math.ceil(v) - 1, Math.ceil(v), 1]))),
    };
    return { values: values.toSorted((a, b) => a - b), distribution: made[kind]() };
  });
