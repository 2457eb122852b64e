import {
  addHistograms,
  divideHistogram,
  scaleHistogram,
  subtractHistograms,
  withoutEmptyBuckets,
  withResetHint,
} from '../../model/histogram/arithmetic';
import { sameHistogram } from '../../model/histogram/equality';
import type { NativeHistogram } from '../../model/histogram/histogram';
import { areCompatible, haveDifferentBounds } from '../../model/histogram/layout';
import { trimHistogram } from '../../model/histogram/trim';
import { power } from '../../model/math/power';
import type { Annotation } from '../../model/results';
import type { Binary, BinaryOperator, ComparisonOperator } from '../../promql/ast';
import { isComparison } from '../../promql/operators';
import type { SampleValue } from '../../store/storage';
import { ANNOTATIONS, type Annotations } from '../annotations';
import type { Context } from '../context';
import { mapRows, type Histograms, type Row, type Vector } from '../vectors/vector';

export function arithmetic(op: BinaryOperator, left: number, right: number): number {
  switch (op) {
    case '/':
      return left / right;
    case '*':
      return left * right;
    case '-':
      return left - right;
    case '+':
      return left + right;
    case '%':
      return left % right;
    case '^':
      return power(left, right);
    default:
      return Math.atan2(left, right);
  }
}

export function holds(op: ComparisonOperator, left: number, right: number): boolean {
  switch (op) {
    case '>':
      return left > right;
    case '<':
      return left < right;
    case '==':
      return left === right;
    case '!=':
      return left !== right;
    case '>=':
      return left >= right;
    case '<=':
      return left <= right;
  }
}

/** One side of an operator: a series whose value at a step is `values[offset + step]`. */
export interface Operand {
  readonly values: Float64Array;
  readonly offset: number;
  readonly histograms: Histograms | undefined;
}

export function operandOf(values: Float64Array, offset = 0, histograms?: Histograms): Operand {
  return { values, offset, histograms };
}

/** An arithmetic or comparison operator, applied to one pair of series at a time. */
export class PairOperator {
  private readonly node: Binary;
  /** As in Prometheus, an operator gives one annotation a step: its last. */
  private readonly annotationByStep = new Map<number, Annotation>();
  /** A filter keeps the vector's value, which is the right one in `1 < x`. */
  private readonly keepsRight: boolean;

  constructor(node: Binary, keepsRight = false) {
    this.node = node;
    this.keepsRight = keepsRight;
  }

  /**
   * Writes the steps that are `paired` to `out`, which may be an operand's own row. A pair that the operator is not
   * defined for is taken out of `paired`; one that a comparison filters away stays in it.
   */
  apply(left: Operand, right: Operand, paired: Uint8Array, out: Row, from: number, to: number): void {
    const { op } = this.node;
    const plain = !left.histograms && !right.histograms && !out.histograms && op !== '</' && op !== '>/';
    if (plain) return this.applyToFloats(left, right, paired, out, from, to);
    for (let step = from; step < to; step++) {
      const a = left.histograms?.[step] ?? left.values[left.offset + step];
      const b = right.histograms?.[step] ?? right.values[right.offset + step];
      const result = paired[step] === 0 ? undefined : this.combine(a, b, step);
      if (result === undefined) paired[step] = 0;
      if (typeof result !== 'boolean') out.set(step, result);
      else if (this.node.returnsBool) out.set(step, Number(result));
      else out.set(step, result ? (this.keepsRight ? b : a) : undefined);
    }
  }

  /** Call once every pair has been applied. */
  finish(annotations: Annotations): void {
    for (const annotation of this.annotationByStep.values()) annotations.add(annotation, this.node);
  }

  private applyToFloats(
    left: Operand,
    right: Operand,
    paired: Uint8Array,
    out: Row,
    from: number,
    to: number,
  ) {
    const { op, returnsBool } = this.node;
    const { values: lefts, offset: leftAt } = left;
    const { values: rights, offset: rightAt } = right;
    const { present, values } = out;
    if (!isComparison(op)) {
      if (present !== paired) for (let step = from; step < to; step++) present[step] = paired[step];
      // Joins mostly multiply, and choosing the operator at every step would take longer than that.
      if (op === '*')
        for (let step = from; step < to; step++) values[step] = lefts[leftAt + step] * rights[rightAt + step];
      else
        for (let step = from; step < to; step++)
          values[step] = arithmetic(op, lefts[leftAt + step], rights[rightAt + step]);
      return;
    }
    for (let step = from; step < to; step++) {
      const a = lefts[leftAt + step];
      const b = rights[rightAt + step];
      const verdict = holds(op, a, b) ? 1 : 0;
      present[step] = returnsBool ? paired[step] : paired[step] & verdict;
      values[step] = returnsBool ? verdict : this.keepsRight ? b : a;
    }
  }

  /** A value, a comparison's verdict, or `undefined` with an annotation. */
  private combine(a: SampleValue, b: SampleValue, step: number): SampleValue | boolean | undefined {
    const { op } = this.node;
    const trims = op === '</' || op === '>/';
    if (typeof a === 'number') {
      if (typeof b === 'number' && !trims) return isComparison(op) ? holds(op, a, b) : arithmetic(op, a, b);
      if (typeof b !== 'number' && op === '*') return withoutEmptyBuckets(scaleHistogram(b, a));
    } else if (typeof b === 'number') {
      if (op === '*') return withoutEmptyBuckets(scaleHistogram(a, b));
      if (op === '/') return withoutEmptyBuckets(divideHistogram(a, b));
      if (trims) return trimHistogram(a, b, op === '</');
    } else {
      if (op === '+' || op === '-') return this.addOrSubtract(a, b, op, step);
      if (op === '==' || op === '!=') return sameHistogram(a, b) === (op === '==');
    }
    const [leftKind, rightKind] = [a, b].map((value) => (typeof value === 'number' ? 'float' : 'histogram'));
    return this.refuse(ANNOTATIONS.incompatibleKinds(leftKind, op, rightKind), step);
  }

  private addOrSubtract(
    a: NativeHistogram,
    b: NativeHistogram,
    op: '+' | '-',
    step: number,
  ): NativeHistogram | undefined {
    const operation = op === '+' ? 'addition' : 'subtraction';
    const hints = [a.resetHint, b.resetHint];
    if (!areCompatible(a, b)) return this.refuse(ANNOTATIONS.incompatibleLayouts(op), step);
    if (hints.includes('reset') && hints.includes('not_reset'))
      return this.refuse(ANNOTATIONS.conflictingResets(operation), step);
    if (haveDifferentBounds(a, b)) this.annotationByStep.set(step, ANNOTATIONS.boundsReconciled(operation));
    return withoutEmptyBuckets(
      op === '+' ? addHistograms(a, b) : withResetHint(subtractHistograms(a, b), 'gauge'),
    );
  }

  private refuse(annotation: Annotation, step: number): undefined {
    this.annotationByStep.set(step, annotation);
    return undefined;
  }
}

/** Applies an operator to each row as it is read. `partnerOf` may take steps out of the row first. */
export function applyToRows(
  operator: PairOperator,
  vector: Vector,
  partnerOf: (row: Row, index: number, from: number, to: number) => Operand,
  partnerFirst: boolean,
  context: Context,
): Vector {
  return mapRows(vector, context, (row, index, from, to) => {
    const other = partnerOf(row, index, from, to);
    const own = operandOf(row.values, 0, row.histograms);
    operator.apply(partnerFirst ? other : own, partnerFirst ? own : other, row.present, row, from, to);
    if (index === vector.series.length - 1 && to === row.present.length) operator.finish(context.annotations);
  });
}
