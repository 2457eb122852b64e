/** Rows of a longer tree are evaluated only when selected. */
export const MAX_MEASURED_NODES = 120;

/** A sparkline fetches this many series, and draws those of them that move the most. */
export const SPARKLINE_SERIES = 100;
export const SPARKLINE_LINES = 10;
export const SPARKLINE_POINTS = 40;
