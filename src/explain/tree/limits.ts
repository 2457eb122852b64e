/** Past this many series a node is counted but not fetched, unless the user asks. */
export const MAX_LISTED_SERIES = { remote: 2_000, local: 10_000 };

/** Past this many samples a server's range vector is counted but not fetched, unless the user asks. */
export const MAX_LISTED_SAMPLES = 1_000_000;

/** How many of the requests that the user did not ask for by name may run at once. */
export const MAX_BACKGROUND_REQUESTS = { remote: 4, local: 6 };

/** Rows of a longer tree are evaluated only when selected. */
export const MAX_MEASURED_NODES = 120;

/** A sparkline fetches this many series, and draws those of them that move the most. */
export const SPARKLINE_SERIES = 100;
export const SPARKLINE_LINES = 10;
export const SPARKLINE_POINTS = 40;
