import type { SyntaxNode } from '@lezer/common';
import type { Matcher } from '../model/labels/matchers';
import type { Pacer } from '../model/pacer';
import { QueryError } from '../model/query-error';
import type { Expr } from './ast';
import { checkQuery, checkRegexes } from './check';
import { checkDepth } from './precedence';
import { readExpression } from './reader/expression';
import { pacedSyntaxTree, readSyntaxTree } from './reader/syntax-tree';
import { invalid, requiredChild, textOf } from './syntax';
import { childrenOf } from './walk';

export interface Analysis {
  /** Absent after a syntax error. With other errors it is there to be shown, but must not be evaluated. */
  readonly expr?: Expr;
  /** In the order of the text, each with its span. */
  readonly errors: readonly QueryError[];
}

function refuseVariables(text: string, root: SyntaxNode): void {
  root.cursor().iterate((node) => {
    if (node.name === 'Variable')
      throw invalid(`the Grafana variable in ${textOf(text, node)} has no value`, node);
  });
}

function readTree(text: string, root: SyntaxNode): Expr {
  const expr = readExpression(text, requiredChild(root, 'Expression'));
  checkDepth(expr, childrenOf);
  return expr;
}

function readQuery(text: string): Expr {
  const root = readSyntaxTree(text);
  refuseVariables(text, root);
  return readTree(text, root);
}

export function analyzeQuery(text: string): Analysis {
  try {
    const expr = readQuery(text);
    return { expr, errors: checkQuery(expr) };
  } catch (error) {
    if (error instanceof QueryError) return { errors: [error] };
    throw error;
  }
}

/** Parses and type-checks a query. Throws its first error, a `QueryError`. */
export function parseQuery(text: string): Expr {
  const { expr, errors } = analyzeQuery(text);
  if (!expr || errors.length > 0) throw errors[0];
  return expr;
}

/** `parseQuery`, giving way to other tasks as it goes: a generated rule may have hundreds of terms. */
export async function pacedParse(text: string, pacer: Pacer): Promise<Expr> {
  const root = await pacedSyntaxTree(text, pacer);
  refuseVariables(text, root);
  if (pacer.due(text.length)) await pacer.pause();
  const expr = readTree(text, root);
  if (pacer.due(text.length)) await pacer.pause();
  const [error] = checkQuery(expr);
  if (error) throw error;
  if (pacer.due(text.length)) await pacer.pause();
  return expr;
}

/** The matchers of a plain selector, as in the API's `match[]`. Unlike in a query, all may match the empty value. */
export function parseSelector(text: string): Matcher[] {
  const expr = readQuery(text);
  if (expr.kind !== 'vectorSelector' || expr.to !== expr.selectorSpan.to) {
    throw invalid('expected a series selector such as up{job="api"}', expr);
  }
  const [error] = checkRegexes(expr);
  if (error) throw error;
  return expr.matchers.map(({ name, op, value }) => ({ name, op, value }));
}
