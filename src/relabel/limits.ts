/** Values in a YAML text once its aliases are expanded; a few lines of aliases can stand for billions. */
export const MOST_YAML_VALUES = 1_000_000;

/** Series read from a source for a bulk run. */
export const MOST_SERIES = 200_000;

/** Inputs that can be stepped through from one row of a bulk run. Its count is always whole. */
export const MOST_ROW_MEMBERS = 1_000;

/** Groups of colliding series that a bulk run lists. Its totals count them all. */
export const MOST_COLLISIONS = 100;

/** Shards that a bulk run lists for a `hashmod` rule. */
export const MOST_SHARDS = 256;

/** Distinct values whose result a rule remembers. */
export const MOST_REMEMBERED = 20_000;

/** Characters of configuration past which a link holds only the chosen job. */
export const LONGEST_LINKED_CONFIG = 20_000;

/** Characters of labels past which a link holds only the chosen target or series. */
export const LONGEST_LINKED_LABELS = 8_000;

/** Bytes of a saved list of targets. */
export const LARGEST_TARGETS_FILE = 256 * 2 ** 20;

/** Bytes of a file that is opened as rules. */
export const LARGEST_RULES_FILE = 4 * 2 ** 20;
