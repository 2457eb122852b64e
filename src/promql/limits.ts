/** Characters in a query. */
export const MAX_QUERY_LENGTH = 200_000;

/** Brackets inside one another. */
export const MAX_NESTING = 200;

/** Levels of the syntax tree, where each operator of `a or b or …` is a level. Code may recurse this deep. */
export const MAX_TREE_DEPTH = 1_000;
