import { DAY, HOUR } from '../model/time/duration';

/** Rows of a longer tree are evaluated only when selected. */
export const MAX_MEASURED_NODES = 120;

/** A sparkline fetches this many series, and draws those of them that move the most. */
export const SPARKLINE_SERIES = 100;
export const SPARKLINE_LINES = 10;
export const SPARKLINE_POINTS = 40;

/** The most requests that go into one query's findings. They are sent one at a time. */
export const MAX_REQUESTS = { remote: 40, local: 200 };

/** The most label names or values fetched to find the one that was meant. */
export const MAX_NAMES = 20_000;

/** How far from the evaluation time a server is searched for a selector's samples, in widening turns. */
export const SEARCH_DISTANCES = [HOUR, DAY, 7 * DAY];

/** How many more subsets are taken of a large input, each for the labels that those before it lack. */
export const MAX_EXTRA_SUBSETS = 2;

export const MAX_FIXES = 3;

/** How many series a finding shows as evidence. */
export const MAX_EXAMPLES = 4;

/** How many match groups are explained when a side is too large to fetch. */
export const MAX_FETCHED_GROUPS = 8;

/** A window with more samples than this is counted but not drawn. */
export const MAX_WINDOW_SAMPLES = 10_000;
