/** How long typing must pause before the query runs. */
export const TYPING_PAUSE = { remote: 1_000, local: 250 };

export const MAX_PANELS = 20;

/** The graph draws this many series until asked for all. */
export const MAX_DRAWN_SERIES = 200;

/** For one series of a range vector; an export has them all. */
export const MAX_SHOWN_SAMPLES = 1_000;

export const MIN_REFRESH = 1_000;
