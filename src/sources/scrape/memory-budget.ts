import type { NativeHistogram } from '../../model/histogram/histogram';
import type { Labels } from '../../model/labels/labels';

// What things take in a store, in bytes, on the high side.
export const FLOAT_BYTES = 18;
export const START_TIME_BYTES = 12;
export const MARKER_BYTES = 250;

export function labelBytes(labels: Labels): number {
  return labels.reduce((sum, text) => sum + 40 + text.length, 100);
}

export function seriesBytes(labels: Labels): number {
  return 600 + labelBytes(labels);
}

export function histogramBytes({ positive, negative }: NativeHistogram): number {
  return 320 + 12 * (positive.counts.length + negative.counts.length);
}

/** Dropping copies every series, so it is done seldom and frees this share of the budget at once. */
const SHARE_TO_FREE = 0.1;

/** Keeps count of a recording's memory, a scrape at a time. */
export class MemoryBudget {
  readonly maxBytes: number;
  /** What the series take apart from their samples. */
  seriesBytes = 0;
  private sampleBytes = 0;
  private scrapes: { time: number; bytes: number }[] = [];

  constructor(maxBytes: number) {
    this.maxBytes = maxBytes;
  }

  get bytes(): number {
    return this.seriesBytes + this.sampleBytes;
  }

  addScrape(time: number, bytes: number): void {
    this.scrapes.push({ time, bytes });
    this.sampleBytes += bytes;
  }

  /** When over budget, stops counting the oldest scrapes and gives the time of the first one kept. The last always is. */
  evictOldest(): number | undefined {
    if (this.bytes <= this.maxBytes || this.scrapes.length < 2) return undefined;
    const count = Math.ceil(this.scrapes.length * SHARE_TO_FREE);
    for (const { bytes } of this.scrapes.splice(0, count)) this.sampleBytes -= bytes;
    return this.scrapes[0].time;
  }
}
