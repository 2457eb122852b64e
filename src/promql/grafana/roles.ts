import type { SyntaxNode } from '@lezer/common';
import type { Span } from '../../model/text/span';
import { callAround, textOf } from '../syntax';

/** What a variable stands for, judging by where it is. `value` and `regex` are in a label matcher. */
export type Role =
  'value' | 'regex' | 'label' | 'matchers' | 'metric' | 'function' | 'duration' | 'number' | 'text';

export interface Placement {
  readonly role: Role;
  /** What stands in while it has no value, so that the query still runs. */
  readonly fallback: string;
}

const NUMBERS_BY_PARAMETER = new Map([
  ['quantile', '0.95'],
  ['k', '5'],
  ['ratio', '0.1'],
  ['smoothing', '0.5'],
  ['trend', '0.5'],
  ['seconds', '3600'],
]);

const METRIC: Placement = { role: 'metric', fallback: 'up' };

/** A variable alone, where either a metric or a number could be. */
function placeOperand(source: string, selector: SyntaxNode): Placement {
  const operand = selector.parent;
  if (!operand || selector.getChild('Matchers') || selector.nextSibling?.name.match(/^(Range|Offset|At)$/))
    return METRIC;
  const operator = operand.prevSibling ?? operand.nextSibling;
  if (operator?.name === 'Operator') {
    const joinsSeries = /^(and|or|unless)|\b(on|ignoring)\b/i.test(textOf(source, operator));
    const isCompared = !operand.prevSibling && /^[<>=!]/.test(textOf(source, operator));
    const isPercentage = /^\s*\/\s*100\b/.test(source.slice(operand.to));
    return joinsSeries || isCompared ? METRIC : { role: 'number', fallback: isPercentage ? '95' : '1' };
  }
  const parameter = callAround(source, operand)?.parameter;
  if (parameter?.type !== 'scalar') return METRIC;
  return { role: 'number', fallback: NUMBERS_BY_PARAMETER.get(parameter.name) ?? '1' };
}

/** Places a reference outside any string. `node` is the grammar's token there, of which it may be only a part. */
export function placeInCode(source: string, node: SyntaxNode, reference: Span, name: string): Placement {
  const whole = node.from === reference.from && node.to === reference.to;
  const { parent } = node;
  switch (node.name === 'Variable' ? parent?.name : undefined) {
    case 'DurationOperand': {
      const isFactor = /^[*/^]$/.test(parent?.prevSibling?.name ?? '');
      return whole && !isFactor ? { role: 'duration', fallback: '5m' } : { role: 'number', fallback: '5' };
    }
    case 'At':
      return { role: 'number', fallback: '${__to:date:seconds}' };
    case 'Fill':
      return { role: 'number', fallback: '0' };
    case 'Matcher':
      return { role: 'text', fallback: `"${name}"` };
    case 'FunctionName': {
      const operand = parent?.parent?.getChild('Arguments')?.getChild('Expression')?.firstChild;
      if (!whole) return { role: 'function', fallback: 'avg' };
      return { role: 'function', fallback: operand?.getChild('Range') ? 'rate' : 'sum' };
    }
    case 'LabelName':
      if (parent?.parent?.name === 'Matcher' && !parent.parent.getChild('MatchOperator')) {
        return { role: 'matchers', fallback: 'job=~".*"' };
      }
      return { role: whole ? 'label' : 'text', fallback: 'job' };
    case 'MetricName':
      if (whole && parent?.parent) return placeOperand(source, parent.parent);
      if (/[\d.]/.test(source[node.from])) return { role: 'number', fallback: '95' };
  }
  return { role: 'text', fallback: name };
}
