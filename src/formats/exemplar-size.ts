import type { LabelEntry } from '../model/labels';

/** OpenMetrics's limit, in characters of names and values together. */
export const LONGEST_EXEMPLAR_LABELS = 128;

export function fitsExemplar(entries: readonly LabelEntry[]): boolean {
  return [...entries.flat().join('')].length <= LONGEST_EXEMPLAR_LABELS;
}
