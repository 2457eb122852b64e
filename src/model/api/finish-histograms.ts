import type { NativeHistogram } from '../histogram/histogram';
import { metricName, type Labels } from '../labels/labels';
import { fitCustomLayouts, fitSchema } from './bucket-shape';
import { asCustom, asExponential, type BucketKind, type HistogramDraft } from './histogram-draft';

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

function finishMetric(drafts: readonly HistogramDraft[], finished: Map<HistogramDraft, NativeHistogram>) {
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
  const byMetric = new Map<string, HistogramDraft[]>();
  for (const { labels, drafts } of series) {
    inheritKinds(drafts);
    const ofMetric = byMetric.get(metricName(labels)) ?? [];
    for (const draft of drafts) ofMetric.push(draft);
    byMetric.set(metricName(labels), ofMetric);
  }
  const finished = new Map<HistogramDraft, NativeHistogram>();
  for (const drafts of byMetric.values()) finishMetric(drafts, finished);
  return { finished, assumed: series.filter(({ drafts }) => drafts.some(isUnsure)) };
}
