import type { SyntaxNode } from '@lezer/common';
import { MAX_DURATION, SECOND } from '../../model/time/duration';
import type {
  DurationExpr,
  DurationOperator,
  Expr,
  MatrixSelector,
  Subquery,
  TimeModifiers,
  VectorSelector,
} from '../ast';
import { FUNCTIONS } from '../catalogue/catalogue';
import { checkDepth, groupByPrecedence } from '../precedence';
import { invalid, requiredChild, spanOf, textOf } from '../syntax';
import { childrenOf, isSelector } from '../walk';
import { readNumber, readSignedNumber } from './literals';

function readCall(text: string, node: SyntaxNode): DurationExpr {
  const name = textOf(text, requiredChild(node, 'DurationFunction')).toLowerCase();
  const [left, right] = node.getChildren('Duration').map((argument) => readTerms(text, argument));
  if ((name === 'step' || name === 'range') && !left) return { kind: name, ...spanOf(node) };
  if ((name === 'min_of' || name === 'max_of') && left) {
    return { kind: 'binary', op: name, left, right, ...spanOf(node) };
  }
  throw invalid(`${name}() takes ${left ? 'no arguments' : 'two durations'}`, node);
}

function readAtom(text: string, node: SyntaxNode): DurationExpr {
  if (node.name === 'DurationCall') return readCall(text, node);
  if (node.name === 'DurationParens')
    return { ...readTerms(text, requiredChild(node, 'Duration')), ...spanOf(node) };
  const seconds = readNumber(text, node).value;
  if (!(seconds * SECOND <= MAX_DURATION)) throw invalid('duration out of range', node);
  return { kind: 'literal', seconds, ...spanOf(node) };
}

function readTerms(text: string, node: SyntaxNode): DurationExpr {
  return groupByPrecedence<DurationExpr>(text, node, {
    operand: (atom) => readAtom(text, atom),
    sign(sign, operand) {
      const span = spanOf(sign, operand);
      if (textOf(text, sign) === '+') return { ...operand, ...span };
      if (operand.kind === 'literal') return { ...operand, seconds: 0 - operand.seconds, ...span };
      return { kind: 'negate', operand, ...span };
    },
    binary(left, op, _, right) {
      if (right.kind === 'literal' && right.seconds === 0 && (op === '/' || op === '%')) {
        throw invalid(`${op === '/' ? 'division' : 'modulo'} by zero`, right);
      }
      return { kind: 'binary', op: op as DurationOperator, left, right, ...spanOf(left, right) };
    },
  });
}

function termsOf(duration: DurationExpr): DurationExpr[] {
  if (duration.kind === 'binary') return [duration.left, duration.right];
  return duration.kind === 'negate' ? [duration.operand] : [];
}

function readDuration(text: string, node: SyntaxNode): DurationExpr {
  const duration = readTerms(text, node);
  checkDepth(duration, termsOf);
  return duration;
}

function readPositiveDuration(text: string, node: SyntaxNode): DurationExpr {
  const duration = readDuration(text, node);
  if (duration.kind === 'literal' && duration.seconds <= 0)
    throw invalid('duration must be greater than 0', node);
  return duration;
}

/** Prometheus takes `offset 0` as no offset at all. */
function hasOffset({ offset }: TimeModifiers): boolean {
  return offset !== undefined && !(offset.kind === 'literal' && offset.seconds === 0);
}

/** In `rate(x)[5m]` the range was meant for `x`; elsewhere a subquery was. */
function rangeSuggestion(text: string, expr: Expr, range: string): string {
  const params = expr.kind === 'call' ? FUNCTIONS.get(expr.name)?.params : undefined;
  const bare = childrenOf(expr).find(
    ({ kind }, i) => kind === 'vectorSelector' && params?.[i]?.type === 'matrix',
  );
  if (bare?.kind !== 'vectorSelector') return `for a subquery, write ${range.slice(0, -1)}:]`;
  const { to } = bare.selectorSpan;
  return `the range goes inside: ${text.slice(expr.from, to)}${range}${text.slice(to, expr.to)}`;
}

function withRange(text: string, expr: Expr, node: SyntaxNode): Expr {
  const [range, step] = node.getChildren('Duration').map((duration) => readPositiveDuration(text, duration));
  if (node.getChild(':')) return { kind: 'subquery', expr, range, step, from: expr.from, to: node.to };
  if (expr.kind !== 'vectorSelector') {
    throw invalid(
      `ranges only allowed for vector selectors; ${rangeSuggestion(text, expr, textOf(text, node))}`,
      node,
    );
  }
  if (hasOffset(expr)) throw invalid('no offset modifiers allowed before range; write the range first', node);
  if (typeof expr.at === 'number')
    throw invalid('no @ modifiers allowed before range; write the range first', node);
  return { ...expr, kind: 'matrixSelector', range, to: node.to };
}

function shiftable(
  expr: Expr,
  modifier: string,
  node: SyntaxNode,
): VectorSelector | MatrixSelector | Subquery {
  if (isSelector(expr) || expr.kind === 'subquery') return expr;
  throw invalid(
    `${modifier} modifier must be preceded by an instant vector selector or range vector selector or a subquery; move it inside, as in rate(x[5m] ${modifier} …)`,
    node,
  );
}

function withOffset(text: string, expr: Expr, node: SyntaxNode): Expr {
  const shifted = shiftable(expr, 'offset', node);
  if (hasOffset(shifted)) throw invalid('offset may not be set multiple times', node);
  return { ...shifted, offset: readDuration(text, requiredChild(node, 'Duration')), to: node.to };
}

function readTime(text: string, node: SyntaxNode): TimeModifiers['at'] {
  const end = node.getChild('AtFunction');
  if (end) return textOf(text, end).toLowerCase() === 'start' ? 'start' : 'end';
  const seconds = readSignedNumber(text, node);
  if (!(Math.abs(seconds) < 2 ** 63)) throw invalid('timestamp out of bounds for @ modifier', node);
  // Halves round away from zero, and adding 0 turns -0 into 0.
  return Math.sign(seconds) * Math.round(Math.abs(seconds) * SECOND) + 0;
}

function withAt(text: string, expr: Expr, node: SyntaxNode): Expr {
  const shifted = shiftable(expr, '@', node);
  if (shifted.at !== undefined) throw invalid('@ <timestamp> may not be set multiple times', node);
  return { ...shifted, at: readTime(text, node), to: node.to };
}

function withExtension(text: string, expr: Expr, node: SyntaxNode): Expr {
  const extension = textOf(text, node).toLowerCase() === 'anchored' ? 'anchored' : 'smoothed';
  if (expr.kind === 'subquery') throw invalid(`${extension} modifier is not supported for subqueries`, node);
  if (!isSelector(expr)) {
    throw invalid(`${extension} modifier must be preceded by a selector`, node);
  }
  if (expr.extension && expr.extension !== extension) {
    throw invalid('anchored and smoothed modifiers cannot be used together', node);
  }
  return { ...expr, extension, to: node.to };
}

/** Applies a range, `offset`, `@`, `anchored` or `smoothed` to the expression before it. */
export function withModifier(text: string, expr: Expr, node: SyntaxNode): Expr {
  if (node.name === 'Range') return withRange(text, expr, node);
  if (node.name === 'Offset') return withOffset(text, expr, node);
  return node.name === 'At' ? withAt(text, expr, node) : withExtension(text, expr, node);
}
