import type { BucketCounts } from '../../model/histogram/histogram';
import { labelsFrom, metricName, type LabelEntry, type Labels } from '../../model/labels/labels';
import { quoteBriefly } from '../cursor';
import { LineError } from '../errors';
import { bucketsFromSpans, runningTotals, type BucketSpan } from '../histograms/spans';
import { sint, string, uint } from './scalars';
import { message, repeated } from './schema';

// What Prometheus's scrape format and its remote-write formats have in common.

export const LabelPairs = repeated(message({ name: [1, string], value: [2, string] }));

export const Spans = repeated(message({ offset: [1, sint], length: [2, uint] }));

export function pairEntries(pairs: readonly { name: string; value: string }[]): LabelEntry[] {
  return pairs.map(({ name, value }) => [name, value]);
}

/** Throws a `LineError` for labels that Prometheus would refuse. */
export function seriesLabels(entries: readonly LabelEntry[]): Labels {
  const names = new Set<string>();
  for (const [name] of entries) {
    if (name === '') throw new LineError('missing-name', 'A label has no name.');
    if (names.has(name))
      throw new LineError('duplicate-label', `The label ${quoteBriefly(name)} is given twice.`);
    names.add(name);
  }
  const labels = labelsFrom(entries);
  if (metricName(labels) === '') throw new LineError('missing-name', 'A series has no metric name.');
  return labels;
}

/** Integer histograms give each count as a change from the one before; float histograms give it whole. */
export function histogramSide(
  spans: readonly BucketSpan[],
  deltas: readonly number[],
  counts: readonly number[],
): BucketCounts {
  return bucketsFromSpans(spans, counts.length > 0 ? counts : runningTotals(deltas));
}
