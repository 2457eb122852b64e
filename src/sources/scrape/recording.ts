import { METRIC_NAME, type Labels } from '../../model/labels/labels';
import type { SeriesRef } from '../../model/sink';
import { SECOND } from '../../model/time/duration';
import { Store } from '../../store/store';
import { MAX_RECORDING_BYTES } from './limits';
import { MARKER_BYTES, MemoryBudget, seriesBytes } from './memory-budget';
import { ScrapeWriter } from './scrape-writer';

export interface Scrape {
  /** When it began. */
  readonly time: number;
  readonly duration: number;
  /** Absent when it failed. */
  readonly samples: Store | undefined;
}

/** The series that Prometheus adds to every scrape. */
const REPORTS: readonly { name: string; help: string; valueOf(scrape: Scrape): number }[] = [
  { name: 'up', help: '1 if the scrape worked, else 0.', valueOf: ({ samples }) => (samples ? 1 : 0) },
  {
    name: 'scrape_duration_seconds',
    help: 'How long the scrape took.',
    valueOf: ({ duration }) => duration / SECOND,
  },
  {
    name: 'scrape_samples_scraped',
    help: 'How many samples the target gave.',
    valueOf: ({ samples }) => samples?.sampleCount ?? 0,
  },
];

/** The scrapes of some targets, kept as Prometheus would keep them, within a budget of memory. */
export class Recording {
  readonly store = new Store();
  /** Whether old samples have been dropped to stay within the budget. */
  trimmed = false;
  private readonly budget: MemoryBudget;
  private readonly presentByTarget = new Map<Labels, ReadonlySet<SeriesRef>>();

  constructor(maxBytes = MAX_RECORDING_BYTES) {
    this.budget = new MemoryBudget(maxBytes);
  }

  get bytes(): number {
    return this.budget.bytes;
  }

  /** Adds a scrape in one step, so that no query sees half of it. Gives how many samples were out of bounds. */
  add(target: Labels, scrape: Scrape): number {
    const { time } = scrape;
    const writer = new ScrapeWriter(this.store, target, time);
    for (const { name, help, valueOf } of REPORTS) {
      writer.metadata(name, { type: 'gauge', help, unit: '' });
      writer.float(writer.series([METRIC_NAME, name]), time, valueOf(scrape));
    }
    scrape.samples?.replay(writer);
    const markers = this.markStale(target, time, writer.present);
    this.budget.seriesBytes += writer.seriesBytes;
    this.budget.addScrape(time, writer.sampleBytes + markers * MARKER_BYTES);
    this.trim();
    return writer.outOfBounds;
  }

  /** Ends all of a target's series, so that their last values do not seem to last through a pause. */
  interrupt(target: Labels, time: number): void {
    this.budget.addScrape(time, this.markStale(target, time, new Set()) * MARKER_BYTES);
  }

  private markStale(target: Labels, time: number, present: ReadonlySet<SeriesRef>): number {
    const gone = [...(this.presentByTarget.get(target) ?? [])].filter(
      (ref) => !present.has(ref) && this.store.index.get(ref),
    );
    for (const ref of gone) this.store.stale(ref, time);
    this.presentByTarget.set(target, present);
    return gone.length;
  }

  private trim(): void {
    for (let from = this.budget.evictOldest(); from !== undefined; from = this.budget.evictOldest()) {
      this.store.dropBefore(from);
      this.budget.seriesBytes = this.store.index.all.reduce(
        (sum, { labels }) => sum + seriesBytes(labels),
        0,
      );
      this.trimmed = true;
    }
  }
}
