/** Metric names, or values of one label, that are asked of a source. */
export const MAX_LISTED = 200_000;

/** Entries in a list of completions or suggested values; typing on reaches the rest. */
export const MAX_SUGGESTIONS = 40;

/** Up to this many series of a metric are fetched and counted here. More are counted by the source. */
export const MAX_SERIES_FETCHED = 5_000;

/** On a server, a metric with more series is previewed only on request. */
export const MAX_SERIES_UNASKED = 20_000;

/** Metrics that one query ranks, on a server without statistics. */
export const MAX_RANKED_BY_QUERY = 2_000;
