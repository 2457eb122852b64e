/** Characters in a query. */
export const LONGEST_QUERY = 200_000;

/** Brackets inside one another. */
export const DEEPEST_NESTING = 200;

/** Levels of the syntax tree, where each operator of `a or b or …` is a level. Code may recurse this deep. */
export const DEEPEST_TREE = 1_000;
