import { pacedSort } from '../../model/pacer';
import { compareValues } from '../functions/sort';
import { Table } from '../vectors/table';
import { visitRows, type Row } from '../vectors/vector';
import { floatsOf, type Aggregator, type Grouped } from './groups';
import { checkedK } from './limit';

/** A heap for each group and step, all in flat arrays, with the worst of the k best so far at its root. */
class Leaders {
  /** Values times the sign, so that higher is always better. */
  readonly scores: Float64Array;
  readonly series: Int32Array;
  /** By group and step. */
  readonly sizes: Int32Array;
  /** By group and step: a score must exceed this to be worth a look. NaN while anything is. */
  private readonly bars: Float64Array;
  private readonly capacities: number[];
  private readonly starts: number[] = [];
  private readonly steps: number;

  constructor({ members, context }: Grouped, largestK: number) {
    const { budget, timeline } = context;
    this.steps = timeline.count;
    this.capacities = members.map(({ length }) => Math.min(length, largestK));
    let slots = 0;
    for (const capacity of this.capacities) {
      this.starts.push(slots);
      slots += capacity * this.steps;
    }
    this.scores = budget.floats(slots);
    this.series = budget.integers(slots);
    this.sizes = budget.integers(members.length * this.steps);
    this.bars = budget.floats(members.length * this.steps).fill(NaN);
  }

  rootOf(group: number, step: number): number {
    return this.starts[group] + step * this.capacities[group];
  }

  offerRow(group: number, index: number, row: Row, sign: number, ks: Float64Array, from: number, to: number) {
    const { bars, sizes, scores } = this;
    const { values } = row;
    for (let step = from, cell = group * this.steps + from; step < to; step++, cell++) {
      const score = sign * values[step];
      if (score <= bars[cell] || row.present[step] === 0 || ks[step] < 1) continue;
      const root = this.rootOf(group, step);
      if (sizes[cell] + 1 <= ks[step]) this.rise(root, sizes[cell]++, score, index);
      else if (!Number.isNaN(score)) this.sink(root, sizes[cell], score, index);
      if (sizes[cell] + 1 > ks[step]) bars[cell] = scores[root];
    }
  }

  private rise(root: number, from: number, score: number, index: number): void {
    let at = from;
    for (; at > 0 && isWorse(score, this.scores[root + ((at - 1) >> 1)]); at = (at - 1) >> 1) {
      this.move(root + ((at - 1) >> 1), root + at);
    }
    this.scores[root + at] = score;
    this.series[root + at] = index;
  }

  /** Replaces the root. */
  private sink(root: number, size: number, score: number, index: number): void {
    const { scores } = this;
    let at = 0;
    for (let child = 1; child < size; at = child, child = 2 * at + 1) {
      if (child + 1 < size && isWorse(scores[root + child + 1], scores[root + child])) child++;
      if (!isWorse(scores[root + child], score)) break;
      this.move(root + child, root + at);
    }
    scores[root + at] = score;
    this.series[root + at] = index;
  }

  private move(from: number, to: number): void {
    this.scores[to] = this.scores[from];
    this.series[to] = this.series[from];
  }
}

function isWorse(score: number, other: number): boolean {
  return score < other || Number.isNaN(score);
}

/** `topk` for `sign` 1 and `bottomk` for -1. At a single step, each group comes out best first. */
export function rankedK(sign: 1 | -1): Aggregator {
  return async (grouped) => {
    const { input, param, groupOf, members, context } = grouped;
    const largestK = checkedK(grouped);
    const leaders = new Leaders(grouped, largestK);
    await visitRows(largestK === 0 ? input : floatsOf(grouped), context, (row, index, from, to) =>
      leaders.offerRow(groupOf[index], index, row, sign, param, from, to),
    );
    const { scores, series, sizes } = leaders;
    const output = new Table(context, 0);
    const outIndexes = new Int32Array(input.series.length).fill(-1);
    const place = (slot: number, step: number) => {
      if (outIndexes[series[slot]] < 0) outIndexes[series[slot]] = output.add(input.series[series[slot]]);
      output.setFloat(outIndexes[series[slot]], step, sign * scores[slot]);
    };
    for (let group = 0; group < members.length; group++) {
      for (let step = 0; step < output.steps; step++) {
        const [root, size] = [leaders.rootOf(group, step), sizes[group * output.steps + step]];
        if (output.steps > 1) for (let slot = root; slot < root + size; slot++) place(slot, step);
        else {
          const slots = Array.from({ length: size }, (_, i) => root + i);
          const ranked = await pacedSort(slots, context.pacer, (a, b) =>
            compareValues(scores[a], scores[b], -1),
          );
          for (const slot of ranked) place(slot, step);
        }
        if (context.pacer.due(size + 1)) await context.pacer.pause();
      }
    }
    return output;
  };
}
