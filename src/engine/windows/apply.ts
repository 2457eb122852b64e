import type { Span } from '../../model/text/span';
import type { Context, Scalar } from '../context';
import { ANNOTATIONS } from '../annotations';
import type { RangeVector } from '../selectors/ranges';
import { WORK_PER_HISTOGRAM, WORK_PER_STRETCH, type Row, type Vector } from '../vectors/vector';
import { Windows, type KernelsByKind, type WindowFunction } from './windows';

/** A series' windows twice over: with only its floats, and with only its histograms. */
interface Split {
  readonly floats: Windows;
  readonly histograms: Windows;
}

/** Runs a range function on one series after another, keeping floats and histograms apart where it needs that. */
class WindowRunner {
  readonly all: Windows;
  private readonly definition: WindowFunction;
  /** Made on meeting a series that has both kinds. */
  private split: Split | undefined;
  private kinds: 'floats' | 'histograms' | 'both' = 'floats';

  constructor(all: Windows, definition: WindowFunction) {
    this.all = all;
    this.definition = definition;
  }

  /** Call once a series is loaded. */
  sortKinds(): void {
    const { all } = this;
    this.kinds = all.histograms ? 'histograms' : 'floats';
    if (!all.histograms || 'any' in this.definition) return;
    const gap = all.histograms.indexOf(undefined, all.first[0]);
    if (gap < 0 || gap >= all.end[all.end.length - 1]) return;
    this.kinds = 'both';
    this.split ??= { floats: new Windows(all.call), histograms: new Windows(all.call) };
    this.split.floats.loadKind(all, 'floats');
    this.split.histograms.loadKind(all, 'histograms');
  }

  /** How many steps from this one make a stretch of work. */
  stretchEnd(from: number): number {
    const { all } = this;
    const steps = all.first.length;
    const cost = this.kinds === 'floats' ? 1 : WORK_PER_HISTOGRAM;
    const reached = all.end[steps - 1] - all.first[0];
    if (this.definition.slides || (reached + 1) * steps * cost <= 2 * WORK_PER_STRETCH) {
      return Math.min(steps, from + WORK_PER_STRETCH / cost);
    }
    let to = from;
    for (let work = 0; to < steps && work < WORK_PER_STRETCH; to++) work += (all.size(to) + 1) * cost;
    return to;
  }

  run(row: Row, from: number, to: number): void {
    const { all, definition, kinds, split } = this;
    if ('any' in definition) definition.any(all, row, from, to);
    else if (kinds !== 'both' || !split)
      definition[kinds === 'floats' ? kinds : 'histograms']?.(all, row, from, to);
    else this.runApart(definition, split, row, from, to);
  }

  private runApart(
    kernels: KernelsByKind,
    { floats, histograms }: Split,
    row: Row,
    from: number,
    to: number,
  ): void {
    let start = from;
    const runUpTo = (end: number) => {
      if (start === end) return;
      kernels.floats(floats, row, start, end);
      kernels.histograms?.(histograms, row, start, end);
    };
    for (let step = from; step < to; step++) {
      if (floats.size(step) === 0 || histograms.size(step) === 0) continue;
      floats.annotate(
        (kernels.histograms ? ANNOTATIONS.mixedKinds : ANNOTATIONS.ignoredInRange)(floats.metric),
      );
      if (!kernels.histograms) continue;
      runUpTo(step);
      start = step + 1;
    }
    runUpTo(to);
  }
}

function samplesTouched({ series, shape, sampleCount }: RangeVector, { slides }: WindowFunction): number {
  const { ends, before, after } = shape;
  const windowsPerSample = slides ? 1 : Math.min(ends.count, Math.ceil((before + after) / ends.step) || 1);
  return series.length * ends.count + sampleCount * windowsPerSample;
}

/** A range function's values, under the labels of its input. */
export function applyWindows(
  definition: WindowFunction,
  ranges: RangeVector,
  params: readonly Scalar[],
  span: Span,
  context: Context,
): Vector {
  const { series, shape } = ranges;
  context.budget.touch(samplesTouched(ranges, definition), span);
  const windows = new Windows({ shape, params, span, context });
  const runner = new WindowRunner(windows, definition);
  let next: number | undefined;
  return {
    series,
    read(index, row) {
      if (next === undefined) {
        const samples = ranges.read(index);
        if (samples instanceof Promise) return samples;
        windows.load(series[index].labels, samples);
        runner.sortKinds();
        row.reset();
      }
      for (next ??= 0; next < shape.ends.count;) {
        const from: number = next;
        next = runner.stretchEnd(from);
        runner.run(row, from, next);
        const work =
          (next - from) * (windows.size(next - 1) + 1) + windows.end[next - 1] - windows.first[from];
        if (context.pacer.due(work)) return context.pacer.pause();
      }
      next = undefined;
      definition.review?.(windows, row);
      return undefined;
    },
  };
}
