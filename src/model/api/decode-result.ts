import { hasCustomBuckets, type NativeHistogram } from '../histogram/histogram';
import { formatSeries } from '../labels/labels';
import type {
  Annotation,
  GridSeries,
  InstantResult,
  RangeResult,
  Reply,
  SampledSeries,
  VectorSample,
} from '../results';
import { plural } from '../text/strings';
import { formatTime, stepCount, type StepGrid } from '../time/time';
import {
  malformed,
  MalformedReply,
  readLabels,
  readList,
  readNumber,
  readRecord,
  readString,
  readTime,
} from './fields';
import {
  draftHistogram,
  finishHistograms,
  isUnsure,
  type DraftSeries,
  type HistogramDraft,
} from './histogram-draft';

/** Servers that read times as floating-point seconds can be off by this much. */
const ROUNDING = 1;

/** Some servers move a range onto multiples of its step, to cache it; their samples then stay where they put them. */
function answeredGrid(series: readonly SampledSeries[], asked: StepGrid): StepGrid {
  const { step } = asked;
  const time = series.find(({ times }) => times.length > 0)?.times[0] ?? asked.start;
  const offset = (((time - asked.start) % step) + step) % step;
  if (Math.min(offset, step - offset) <= ROUNDING) return asked;
  const start = asked.start + offset - step;
  return { start, end: start + (stepCount(asked) - 1) * step, step };
}

function toGridSeries({ labels, times, values, histograms }: SampledSeries, grid: StepGrid): GridSeries {
  const length = stepCount(grid);
  const placed = { labels, present: new Uint8Array(length), values: new Float64Array(length) };
  const column = histograms && new Array<NativeHistogram | undefined>(length).fill(undefined);
  for (let i = 0; i < times.length; i++) {
    const slot = Math.round((times[i] - grid.start) / grid.step);
    if (Math.abs(grid.start + slot * grid.step - times[i]) > ROUNDING)
      throw new MalformedReply(`the sample at ${formatTime(times[i])} lies between two steps`);
    if (slot < 0 || slot >= length) continue;
    placed.present[slot] = 1;
    placed.values[slot] = values[i];
    if (column) column[slot] = histograms[i];
  }
  return column ? { ...placed, histograms: column } : placed;
}

/** A range query's matrix, one slot a step. The result's grid is `asked` itself unless the server moved it. */
export function toRangeResult(series: readonly SampledSeries[], asked: StepGrid): RangeResult {
  const grid = answeredGrid(series, asked);
  const placed = series.map((one) => toGridSeries(one, grid));
  return { type: 'range', grid, series: placed.filter(({ present }) => present.includes(1)) };
}

/** A result whose histograms may still be told their kind, by whoever can ask the server. */
export interface ResultDraft {
  readonly type: InstantResult['type'];
  readonly series: readonly DraftSeries[];
  /** Its annotations name the histograms whose kind had to be assumed. */
  finish(): Reply<InstantResult>;
}

interface DecodedSeries extends DraftSeries {
  readonly times: Float64Array;
  readonly values: Float64Array;
}

type Finished = ReadonlyMap<HistogramDraft, NativeHistogram>;

function readPoint(json: unknown): readonly unknown[] {
  if (Array.isArray(json) && json.length === 2) return json;
  throw malformed('[time, value]', json);
}

function readSeries(json: unknown, type: 'vector' | 'matrix'): DecodedSeries {
  const series = readRecord(json, 'a series');
  const points = (one: unknown, many: unknown) =>
    type === 'matrix' ? readList(many, 'samples') : one === undefined ? [] : [one];
  const floats = points(series.value, series.values);
  const times = new Float64Array(floats.length);
  const values = new Float64Array(floats.length);
  for (let i = 0; i < floats.length; i++) {
    const point = readPoint(floats[i]);
    times[i] = readTime(point[0]);
    values[i] = readNumber(point[1]);
  }
  const drafts: HistogramDraft[] = [];
  for (const [time, histogram] of points(series.histogram, series.histograms).map(readPoint)) {
    drafts.push(draftHistogram(histogram, readTime(time), drafts.at(-1)));
  }
  if (type === 'vector' && floats.length + drafts.length !== 1)
    throw malformed('a series with one "value" or "histogram"', json);
  return { labels: readLabels(series.metric), times, values, drafts: drafts.sort((a, b) => a.time - b.time) };
}

