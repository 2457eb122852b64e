import { pacedMap, type Pacer } from '../pacer';
import { hashText, mixHash } from './hash';
import { getLabel, type Labels } from './labels';

export interface LabelCardinality {
  /** How many values it has, not counting its absence. */
  readonly values: number;
  /** How many different series there would be without it. */
  readonly seriesWithout: number;
}

/** How many of the series have each value of a label. Those without it are under the empty name. */
export async function countValuesIn(series: readonly Labels[], label: string, pacer: Pacer) {
  const counts = new Map<string, number>();
  await pacedMap(series, pacer, (labels) => {
    const value = getLabel(labels, label);
    counts.set(value, (counts.get(value) ?? 0) + 1);
  });
  return Array.from(counts, ([name, count]) => ({ name, count }));
}

function hashWithout(labels: Labels, dropped: string): number {
  let hash = 0;
  for (let i = 0; i < labels.length; i++) {
    if (labels[i & ~1] !== dropped) hash = mixHash(hash, hashText(labels[i]));
  }
  return hash;
}

function sameWithout(a: Labels, b: Labels, dropped: string): boolean {
  for (let i = 0, j = 0; i < a.length || j < b.length; i += 2, j += 2) {
    if (a[i] === dropped) i += 2;
    if (b[j] === dropped) j += 2;
    if (a[i] !== b[j] || a[i + 1] !== b[j + 1]) return false;
  }
  return true;
}

/** Uses a hash table of its own, since a set of keys would build a string for each series. */
export async function labelCardinalityIn(
  series: readonly Labels[],
  label: string,
  pacer: Pacer,
): Promise<LabelCardinality> {
  const slots = new Int32Array(2 * series.length + 1).fill(-1);
  const values = new Set<string>();
  let seriesWithout = 0;
  await pacedMap(series, pacer, (labels, i) => {
    values.add(getLabel(labels, label));
    let slot = (hashWithout(labels, label) >>> 1) % slots.length;
    while (slots[slot] >= 0 && !sameWithout(series[slots[slot]], labels, label))
      slot = (slot + 1) % slots.length;
    if (slots[slot] < 0) seriesWithout++;
    slots[slot] = i;
  });
  values.delete('');
  return { values: values.size, seriesWithout };
}
