/** Bucket series in one answer. A cut answer would lack buckets, so past this the source adds them up. */
export const MAX_BUCKET_SERIES = 50_000;

/** Samples of one histogram in files that are read one by one; past this, or MAX_SCRAPES, `rate()` draws it. */
export const MAX_RAW_SAMPLES = 300_000;
export const MAX_SCRAPES = 1_500;

/** Samples that the gallery's previews have a server read unasked, in all. Each has `MAX_FETCHED_SAMPLES` at most. */
export const MAX_GALLERY_SAMPLES = 5_000_000;

/** Small multiples in one view. Those with the most observations are kept. */
export const MAX_PANELS = 24;

/** Values offered in a label's filter. */
export const MAX_LABEL_VALUES = 2_000;

/** Metrics without metadata that one query tests for native histograms, and that a server is asked about unbidden. */
export const MAX_TESTED_NAMES = 200;

/** Exemplar dots on one heatmap. */
export const MAX_EXEMPLARS = 80;

/** Quantile lines on one heatmap. */
export const MAX_QUANTILES = 6;

/** Columns of series that are each named on the axis. */
export const MAX_NAMED_SERIES = 64;
