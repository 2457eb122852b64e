/** Up to this many series of a metric are fetched and counted here. More are counted by the source. */
export const MAX_SERIES_FETCHED = 5_000;

/** On a server, a metric with more series is previewed only on request. */
export const MAX_SERIES_UNASKED = 20_000;

/** Lines in a preview. */
export const MAX_PREVIEWED = 20;

/** Metrics that one query ranks, on a server without statistics. */
export const MAX_RANKED_BY_QUERY = 2_000;
