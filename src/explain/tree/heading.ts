import { METRIC_NAME } from '../../model/labels/labels';
import { quote } from '../../model/text/strings';
import type { Expr, LabelClause, MatrixSelector, Paren, Subquery, VectorSelector } from '../../promql/ast';
import { printExpr, printLabel, printOperator } from '../../promql/print';

type TokenKind = 'plain' | 'metric' | 'function' | 'keyword' | 'label' | 'string' | 'number';

export type Token = readonly [kind: TokenKind, text: string];

function separated(items: readonly Token[][]): Token[] {
  return items.flatMap((item, i): Token[] => (i === 0 ? item : [['plain', ', '], ...item]));
}

function clauseTokens(clause: LabelClause<string> | undefined): Token[] {
  if (!clause) return [];
  const labels = separated(clause.labels.map((label) => [['label', printLabel(label)]]));
  return [['keyword', ` ${clause.keyword}`], ['plain', ' ('], ...labels, ['plain', ')']];
}

/** The range and the time modifiers alone. */
function timeTokens(expr: VectorSelector | MatrixSelector | Subquery): Token[] {
  const { from, to } = expr;
  const empty: VectorSelector = {
    kind: 'vectorSelector',
    matchers: [],
    selectorSpan: { from, to },
    from,
    to,
  };
  const bare = expr.kind === 'subquery' ? { ...expr, expr: empty } : { ...expr, matchers: [] };
  return [['number', printExpr(bare).slice(printExpr(empty).length)]];
}

function selectorTokens({ matchers, selectorSpan }: VectorSelector | MatrixSelector): Token[] {
  const named = matchers[0]?.name === METRIC_NAME && matchers[0].from === selectorSpan.from;
  const inBraces = matchers.slice(named ? 1 : 0).map(({ name, op, value, nameSpan, valueSpan }): Token[] => {
    if (nameSpan.from === valueSpan.from) return [['metric', quote(value)]];
    return [
      ['label', printLabel(name)],
      ['plain', op],
      ['string', quote(value)],
    ];
  });
  const braces: Token[] =
    inBraces.length === 0 && named ? [] : [['plain', '{'], ...separated(inBraces), ['plain', '}']];
  return named ? [['metric', matchers[0].value], ...braces] : braces;
}

/** A node's own part of the query, without its inputs: `sum by (job)`, `rate`, `up{job="api"}`. */
export function headingOf(expr: Exclude<Expr, Paren>): Token[] {
  switch (expr.kind) {
    case 'number':
    case 'string':
      return [[expr.kind, printExpr(expr)]];
    case 'vectorSelector':
    case 'matrixSelector':
      return [...selectorTokens(expr), ...timeTokens(expr)];
    case 'subquery':
      return [['keyword', 'subquery '], ...timeTokens(expr)];
    case 'call':
      return [['function', expr.args.length === 0 ? `${expr.name}()` : expr.name]];
    case 'aggregation':
      return [['function', expr.op], ...clauseTokens(expr.grouping)];
    case 'unary':
      return [['keyword', expr.op]];
    case 'binary': {
      const operator = expr.returnsBool ? `${expr.op} bool` : expr.op;
      const fills = printOperator({ ...expr, matching: undefined, group: undefined }).slice(operator.length);
      return [
        ['keyword', operator],
        ...clauseTokens(expr.matching),
        ...clauseTokens(expr.group),
        ['keyword', fills],
      ];
    }
  }
}

const texts = new WeakMap<Expr, string>();

export function headingText(expr: Exclude<Expr, Paren>): string {
  const text =
    texts.get(expr) ??
    headingOf(expr)
      .map(([, part]) => part)
      .join('');
  texts.set(expr, text);
  return text;
}
