import type { SyntaxNode } from '@lezer/common';
import type { Pacer } from '../../model/pacer';
import { QueryError } from '../../model/query-error';
import { formatCount } from '../../model/text/strings';
import { parser } from '../generated/parser';
import { MAX_NESTING, MAX_QUERY_LENGTH } from '../limits';
import { isClosing, isOpening, tokensOf } from '../tokens';
import { describeSyntaxError } from './syntax-error';

const WORK_PER_TOKEN = 100;

const strictParser = parser.configure({ strict: true });

/** Throws a `QueryError` past the limit on length or on nesting. */
export function checkSize(text: string): void {
  if (text.length > MAX_QUERY_LENGTH) {
    const message = `the query is longer than the limit of ${formatCount(MAX_QUERY_LENGTH)} characters`;
    throw new QueryError('limit', message, { from: MAX_QUERY_LENGTH, to: text.length });
  }
  // This runs on every keystroke, and few queries have brackets enough to be worth splitting into tokens.
  if ((text.match(/[([{]/g)?.length ?? 0) <= MAX_NESTING) return;
  let depth = 0;
  for (const token of tokensOf(text)) {
    if (isClosing(token)) depth--;
    if (isOpening(token) && ++depth > MAX_NESTING) {
      throw new QueryError(
        'limit',
        `the query nests brackets deeper than the limit of ${MAX_NESTING}`,
        token,
      );
    }
  }
}

/** Gives a function to call until it returns the tree. */
function startReading(text: string): () => SyntaxNode | undefined {
  checkSize(text);
  const parse = strictParser.startParse(text);
  return () => {
    try {
      return parse.advance()?.topNode;
    } catch (error) {
      throw error instanceof SyntaxError ? describeSyntaxError(text, parse.parsedPos) : error;
    }
  };
}

/** The grammar's tree of a query. Throws a `QueryError` for a syntax error, or past a limit. */
export function readSyntaxTree(text: string): SyntaxNode {
  const advance = startReading(text);
  for (;;) {
    const root = advance();
    if (root) return root;
  }
}

/** `readSyntaxTree`, giving way to other tasks as it goes. */
export async function pacedSyntaxTree(text: string, pacer: Pacer): Promise<SyntaxNode> {
  const advance = startReading(text);
  for (;;) {
    const root = advance();
    if (pacer.due(root ? text.length : WORK_PER_TOKEN)) await pacer.pause();
    if (root) return root;
  }
}
