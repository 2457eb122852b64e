import { grownLength, type Budget } from '../budget';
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
    return (this.offsets.size * this.steps) / 2;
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
    this.budget.hold(this.steps / 2);
    if (offset + this.steps > this.cells.length) {
      const old = this.cells;
      this.cells = new Int32Array(grownLength(old.length, this.steps));
      this.cells.set(old);
    }
    return offset;
  }
}
