import { HASH_MASK, hashText, mixHash } from '../model/labels/hash';
import { compareLabels, type Labels } from '../model/labels/labels';
import { pastLimit } from './errors';
import { MAX_SERIES } from './limits';

/** Numbers the series of all files in one load. */
export class SeriesTable {
  readonly labels: Labels[] = [];
  /** Open addressing: a series whose hash is taken has the next free one. */
  private readonly ids = new Map<number, number>();
  private readonly room: number;
  /** The labels that were hashed last, with the hash of each string: the next mostly have the same. */
  private latest: Labels = [];
  private readonly latestHashes: number[] = [];

  constructor(room = MAX_SERIES) {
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
      hash = mixHash(hash, latestHashes[i]);
    }
    this.latest = labels;
    for (let slot = hash & HASH_MASK; ; slot = (slot + 1) & HASH_MASK) {
      const id = this.ids.get(slot);
      if (id === undefined || compareLabels(this.labels[id], labels) === 0) return slot;
    }
  }
}
