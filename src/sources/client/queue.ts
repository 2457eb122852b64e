import { inNextTask } from '../../model/pacer';
import type { MAX_CONCURRENT } from './limits';

export interface Job {
  isUrgent(): boolean;
  /** It reads an index, not samples, and so is soon over. */
  readonly light: boolean;
  /** Lower goes first. The steps of one piece of work share it, so that it is finished before later work starts. */
  readonly order: number;
}

/** Runs only so many jobs at once, urgent ones first. */
export class Queue {
  private readonly max: (typeof MAX_CONCURRENT)['remote'];
  private readonly running = new Set<Job>();
  private readonly waiting = new Map<Job, () => void>();

  constructor(max: Queue['max']) {
    this.max = max;
  }

  /** A job whose signal is aborted before its turn never starts. One that has started keeps its place until it ends. */
  async run<Value>(job: Job, work: () => Promise<Value>, signal: AbortSignal): Promise<Value> {
    await new Promise<void>((start, reject) => {
      signal.addEventListener('abort', () => this.waiting.delete(job) && reject(signal.reason));
      this.waiting.set(job, start);
      this.advance();
    });
    try {
      signal.throwIfAborted();
      return await work();
    } finally {
      this.running.delete(job);
      // By then the step that follows this one is waiting too.
      inNextTask(() => this.advance());
    }
  }

  /** Starts what there is room for. Call it when a waiting job may have become urgent. */
  advance(): void {
    const able = [...this.waiting].filter(([job]) => this.hasRoomFor(job));
    const ranked = able.map(([job, start]) => ({ job, start, urgency: Number(job.isUrgent()) }));
    for (const { job, start } of ranked.sort((a, b) => b.urgency - a.urgency || a.job.order - b.job.order)) {
      if (!this.hasRoomFor(job)) continue;
      this.waiting.delete(job);
      this.running.add(job);
      start();
    }
  }

  /** The last place is kept for the user's typing, or for their query while only the background is busy. */
  private hasRoomFor(job: Job): boolean {
    const { running, max } = this;
    if (!job.isUrgent()) return running.size < max.background;
    const mayBeLast = job.light || ![...running].some((other) => other.isUrgent() && !other.light);
    return running.size < (mayBeLast ? max.all : max.all - 1);
  }
}
