import type { LabelEntry } from '../model/labels/labels';

/** OpenMetrics's limit, in characters of names and values together. */
export const MAX_EXEMPLAR_LABELS_LENGTH = 128;

export function fitsExemplar(entries: readonly LabelEntry[]): boolean {
  return [...entries.flat().join('')].length <= MAX_EXEMPLAR_LABELS_LENGTH;
}
