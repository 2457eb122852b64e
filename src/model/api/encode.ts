import { countedBuckets, type Bucket } from '../histogram/buckets';
import type { NativeHistogram } from '../histogram/histogram';
import { labelsToObject, type Labels } from '../labels/labels';
import type { Annotation, GridSeries, QueryResult, Reply, SampledSeries, VectorSample } from '../results';
import { formatFloat, formatFloatFixed } from '../text/numbers';
import { lineAndColumn } from '../text/span';
import { SECOND } from '../time/duration';
import { stepTimes } from '../time/time';

// Results as Prometheus's API writes them. Built as text, since an array a point would be several times slower.

function boundaryRule({ lowerIncluded, upperIncluded }: Bucket): number {
  if (lowerIncluded) return upperIncluded ? 3 : 1;
  return upperIncluded ? 0 : 2;
}

function encodeHistogram(histogram: NativeHistogram): string {
  const buckets = countedBuckets(histogram)
    .filter(({ count }) => count !== 0)
    .map((bucket) => [boundaryRule(bucket), ...[bucket.lower, bucket.upper, bucket.count].map(formatFloat)]);
  return JSON.stringify({
    count: formatFloat(histogram.count),
    sum: formatFloat(histogram.sum),
    buckets: buckets.length > 0 ? buckets : undefined,
  });
}

function encodeMetric(labels: Labels): string {
  return `"metric":${JSON.stringify(labelsToObject(labels))}`;
}

function encodeSample({ labels, value, histogram }: VectorSample, time: number): string {
  const point = histogram
    ? `"histogram":[${time / SECOND},${encodeHistogram(histogram)}]`
    : `"value":[${time / SECOND},"${formatFloat(value)}"]`;
  return `{${encodeMetric(labels)},${point}}`;
}

/** `[1700000000.5,` for each time. */
function pointOpenings(times: Float64Array): string[] {
  return Array.from(times, (time) => `[${time / SECOND},`);
}

/** `formatFloat` of each. `JSON.stringify` writes numbers several times as fast as `String`, and the usual ones alike. */
function formatFloats(values: readonly number[]): string[] {
  const texts = JSON.stringify(values).slice(1, -1).split(',');
  for (let i = 0; i < values.length; i++) {
    const size = Math.abs(values[i]);
    if (!(size >= 1e-6 && size < 1e21)) texts[i] = formatFloat(values[i]);
  }
  return texts;
}

/** The points at some steps. Series often hold a value for a while, and it is then formatted once. */
function encodeFloats(values: Float64Array, steps: readonly number[], openings: readonly string[]): string {
  const changes: number[] = [];
  for (let i = 0; i < steps.length; i++) {
    if (i === 0 || !Object.is(values[steps[i]], values[steps[i - 1]])) changes.push(values[steps[i]]);
  }
  const texts = formatFloats(changes);
  let points = '';
  let closing = '';
  for (let i = 0, next = 0; i < steps.length; i++) {
    if (next < changes.length && Object.is(values[steps[i]], changes[next])) closing = `"${texts[next++]}"],`;
    points += openings[steps[i]] + closing;
  }
  return points.slice(0, -1);
}

function encodeSeries(series: GridSeries | SampledSeries, openings: readonly string[]): string {
  const present = 'present' in series ? series.present : undefined;
  const floatSteps: number[] = [];
  let histograms = '';
  for (let i = 0; i < openings.length; i++) {
    if (present?.[i] === 0) continue;
    const histogram = series.histograms?.[i];
    if (histogram) histograms += `${histograms && ','}${openings[i]}${encodeHistogram(histogram)}]`;
    else floatSteps.push(i);
  }
  const floats = encodeFloats(series.values, floatSteps, openings);
  const lists = (floats && `,"values":[${floats}]`) + (histograms && `,"histograms":[${histograms}]`);
  return `{${encodeMetric(series.labels)}${lists}}`;
}

function* encodeList<Item>(type: string, items: readonly Item[], encode: (item: Item) => string) {
  yield `"resultType":"${type}","result":[`;
  for (let i = 0; i < items.length; i++) yield (i > 0 ? ',' : '') + encode(items[i]);
  yield ']';
}

function encodeResult(result: QueryResult): Iterable<string> {
  switch (result.type) {
    case 'range': {
      const openings = pointOpenings(stepTimes(result.grid));
      return encodeList('matrix', result.series, (series) => encodeSeries(series, openings));
    }
    case 'matrix':
      return encodeList('matrix', result.series, (series) =>
        encodeSeries(series, pointOpenings(series.times)),
      );
    case 'vector':
      return encodeList('vector', result.samples, (sample) => encodeSample(sample, result.time));
    default: {
      // Prometheus writes a scalar, unlike a sample, with no exponent.
      const value = result.type === 'scalar' ? formatFloatFixed(result.value) : result.value;
      return [`"resultType":"${result.type}","result":${JSON.stringify([result.time / SECOND, value])}`];
    }
  }
}

/** `PromQL warning: … (1:7)`. One with no position is about the request, not the query, and has no prefix. */
export function formatAnnotation({ level, message, span }: Annotation, query: string): string {
  if (!span) return message;
  const { line, column } = lineAndColumn(query, span.from);
  return `PromQL ${level}: ${message} (${line}:${column})`;
}

function encodeAnnotations(annotations: readonly Annotation[], query: string): string {
  const list = (level: Annotation['level']) => {
    const texts = annotations.filter((one) => one.level === level).map((one) => formatAnnotation(one, query));
    return texts.length > 0 ? `,"${level}s":${JSON.stringify(texts)}` : '';
  };
  return list('warning') + list('info');
}

/** The whole reply, a series at a time, because it may be longer than a string can be. */
export function* encodeQueryReply(reply: Reply<QueryResult>, query: string): Generator<string> {
  yield '{"status":"success","data":{';
  yield* encodeResult(reply.result);
  yield `}${encodeAnnotations(reply.annotations, query)}}`;
}
