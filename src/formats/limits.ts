import type { LabelEntry } from '../model/labels/labels';

const MEBIBYTE = 2 ** 20;

/** Of one file, decompressed. */
export const MAX_BYTES = 2048 * MEBIBYTE;
export const MAX_LINE_LENGTH = MEBIBYTE;
/** Of something that is decoded in one piece: a JSON value, a protobuf message or a saved page. */
export const MAX_DOCUMENT_BYTES = 256 * MEBIBYTE;
/** YAML is slow to parse, and cannot be stopped half-way. */
export const MAX_UNIT_TEST_BYTES = 4 * MEBIBYTE;
/** Of all files together. */
export const MAX_SERIES = 1_000_000;
export const MAX_SAMPLES = 25_000_000;
/** What one line of series notation may expand to. */
export const MAX_POINTS_PER_LINE = 1_000_000;
/** Real metrics compress about 20 to 1; gzip's ceiling, reached by one byte repeated, is 1,032 to 1. */
export const MAX_COMPRESSION_RATIO = { ratio: 500, afterBytes: 64 * MEBIBYTE };
/** A file with more unreadable lines than this, and fewer good ones, is not metrics. */
export const MAX_ERRORS = 50_000;
/** Of each severity, in one file's report. */
export const MAX_DIAGNOSTICS_LISTED = 1_000;

/** OpenMetrics's limit, in characters of names and values together. */
export const MAX_EXEMPLAR_LABELS_LENGTH = 128;

export function fitsExemplar(entries: readonly LabelEntry[]): boolean {
  return [...entries.flat().join('')].length <= MAX_EXEMPLAR_LABELS_LENGTH;
}
