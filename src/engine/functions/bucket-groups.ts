import type { ClassicBuckets } from '../../model/histogram/classic';
import { getLabel, labelsKey, metricName, withLabel, type Labels } from '../../model/labels/labels';
import { pacedMap } from '../../model/pacer';
import { parseFloatText } from '../../model/text/numbers';
import type { Span } from '../../model/text/span';
import type { Context } from '../context';
import { ANNOTATIONS } from '../annotations';
import type { Table } from '../vectors/table';

/** The series that make up one histogram: classic buckets by ascending bound, a native series, or by mistake both. */
export interface BucketGroup {
  readonly labels: Labels;
  readonly classic: { readonly bound: number; readonly index: number }[];
  native?: number;
}

/** Prometheus has dropped the name by the time it writes these annotations, unless name removal is delayed. */
export function nameInAnnotations(labels: Labels, { options }: Context): string {
  return options.delayedNameRemoval ? metricName(labels) : '';
}

function hasFloats(table: Table, index: number): boolean {
  const histograms = table.histograms[index];
  if (!histograms) return table.hasValues(index);
  return histograms.some((histogram, step) => !histogram && table.present[index * table.steps + step] !== 0);
}

export async function groupBuckets(table: Table, span: Span, context: Context): Promise<BucketGroup[]> {
  const groups = new Map<string, BucketGroup>();
  const groupOf = (labels: Labels) => {
    const key = labelsKey(labels);
    let group = groups.get(key);
    if (!group) groups.set(key, (group = { labels, classic: [], native: undefined }));
    return group;
  };
  await pacedMap(table.series, context.pacer, ({ labels }, index) => {
    if (table.histograms[index]) groupOf(labels).native = index;
    if (!hasFloats(table, index)) return;
    const bound = parseFloatText(getLabel(labels, 'le'));
    if (bound !== undefined) groupOf(withLabel(labels, 'le', '')).classic.push({ bound, index });
    else
      context.annotations.add(
        ANNOTATIONS.badBucketLabel(getLabel(labels, 'le'), nameInAnnotations(labels, context)),
        span,
      );
  });
  return pacedMap([...groups.values()], context.pacer, (group) => {
    group.classic.sort((a, b) => a.bound - b.bound || 0);
    return group;
  });
}

/** The classic buckets that a group has at one step. It is reused from step to step. */
export class StepBuckets implements ClassicBuckets {
  readonly bounds: number[] = [];
  readonly counts: number[] = [];

  /** Says whether there are any. Counts at one bound, such as `1` and `1.0`, are added. */
  load({ present, values, histograms, steps }: Table, { classic }: BucketGroup, step: number): boolean {
    const { bounds, counts } = this;
    let size = 0;
    for (const { bound, index } of classic) {
      const cell = index * steps + step;
      if (present[cell] === 0 || histograms[index]?.[step]) continue;
      if (size > 0 && bounds[size - 1] === bound) counts[size - 1] += values[cell];
      else {
        bounds[size] = bound;
        counts[size++] = values[cell];
      }
    }
    if (size > 0 && size < bounds.length) bounds.length = counts.length = size;
    return size > 0;
  }
}
