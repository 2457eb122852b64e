import { divideHistogram } from '../model/histogram/arithmetic';
import type { NativeHistogram } from '../model/histogram/histogram';
import { areCompatible, haveDifferentBounds } from '../model/histogram/layout';
import { HistogramSum } from '../model/histogram/sum';
import { OVERFLOW_SCALE } from '../model/math/compensated';
import type { Span } from '../model/text/span';
import { ANNOTATIONS, type Annotations } from './annotations';

function nearsOverflow({ count, sum, zeroCount, positive, negative }: NativeHistogram): boolean {
  const huge = (value: number) => Math.abs(value) > Number.MAX_VALUE * OVERFLOW_SCALE;
  return (
    huge(count) || huge(sum) || huge(zeroCount) || positive.counts.some(huge) || negative.counts.some(huge)
  );
}

/** The sum or the mean of some histograms, across series or across time, with what there is to say about it. */
export class HistogramTotal {
  private readonly isMean: boolean;
  private readonly sum: HistogramSum;
  private count = 1;
  private factor = 1;
  private sawReset = false;
  private sawNoReset = false;
  private reconciled = false;
  /** The metric that brought the other kind of buckets. */
  private clash: string | undefined = undefined;

  constructor(first: NativeHistogram, isMean: boolean) {
    this.isMean = isMean;
    this.sum = new HistogramSum(first);
    this.observe(first);
  }

  add(histogram: NativeHistogram, metric: string): void {
    const { sum } = this;
    if (!areCompatible(sum.layout, histogram)) this.clash ??= metric;
    if (this.clash !== undefined) return;
    this.reconciled ||= haveDifferentBounds(sum.layout, histogram);
    this.observe(histogram);
    sum.add(histogram, this.factor);
    this.count++;
  }

  finish(annotations: Annotations, span: Span): NativeHistogram | undefined {
    if (this.clash !== undefined) {
      annotations.add(ANNOTATIONS.mixedSchemas(this.clash), span);
      return undefined;
    }
    if (this.sawReset && this.sawNoReset) annotations.add(ANNOTATIONS.conflictingResets('aggregation'), span);
    if (this.reconciled) annotations.add(ANNOTATIONS.boundsReconciled('aggregation'), span);
    return this.isMean ? divideHistogram(this.sum.total(), this.count * this.factor) : this.sum.total();
  }

  private observe(histogram: NativeHistogram): void {
    this.sawReset ||= histogram.resetHint === 'reset';
    this.sawNoReset ||= histogram.resetHint === 'not_reset';
    if (this.isMean && this.factor === 1 && nearsOverflow(histogram))
      this.sum.scale((this.factor = OVERFLOW_SCALE));
  }
}
