import type { SyntaxNode } from '@lezer/common';
import type { Pacer } from '../../model/pacer';
import { QueryError } from '../../model/query-error';
import { formatCount, quote } from '../../model/text/strings';
import { parser } from '../generated/parser';
import { MAX_NESTING, MAX_QUERY_LENGTH } from '../limits';
import { invalid } from '../syntax';
import { isClosing, isComment, isOpening, isString, tokensOf, type Token } from '../tokens';
import { readString } from './literals';

const BEFORE_LABELS = /^(by|without|on|ignoring|group_left|group_right)$/i;
const BEFORE_OPERAND = /^([-+*/%^(,]|[<>][=/]?|[=!]=|and|or|unless|atan2|bool|group_left|group_right)$/i;
const MATCH_OPERATOR = /^(=|!=|=~|!~)$/;
const IN_PLACE_OF_OPERATOR = new Map([
  ['=', 'to compare, write =='],
  ['&', 'write "and"'],
  ['|', 'write "or"'],
  ['bool', 'it goes after the operator, as in a > bool 1'],
  ['on', 'it goes after the operator, as in a / on (job) b'],
  ['ignoring', 'it goes after the operator, as in a / ignoring (code) b'],
]);
const BRACKET_NAMES = new Map([
  ['(', 'parenthesis'],
  ['[', 'bracket'],
  ['{', 'brace'],
]);
const MAX_QUOTED_LENGTH = 30;

/** The index of the innermost bracket that is still open after these tokens. */
function openBracket(tokens: readonly Token[]): number | undefined {
  const open: number[] = [];
  tokens.forEach((token, i) => {
    if (isOpening(token)) open.push(i);
    else if (isClosing(token)) open.pop();
  });
  return open.at(-1);
}

function expectedInBraces(before: readonly Token[]): string {
  const [earlier, last] = before.length > 1 ? before.slice(-2) : [undefined, before[0]];
  if (last.text === '{' || last.text === ',') return 'a label name or "}"';
  if (MATCH_OPERATOR.test(last.text)) return 'a value in quotes';
  return MATCH_OPERATOR.test(earlier?.text ?? '') ? '"," or "}"' : 'one of = != =~ !~';
}

/** What could follow these tokens. */
function expectation(before: readonly Token[]): string {
  const last = before.at(-1)?.text ?? '(';
  const open = openBracket(before) ?? -1;
  const bracket = before[open]?.text;
  if (bracket === '{') return expectedInBraces(before);
  if (bracket === '[') {
    if (/^[-+*/%^[:]$/.test(last)) return 'a duration such as 5m';
    return before.slice(open).some(({ text }) => text === ':') ? '"]"' : '":" or "]"';
  }
  if (bracket === '(' && BEFORE_LABELS.test(before[open - 1]?.text ?? '')) {
    return last === '(' || last === ',' ? 'a label name' : '"," or ")"';
  }
  if (/^offset$/i.test(last)) return 'a duration such as 5m';
  if (last === '@') return 'a timestamp, start() or end()';
  if (BEFORE_OPERAND.test(last)) return 'an expression';
  if (BEFORE_LABELS.test(last)) return 'label names in parentheses';
  if (last === ')') {
    const closed = openBracket(before.slice(0, -1)) ?? 0;
    const keyword = before[closed - 1]?.text ?? '';
    const leadsArguments = /^(by|without)$/i.test(keyword) && before[closed - 2]?.text !== ')';
    if (leadsArguments) return 'an expression in parentheses';
    if (/^(on|ignoring|group_left|group_right|fill(_left|_right)?)$/i.test(keyword)) return 'an expression';
  }
  return bracket ? 'an operator or ")"' : 'an operator';
}

function suggestion(found: Token, expected: string): string {
  const instead = expected.startsWith('an operator') && IN_PLACE_OF_OPERATOR.get(found.text.toLowerCase());
  if (instead) return `; ${instead}`;
  if (/^[“”‘’]$/.test(found.text)) return '; use straight quotes';
  if (/^(by|without)$/i.test(found.text)) return '; only an aggregation such as sum(…) can group';
  if (/^[-/]$/.test(found.text) && /^(one of|"," or "\)")/.test(expected))
    return '; put such a name in quotes';
  return /^[a-z_]\w*\.\w/i.test(found.text) ? '; put such a name in quotes, as in {"a.b", "c.d"="e"}' : '';
}

function describeEnd(before: readonly Token[], expected: string): QueryError {
  const bracket = before[openBracket(before) ?? -1];
  if (bracket && /"[)\]}]"$/.test(expected)) {
    return invalid(`unclosed left ${BRACKET_NAMES.get(bracket.text)}`, bracket);
  }
  return invalid(`unexpected end of input, expected ${expected}`, before[before.length - 1]);
}

/** Says what is wrong at the position where the parser stopped. */
function describeSyntaxError(text: string, position: number): QueryError {
  const tokens = tokensOf(text).filter((token) => !isComment(token));
  if (tokens.length === 0) return invalid('no expression found in input', { from: 0, to: text.length });
  const before = tokens.filter(({ to }) => to <= position);
  const found = tokens.at(before.length);
  if (found?.text === '\\') {
    return invalid(
      'unexpected backslash outside a string; in a query copied from JSON, write \\" as " and \\n as a space',
      found,
    );
  }
  // A lost quote swallows what follows it, and is then the real cause: this throws for it.
  for (const token of tokens) if (isString(token)) readString(text, token);
  const expected = expectation(before);
  if (!found) return describeEnd(before, expected);
  if (isClosing(found) && openBracket(before) === undefined) {
    return invalid(`unexpected ${quote(found.text)} with nothing to close`, found);
  }
  const shown =
    found.text.length > MAX_QUOTED_LENGTH ? `${found.text.slice(0, MAX_QUOTED_LENGTH)}…` : found.text;
  const what = isString(found) ? 'string' : quote(shown);
  return invalid(`unexpected ${what}, expected ${expected}${suggestion(found, expected)}`, found);
}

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
