import { invalidQuantileValue, isValidQuantile } from '../model/histogram/quantile';

/** With more changes than this, sorting afresh is quicker than moving values along. */
const MAX_CHANGES_TO_SLIDE = 64;

/** A stretch of some values, kept in order as the stretch slides forward. NaN is lowest, as in Prometheus. */
export class SortedValues {
  /** The first `length` hold the values other than NaN, ascending. */
  private sorted = new Float64Array(32);
  private length = 0;
  private nans = 0;
  private first = 0;
  private end = 0;

  /** Forgets the stretch, so that the next may be of other values. */
  clear(): void {
    this.length = this.nans = this.first = this.end = 0;
  }

  /** Neither index may move back. */
  slideTo(values: Float64Array, first: number, end: number): void {
    if (end - first > this.sorted.length) {
      const grown = new Float64Array(2 * (end - first));
      grown.set(this.sorted);
      this.sorted = grown;
    }
    if (first >= this.end) {
      this.clear();
      this.first = this.end = first;
    }
    let [leaving, entering] = [this.first, this.end];
    this.first = first;
    this.end = end;
    if (first - leaving + end - entering > MAX_CHANGES_TO_SLIDE) return this.sortAfresh(values);
    for (; leaving < first && entering < end; leaving++, entering++)
      this.replace(values[leaving], values[entering]);
    for (; leaving < first; leaving++) this.remove(values[leaving]);
    for (; entering < end; entering++) this.insert(values[entering]);
  }

  /** Interpolated between the two nearest ranks. There must be a value. */
  quantile(quantile: number): number {
    if (!isValidQuantile(quantile)) return invalidQuantileValue(quantile);
    const rank = quantile * (this.length + this.nans - 1);
    const share = rank - Math.floor(rank);
    const lower = Math.floor(rank) - this.nans;
    if (lower < 0) return NaN;
    return this.sorted[lower] * (1 - share) + this.sorted[Math.min(lower + 1, this.length - 1)] * share;
  }

  private sortAfresh(values: Float64Array): void {
    const stretch = this.sorted.subarray(0, this.end - this.first);
    stretch.set(values.subarray(this.first, this.end));
    stretch.sort();
    this.length = stretch.length;
    while (this.length > 0 && Number.isNaN(stretch[this.length - 1])) this.length--;
    this.nans = stretch.length - this.length;
  }

  private indexOf(value: number): number {
    let low = 0;
    for (let size = this.length; size > 1; size -= size >> 1) {
      if (this.sorted[low + (size >> 1)] <= value) low += size >> 1;
    }
    return low;
  }

  /** Moves a free slot to where the value belongs, and puts it there. */
  private settle(value: number, slot: number): void {
    const { sorted, length } = this;
    let at = slot;
    for (; at > 0 && sorted[at - 1] > value; at--) sorted[at] = sorted[at - 1];
    for (; at + 1 < length && sorted[at + 1] < value; at++) sorted[at] = sorted[at + 1];
    sorted[at] = value;
  }

  private replace(old: number, value: number): void {
    if (!Number.isNaN(old) && !Number.isNaN(value)) return this.settle(value, this.indexOf(old));
    this.remove(old);
    this.insert(value);
  }

  private insert(value: number): void {
    if (Number.isNaN(value)) this.nans++;
    else this.settle(value, this.length++);
  }

  private remove(value: number): void {
    if (Number.isNaN(value)) this.nans--;
    else {
      const at = this.indexOf(value);
      this.sorted.copyWithin(at, at + 1, this.length--);
    }
  }
}
