interface Waiting {
  isUrgent(): boolean;
  start(): void;
}

/** Runs only so many jobs at once: urgent ones first, and otherwise in the order they came. */
export class Queue {
  private readonly max: { readonly all: number; readonly background: number };
  private readonly running = { all: 0, background: 0 };
  private readonly waiting = new Set<Waiting>();

  constructor(max: Queue['max']) {
    this.max = max;
  }

  /** A job whose signal is aborted before its turn never starts. One that has started keeps its place until it ends. */
  run<Value>(job: () => Promise<Value>, isUrgent: () => boolean, signal: AbortSignal): Promise<Value> {
    return new Promise((resolve, reject) => {
      signal.throwIfAborted();
      const giveUp = () => this.waiting.delete(waiting) && reject(signal.reason);
      const waiting = { isUrgent, start: () => this.occupy(job, isUrgent()).then(resolve, reject) };
      signal.addEventListener('abort', giveUp, { once: true });
      this.waiting.add(waiting);
      this.advance();
    });
  }

  /** Starts what there is room for. Call it when a waiting job may have become urgent. */
  advance(): void {
    const { running, max } = this;
    while (running.all < max.all) {
      const waiting = [...this.waiting];
      const next =
        waiting.find(({ isUrgent }) => isUrgent()) ?? (running.background < max.background && waiting.at(0));
      if (!next) return;
      this.waiting.delete(next);
      next.start();
    }
  }

  private async occupy<Value>(job: () => Promise<Value>, urgent: boolean): Promise<Value> {
    const count = (change: number) => {
      this.running.all += change;
      if (!urgent) this.running.background += change;
    };
    count(1);
    try {
      return await job();
    } finally {
      count(-1);
      this.advance();
    }
  }
}
