/** Bucket series in one answer. A cut answer would lack buckets, so past this the source adds them up. */
export const MOST_BUCKET_SERIES = 50_000;

/** Samples of one histogram in files that are read one by one; past this, or MOST_SCRAPES, `rate()` draws it. */
export const MOST_RAW_SAMPLES = 300_000;
export const MOST_SCRAPES = 1_500;

/** Small multiples in one view. Those with the most observations are kept. */
export const MOST_PANELS = 24;

/** Values offered in a label's filter. */
export const MOST_LABEL_VALUES = 2_000;

/** Metrics without metadata that one query tests for native histograms, and that a server is asked about unbidden. */
export const NAMES_PER_PROBE = 200;

/** Exemplar dots on one heatmap. */
export const MOST_EXEMPLARS = 80;

/** Quantile lines on one heatmap. */
export const MOST_QUANTILES = 6;

/** Columns of series that are each named on the axis. */
export const MOST_NAMED_SERIES = 64;
