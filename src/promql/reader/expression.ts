import type { SyntaxNode } from '@lezer/common';
import { quote } from '../../model/text/strings';
import type { Aggregation, AggregationOperator, Binary, BinaryOperator, Call, Expr } from '../ast';
import { AGGREGATIONS } from '../catalogue/catalogue';
import { usageSuggestion } from '../check';
import { groupByPrecedence } from '../precedence';
import { childNodes, invalid, requiredChild, spanOf, textOf } from '../syntax';
import { readNumber, readSignedNumber, readString } from './literals';
import { withModifier } from './modifiers';
import { readLabelClause, readSelector } from './selector';

function readArguments(text: string, node: SyntaxNode): Expr[] {
  const last = childNodes(node).at(-2);
  if (last?.name === ',') throw invalid('trailing commas not allowed in function call args', last);
  return node.getChildren('Expression').map((argument) => readExpression(text, argument));
}

function readCall(text: string, node: SyntaxNode): Call | Aggregation {
  const name = textOf(text, requiredChild(node, 'FunctionName'));
  const args = readArguments(text, requiredChild(node, 'Arguments'));
  const grouping = readLabelClause<'by' | 'without'>(text, node.getChild('Grouping'));
  const aggregation = AGGREGATIONS.get(name.toLowerCase());
  if (!aggregation) {
    if (grouping)
      throw invalid(`${quote(name)} is not an aggregation, so it takes no ${grouping.keyword}`, grouping);
    return { kind: 'call', name, args, ...spanOf(node) };
  }
  if (args.length === 0) throw invalid('no arguments for aggregate expression provided', node);
  if (args.length !== aggregation.minArgs) {
    const counts = `expected ${aggregation.minArgs}, got ${args.length}`;
    throw invalid(
      `wrong number of arguments for aggregate expression provided, ${counts}${usageSuggestion(aggregation)}`,
      node,
    );
  }
  const op = aggregation.name as AggregationOperator;
  return {
    kind: 'aggregation',
    op,
    param: args.at(-2),
    expr: args[args.length - 1],
    grouping,
    ...spanOf(node),
  };
}

function readAtom(text: string, node: SyntaxNode): Expr {
  switch (node.name) {
    case 'Number':
      return { kind: 'number', ...readNumber(text, node), ...spanOf(node) };
    case 'String':
      return { kind: 'string', value: readString(text, node), ...spanOf(node) };
    case 'Selector':
      return readSelector(text, node);
    case 'Call':
      return readCall(text, node);
    default:
      return {
        kind: 'paren',
        expr: readExpression(text, requiredChild(node, 'Expression')),
        ...spanOf(node),
      };
  }
}

function readFills(text: string, operator: SyntaxNode): Pick<Binary, 'fillLeft' | 'fillRight'> {
  const fills: { fillLeft?: number; fillRight?: number } = {};
  for (const node of operator.getChildren('Fill')) {
    const keyword = textOf(text, requiredChild(node, 'FillKeyword')).toLowerCase();
    for (const side of ['fillLeft', 'fillRight'] as const) {
      if (keyword === (side === 'fillLeft' ? 'fill_right' : 'fill_left')) continue;
      if (side in fills) throw invalid('each side may have only one fill value', node);
      fills[side] = readSignedNumber(text, node);
    }
  }
  return fills;
}

function readBinary(text: string, left: Expr, op: BinaryOperator, operator: SyntaxNode, right: Expr): Binary {
  const bool = operator.getChild('Bool');
  const matching = readLabelClause<'on' | 'ignoring'>(text, operator.getChild('Matching'));
  const group = readLabelClause<'group_left' | 'group_right'>(text, operator.getChild('Group'));
  if (group && !matching) throw invalid(`${group.keyword} must follow on (…) or ignoring (…)`, group);
  return {
    kind: 'binary',
    op,
    opSpan: spanOf(operator, bool ?? requiredChild(operator, 'OperatorName')),
    returnsBool: bool !== null,
    left,
    right,
    matching,
    group,
    ...readFills(text, operator),
    ...spanOf(left, right),
  };
}

/** Turns the grammar's `Expression` into our syntax tree. Throws a `QueryError` for what the grammar let through. */
export function readExpression(text: string, node: SyntaxNode): Expr {
  return groupByPrecedence<Expr>(text, node, {
    operand: (atom, modifiers) =>
      modifiers.reduce((expr, modifier) => withModifier(text, expr, modifier), readAtom(text, atom)),
    sign(sign, expr) {
      const op = textOf(text, sign) === '-' ? '-' : '+';
      if (expr.kind !== 'number') return { kind: 'unary', op, expr, ...spanOf(sign, expr) };
      return { ...expr, value: op === '-' ? -expr.value : expr.value, from: sign.from };
    },
    binary: (left, op, operator, right) => readBinary(text, left, op, operator, right),
  });
}
