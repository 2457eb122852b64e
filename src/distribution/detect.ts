import { getLabel, type Labels } from '../model/labels/labels';
import type { QueryResult } from '../model/results';
import { parseFloatText } from '../model/text/numbers';

function isBucket(labels: Labels): boolean {
  return parseFloatText(getLabel(labels, 'le')) !== undefined || getLabel(labels, 'vmrange').includes('...');
}

/** Whether a result holds native histograms, or buckets labelled `le` or `vmrange`. */
export function isHistogramResult(result: QueryResult): boolean {
  if (result.type === 'scalar' || result.type === 'string') return false;
  if (result.type === 'vector')
    return result.samples.some(({ labels, histogram }) => histogram || isBucket(labels));
  return result.series.some(({ labels, histograms }) => histograms?.some(Boolean) || isBucket(labels));
}
