const MEBIBYTE = 2 ** 20;

/** Of one file, after unpacking. */
export const MOST_BYTES = 2048 * MEBIBYTE;
export const LONGEST_LINE = MEBIBYTE;
/** Of something that is decoded in one piece: a JSON value, a protobuf message or a saved page. */
export const LARGEST_DOCUMENT = 256 * MEBIBYTE;
/** YAML is slow to parse, and cannot be stopped half-way. */
export const LARGEST_UNIT_TEST = 4 * MEBIBYTE;
/** Of all files together. */
export const MOST_SERIES = 1_000_000;
export const MOST_SAMPLES = 25_000_000;
/** What one line of series notation may expand to. */
export const MOST_POINTS_A_LINE = 1_000_000;
/** Real metrics pack about 20 to 1; gzip's ceiling, reached by one byte repeated, is 1,032 to 1. */
export const HIGHEST_PACKING = { ratio: 500, afterBytes: 64 * MEBIBYTE };
/** A file with more unreadable lines than this, and fewer good ones, is not metrics. */
export const MOST_ERRORS = 50_000;
/** Of each level, in one file's report. */
export const MOST_PROBLEMS_LISTED = 1_000;