function toSample({ labels, values, drafts }: DecodedSeries, finished: Finished): VectorSample {
  return drafts.length === 0
    ? { labels, value: values[0] }
    : { labels, value: 0, histogram: finished.get(drafts[0]) };
}

function toSampledSeries(
  { labels, times, values, drafts }: DecodedSeries,
  finished: Finished,
): SampledSeries {
  if (drafts.length === 0 && times.every((time, i) => i === 0 || times[i - 1] <= time))
    return { labels, times, values };
  const samples = [
    ...Array.from(times, (time, i) => ({ time, value: values[i], histogram: undefined })),
    ...drafts.map((draft) => ({ time: draft.time, value: 0, histogram: finished.get(draft) })),
  ].sort((a, b) => a.time - b.time);
  return {
    labels,
    times: Float64Array.from(samples, ({ time }) => time),
    values: Float64Array.from(samples, ({ value }) => value),
    ...(drafts.length > 0 && { histograms: samples.map(({ histogram }) => histogram) }),
  };
}

function assumptions(assumed: readonly DraftSeries[], finished: Finished): Annotation[] {
  const draft = assumed[0]?.drafts.find(isUnsure);
  const histogram = draft && finished.get(draft);
  if (!histogram) return [];
  const others = assumed.length > 1 ? ` and ${plural(assumed.length - 1, 'other')}` : '';
  const message =
    `The bounds of ${formatSeries(assumed[0].labels)}${others} fit both exponential and custom buckets, and the ` +
    `reply does not say which they are. They are read as ${hasCustomBuckets(histogram) ? 'custom' : 'exponential'}; ` +
    'if that is wrong, estimates inside a bucket differ from the server’s.';
  return [{ level: 'warning', message }];
}

function draftSeriesResult(type: 'vector' | 'matrix', json: unknown, asked: number | undefined): ResultDraft {
  const series = readList(json, 'series').map((item) => readSeries(item, type));
  const lastTime = ({ times, drafts }: DecodedSeries) =>
    Math.max(times.at(-1) ?? -Infinity, drafts.at(-1)?.time ?? -Infinity);
  const latest = series.reduce((time, one) => Math.max(time, lastTime(one)), -Infinity);
  const time = asked ?? (latest === -Infinity ? 0 : latest);
  const finish = (): Reply<InstantResult> => {
    const { finished, assumed } = finishHistograms(series);
    const result: InstantResult =
      type === 'vector'
        ? { type, time, samples: series.map((one) => toSample(one, finished)) }
        : { type, time, series: series.map((one) => toSampledSeries(one, finished)) };
    return { result, annotations: assumptions(assumed, finished) };
  };
  return { type, series, finish };
}

/** Reads the `data` of a query's reply. Without `time`, the result's time is its latest sample's. */
export function draftResult(data: unknown, time?: number): ResultDraft {
  const { resultType: type, result: json } = readRecord(data, 'a query result');
  if (type === 'vector' || type === 'matrix') return draftSeriesResult(type, json, time);
  if (type !== 'scalar' && type !== 'string')
    throw malformed('a "resultType" of vector, matrix, scalar or string', type);
  const [at, value] = readPoint(json);
  const result: InstantResult =
    type === 'scalar'
      ? { type, time: readTime(at), value: readNumber(value) }
      : { type, time: readTime(at), value: readString(value, 'a string') };
  return { type, series: [], finish: () => ({ result, annotations: [] }) };
}

/** For a reply whose server cannot be asked more. A range query's reply is a matrix. Throws `MalformedReply`. */
export function decodeResult(data: unknown): Reply<InstantResult> {
  return draftResult(data).finish();
}
