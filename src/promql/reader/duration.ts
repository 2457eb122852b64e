import type { SyntaxNode } from '@lezer/common';
import { MAX_DURATION, SECOND } from '../../model/time/duration';
import type { DurationExpr, DurationOperator } from '../ast';
import { checkDepth, groupByPrecedence } from '../precedence';
import { invalid, requiredChild, spanOf, textOf } from '../syntax';
import { readNumber } from './literals';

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

export function readDuration(text: string, node: SyntaxNode): DurationExpr {
  const duration = readTerms(text, node);
  checkDepth(duration, termsOf);
  return duration;
}
