/** How long typing must pause before the query runs. */
export const TYPING_PAUSE = { remote: 1_000, local: 250 };

export const MOST_PANELS = 20;

/** The graph draws this many series until asked for all. */
export const MOST_DRAWN_SERIES = 200;

/** For one series of a range vector; an export has them all. */
export const MOST_SHOWN_SAMPLES = 1_000;

export const SHORTEST_REFRESH = 1_000;
