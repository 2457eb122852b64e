import { groupBy } from '../collections';
import { sameNumbers } from '../histogram/equality';
import { CUSTOM_BUCKETS_SCHEMA, EMPTY_HISTOGRAM, type NativeHistogram } from '../histogram/histogram';
import { metricName, type Labels } from '../labels/labels';
import {
  fitCustomLayouts,
  fitExponential,
  fitSchema,
  fitsCustom,
  type BucketShape,
  type CustomFit,
  type ExponentialFit,
} from './bucket-shape';
import { malformed, readList, readNumber, readRecord } from './fields';

export type BucketKind = 'exponential' | 'custom';

/** A histogram as the API gives it: with bounds, but with no word on what kind of buckets they are. */
export interface HistogramDraft {
  readonly time: number;
  readonly count: number;
  readonly sum: number;
  readonly counts: readonly number[];
  readonly shape: BucketShape;
  readonly fit: ExponentialFit | undefined;
  /** Absent while its bounds fit both kinds. */
  kind: BucketKind | undefined;
}

function readBuckets(json: unknown): BucketShape & { counts: number[] } {
  const [boundaryRules, lowers, uppers, counts]: number[][] = [[], [], [], []];
  for (const bucket of readList(json, 'buckets')) {
    if (!Array.isArray(bucket) || bucket.length !== 4) throw malformed('[rule, lower, upper, count]', bucket);
    const lower = readNumber(bucket[1]);
    const upper = readNumber(bucket[2]);
    if (!(lower <= upper && lower >= (uppers.at(-1) ?? -Infinity)))
      throw malformed('buckets in ascending order', bucket);
    boundaryRules.push(readNumber(bucket[0]));
    lowers.push(lower);
    uppers.push(upper);
    counts.push(readNumber(bucket[3]));
  }
  return { boundaryRules, lowers, uppers, counts };
}

function sameShape(a: BucketShape, b: BucketShape): boolean {
  return (
    sameNumbers(a.uppers, b.uppers) &&
    sameNumbers(a.lowers, b.lowers) &&
    sameNumbers(a.boundaryRules, b.boundaryRules)
  );
}

/** `previous` is the series' sample before this one, whose shape it usually shares. */
export function draftHistogram(json: unknown, time: number, previous?: HistogramDraft): HistogramDraft {
  const histogram = readRecord(json, 'a histogram');
  const { counts, ...shape } = readBuckets(histogram.buckets);
  const sample = { time, count: readNumber(histogram.count), sum: readNumber(histogram.sum), counts };
  if (previous && sameShape(shape, previous.shape)) return { ...previous, ...sample };
  const fit = fitExponential(shape);
  const custom = fitsCustom(shape);
  if (!fit && !custom) throw malformed('exponential or custom buckets', histogram.buckets);
  return { ...sample, shape, fit, kind: !fit ? 'custom' : custom ? undefined : 'exponential' };
}

export function asExponential({ count, sum, counts }: HistogramDraft, fit: ExponentialFit): NativeHistogram {
  const { schema, zeroThreshold, hasZeroBucket, negative, positive } = fit;
  return {
    ...EMPTY_HISTOGRAM,
    schema,
    count,
    sum,
    zeroThreshold,
    zeroCount: hasZeroBucket ? counts[negative.length] : 0,
    negative: { indexes: negative, counts: counts.slice(0, negative.length).reverse() },
    positive: { indexes: positive, counts: counts.slice(counts.length - positive.length) },
  };
}

/** Without `fit`, it has only the bounds that it shows itself. */
export function asCustom({ count, sum, counts, shape }: HistogramDraft, fit?: CustomFit): NativeHistogram {
  const [{ customValues, indexes }] = fit ? [fit] : fitCustomLayouts([shape]).values();
  const positive = { indexes, counts };
  return { ...EMPTY_HISTOGRAM, schema: CUSTOM_BUCKETS_SCHEMA, count, sum, customValues, positive };
}

/** One series' histograms, in time order. */
export interface DraftSeries {
  readonly labels: Labels;
  readonly drafts: readonly HistogramDraft[];
}

/** Whether its kind is unknown and matters: with no buckets, both kinds give the same numbers. */
export function isUnsure({ kind, counts }: HistogramDraft): boolean {
  return kind === undefined && counts.length > 0;
}

/** A series keeps its kind until a sample shows another. */
function inheritKinds(drafts: readonly HistogramDraft[]): void {
  let kind = drafts.find((draft) => draft.kind)?.kind;
  for (const draft of drafts) kind = draft.kind ??= kind;
}

/** A zero bucket that ends inside an ordinary one is rare; custom bounds that look like that, such as 0.1 and 0.25, are not. */
function likelierKind(drafts: readonly HistogramDraft[]): BucketKind {
  const shown = new Set(drafts.map(({ kind }) => kind).filter(Boolean));
  if (shown.size === 1) return shown.has('custom') ? 'custom' : 'exponential';
  return drafts.some(({ kind, fit }) => !kind && fit?.zeroThreshold) ? 'custom' : 'exponential';
}

function finishMetric(series: readonly DraftSeries[], finished: Map<HistogramDraft, NativeHistogram>) {
  const drafts = series.flatMap((one) => one.drafts);
  const likelier = likelierKind(drafts);
  const isCustom = ({ kind = likelier }: HistogramDraft) => kind === 'custom';
  const layouts = fitCustomLayouts(new Set(drafts.filter(isCustom).map(({ shape }) => shape)));
  // With no whole bucket, a sample fits many schemas; the wrong one would coarsen its sum with the others.
  const usual = drafts.find((draft) => !isCustom(draft) && draft.fit?.whole)?.fit?.schema;
  for (const draft of drafts) {
    const { fit, shape } = draft;
    if (!fit || isCustom(draft)) {
      finished.set(draft, asCustom(draft, layouts.get(shape)));
    } else {
      const borrowed = fit.whole === 0 && usual !== undefined ? fitSchema(shape, usual) : undefined;
      finished.set(draft, asExponential(draft, borrowed ?? fit));
    }
  }
}

/** Gives every draft its layout. `assumed` lists the series whose kind nothing showed. */
export function finishHistograms(series: readonly DraftSeries[]): {
  finished: Map<HistogramDraft, NativeHistogram>;
  assumed: DraftSeries[];
} {
  for (const { drafts } of series) inheritKinds(drafts);
  const finished = new Map<HistogramDraft, NativeHistogram>();
  for (const ofMetric of groupBy(series, ({ labels }) => metricName(labels)).values())
    finishMetric(ofMetric, finished);
  return { finished, assumed: series.filter(({ drafts }) => drafts.some(isUnsure)) };
}
