import { compensated, roundingError } from '../compensated';
import { NO_BUCKETS, type BucketCounts, type NativeHistogram, type ResetHint } from './histogram';
import { coarserIndex, commonLayout, sameLayout, type Layout } from './layout';

/** Compensated running totals, kept by ascending index. */
class Totals {
  indexes: number[] = [];
  sums: number[] = [];
  errors: number[] = [];

  /** Adds buckets for as long as they are the very ones that it has, which is usual. Returns how many. */
  addAligned(buckets: readonly number[], counts: readonly number[], weight: number): number {
    const { indexes, sums, errors } = this;
    const length = Math.min(indexes.length, buckets.length);
    let at = 0;
    for (; at < length && indexes[at] === buckets[at]; at++) {
      const known = sums[at];
      const term = counts[at] * weight;
      sums[at] = known + term;
      errors[at] += roundingError(known, term, known + term);
    }
    return at;
  }

  private addAt(at: number, term: number): void {
    const { sums, errors } = this;
    const sum = sums[at] + term;
    errors[at] += roundingError(sums[at], term, sum);
    sums[at] = sum;
  }

  /** Looks for the index from position `from` on, and returns where it is. */
  add(index: number, term: number, from = 0): number {
    const { indexes, sums, errors } = this;
    let at = from;
    while (at < indexes.length && indexes[at] < index) at++;
    if (at < indexes.length && indexes[at] === index) this.addAt(at, term);
    else if (at === indexes.length) {
      indexes.push(index);
      sums.push(term);
      errors.push(0);
    } else {
      indexes.splice(at, 0, index);
      sums.splice(at, 0, term);
      errors.splice(at, 0, 0);
    }
    return at;
  }
}

const COUNT = 0;
const SUM = 1;
const ZERO_COUNT = 2;

export function combinedHint(a: ResetHint, b: ResetHint): ResetHint {
  if (a === b) return a;
  return a === 'gauge' || b === 'gauge' ? 'gauge' : 'unknown';
}

/** A compensated sum of compatible histograms. Its layout coarsens as far as its terms need. */
export class HistogramSum {
  layout: Layout;
  private hint: ResetHint;
  private overall = new Totals();
  private positive = new Totals();
  private negative = new Totals();

  /** `layout` may be coarser than the first term's. */
  constructor(first: NativeHistogram, layout: Layout = first) {
    this.layout = layout;
    this.hint = first.resetHint;
    this.absorb(first, 1);
  }

  add(term: NativeHistogram, weight = 1): this {
    if (!sameLayout(this.layout, term)) {
      const layout = commonLayout(this.total(), term);
      if (!sameLayout(this.layout, layout)) this.rebuild(layout, 1);
    }
    this.hint = combinedHint(this.hint, term.resetHint);
    this.absorb(term, weight);
    return this;
  }

  scale(factor: number): void {
    this.rebuild(this.layout, factor);
  }

  total(): NativeHistogram {
    return this.snapshot(compensated);
  }

  private rebuild(layout: Layout, factor: number): void {
    const parts = [this.snapshot((sum) => sum), this.snapshot((_, error) => compensated(0, error))];
    this.layout = layout;
    this.overall = new Totals();
    this.positive = new Totals();
    this.negative = new Totals();
    for (const part of parts) this.absorb(part, factor);
  }

  private snapshot(read: (sum: number, error: number) => number): NativeHistogram {
    const values = ({ sums, errors }: Totals) => sums.map((sum, i) => read(sum, errors[i]));
    const side = (totals: Totals): BucketCounts =>
      totals.indexes.length === 0 ? NO_BUCKETS : { indexes: totals.indexes.slice(), counts: values(totals) };
    const overall = values(this.overall);
    return {
      schema: this.layout.schema,
      count: overall[COUNT],
      sum: overall[SUM],
      zeroThreshold: this.layout.zeroThreshold,
      zeroCount: overall[ZERO_COUNT],
      positive: side(this.positive),
      negative: side(this.negative),
      customValues: this.layout.customValues,
      resetHint: this.hint,
    };
  }

  private absorb(term: NativeHistogram, weight: number): void {
    this.overall.add(COUNT, term.count * weight, COUNT);
    this.overall.add(SUM, term.sum * weight, SUM);
    this.overall.add(ZERO_COUNT, term.zeroCount * weight, ZERO_COUNT);
    const finer = sameLayout(term, this.layout) ? undefined : term;
    this.absorbSide(this.positive, term.positive, weight, finer);
    this.absorbSide(this.negative, term.negative, weight, finer);
  }

  private absorbSide(
    totals: Totals,
    { indexes, counts }: BucketCounts,
    weight: number,
    finer?: Layout,
  ): void {
    let i = finer ? 0 : totals.addAligned(indexes, counts, weight);
    for (let at = i; i < indexes.length; i++) {
      const index = finer ? coarserIndex(indexes[i], finer, this.layout) : indexes[i];
      if (index === undefined) this.overall.add(ZERO_COUNT, counts[i] * weight);
      else at = totals.add(index, counts[i] * weight, at);
    }
  }
}
