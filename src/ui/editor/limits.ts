/** Queries that the history keeps. */
export const HISTORY_LENGTH = 200;

/** Characters in all of them, so that long ones cannot fill the browser's storage. */
export const HISTORY_CHARACTERS = 500_000;

/** Entries in a list of completions or suggested values; typing on reaches the rest. */
export const MAX_SUGGESTIONS = 40;
