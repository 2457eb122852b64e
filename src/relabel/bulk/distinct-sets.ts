import { compareLabels, type Labels } from '../../model/labels/labels';
import { addMember, type Group } from './report';

export interface Duplicate extends Group {
  readonly labels: Labels;
}

interface Seen {
  readonly labels: Labels;
  readonly first: number;
  /** Another set with the same hash. */
  readonly next: Seen | undefined;
  duplicate?: Duplicate;
}

/** FNV-1a over the values, cut to a small integer. A joined string as the key took a fifth of a run. */
function hashLabels(labels: Labels): number {
  let hash = 0x811c9dc5;
  for (let i = 1; i < labels.length; i += 2) {
    const value = labels[i];
    const name = labels[i - 1];
    hash = Math.imul(hash ^ (name.length << 16) ^ name.charCodeAt(name.length - 1), 0x01000193);
    for (let at = 0; at < value.length; at++) hash = Math.imul(hash ^ value.charCodeAt(at), 0x01000193);
  }
  return hash >> 2;
}

/** Tells label sets apart, and gathers the inputs that share one. */
export class DistinctSets {
  size = 0;
  /** The sets that came more than once. */
  readonly repeated: Duplicate[] = [];
  private readonly byHash = new Map<number, Seen>();

  /** Says whether the set is new. */
  add(labels: Labels, index: number): boolean {
    const hash = hashLabels(labels);
    const next = this.byHash.get(hash);
    let seen = next;
    while (seen && compareLabels(seen.labels, labels) !== 0) seen = seen.next;
    if (!seen) {
      this.byHash.set(hash, { labels, first: index, next });
      this.size++;
      return true;
    }
    if (!seen.duplicate) this.repeated.push((seen.duplicate = { labels, count: 1, members: [seen.first] }));
    addMember(seen.duplicate, index);
    return false;
  }
}
