/** Series read from a source for a bulk run. */
export const MAX_SERIES = 200_000;

/** Inputs that can be stepped through from one row of a bulk run. Its count is always whole. */
export const MAX_ROW_MEMBERS = 1_000;

/** Groups of colliding series that a bulk run lists. Its totals count them all. */
export const MAX_COLLISIONS = 100;

/** Shards that a bulk run lists for a `hashmod` rule. */
export const MAX_SHARDS = 256;

/** Distinct values whose result a rule memoizes. */
export const MAX_MEMOIZED = 20_000;

/** Characters of configuration past which a link holds only the chosen job. */
export const MAX_LINKED_CONFIG_LENGTH = 20_000;

/** Characters of labels past which a link holds only the chosen target or series. */
export const MAX_LINKED_LABELS_LENGTH = 8_000;

/** Bytes of a saved list of targets. */
export const MAX_TARGETS_FILE_BYTES = 256 * 2 ** 20;

/** Bytes of a file that is opened as rules. */
export const MAX_RULES_FILE_BYTES = 4 * 2 ** 20;
