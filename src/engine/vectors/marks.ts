import type { Budget } from '../budget';
import type { Context } from '../context';

/** A whole number for each key and step, 0 at first: who has claimed that step, say. */
export class Marks<Key> {
  /** Replaced as it grows, so read it after `offsetOf`. */
  cells = new Int32Array(0);
  private readonly offsets = new Map<Key, number>();
  private readonly steps: number;
  private readonly budget: Budget;

  constructor({ budget, timeline }: Context) {
    this.steps = timeline.count;
    this.budget = budget;
  }

  /** What it holds of the budget. */
  get points(): number {
    return this.cells.length / 2;
  }

  /** Where a key's cells start, if it has any. */
  find(key: Key): number | undefined {
    return this.offsets.get(key);
  }

  /** Where a key's cells start. They are added if need be. */
  offsetOf(key: Key): number {
    let offset = this.offsets.get(key);
    if (offset !== undefined) return offset;
    this.offsets.set(key, (offset = this.offsets.size * this.steps));
    if (offset === this.cells.length) {
      const old = this.cells;
      const length = Math.max(2 * old.length, this.steps);
      this.budget.hold((length - old.length) / 2);
      this.cells = new Int32Array(length);
      this.cells.set(old);
    }
    return offset;
  }
}
