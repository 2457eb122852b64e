import { compareLabels, type Labels } from '../model/labels';
import { pastLimit } from './errors';
import { MOST_SERIES } from './limits';

/** Small enough for V8 to keep unboxed. */
const HASH_MASK = 2 ** 30 - 1;

function mix(hash: number, value: number): number {
  const mixed = Math.imul(hash ^ value, 0x9e3779b1);
  return mixed ^ (mixed >>> 15);
}

function hashText(text: string): number {
  let hash = text.length;
  for (let i = 0; i < text.length; i++) hash = mix(hash, text.charCodeAt(i));
  return hash;
}

/** Numbers the series of all files in one load. It goes by hashes, since a key would be larger than the labels. */
export class SeriesTable {
  readonly labels: Labels[] = [];
  /** Open addressing: a series whose hash is taken has the next free one. */
  private readonly ids = new Map<number, number>();
  private readonly room: number;
  /** The labels that were hashed last, with the hash of each string: the next mostly have the same. */
  private latest: Labels = [];
  private readonly latestHashes: number[] = [];

  constructor(room = MOST_SERIES) {
    this.room = room;
  }

  idOf(labels: Labels): number {
    const slot = this.slotOf(labels);
    let id = this.ids.get(slot);
    if (id === undefined) {
      if (this.labels.length >= this.room) throw pastLimit(this.room, 'series');
      id = this.labels.push(labels) - 1;
      this.ids.set(slot, id);
    }
    return id;
  }

  /** Forgets all but the first `count`. Those never had to step over a later one, so they are still found. */
  truncate(count: number): void {
    this.labels.length = count;
    for (const [slot, id] of this.ids) if (id >= count) this.ids.delete(slot);
  }

  private slotOf(labels: Labels): number {
    const { latest, latestHashes } = this;
    let hash = 0;
    for (let i = 0; i < labels.length; i++) {
      if (labels[i] !== latest[i]) latestHashes[i] = hashText(labels[i]);
      hash = mix(hash, latestHashes[i]);
    }
    this.latest = labels;
    for (let slot = hash & HASH_MASK; ; slot = (slot + 1) & HASH_MASK) {
      const id = this.ids.get(slot);
      if (id === undefined || compareLabels(this.labels[id], labels) === 0) return slot;
    }
  }
}
