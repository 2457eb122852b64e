/** How long work may hold the thread before messages, Stop among them, get a turn. */
const SLICE_MILLISECONDS = 20;
/** Reading the clock costs about as much as ten units of work, so it is read rarely. */
const WORK_BETWEEN_CLOCK_READS = 2_000;

interface Waiter {
  readonly resume: () => void;
  readonly signal: AbortSignal | undefined;
}

const waiters: Waiter[] = [];

/** Unlike `setTimeout`, neither way is clamped to 4 ms or throttled in a background tab. */
function inNextTask(task: () => void): void {
  if (typeof setImmediate === 'function') {
    setImmediate(task);
    return;
  }
  const { port1, port2 } = new MessageChannel();
  port1.onmessage = () => {
    port1.close();
    task();
  };
  port2.postMessage(undefined);
}

/** One waiter a task, so that a message waits for one slice however many jobs are in flight. */
function resumeOne(): void {
  const aborted = waiters.findIndex(({ signal }) => signal?.aborted);
  const [waiter] = waiters.splice(Math.max(aborted, 0), 1);
  if (waiters.length > 0) inNextTask(resumeOne);
  waiter.resume();
}

/**
 * Keeps a long job stoppable and its thread responsive. In every long loop:
 *
 *     if (pacer.due(work)) await pacer.pause();
 */
export class Pacer {
  private readonly signal: AbortSignal | undefined;
  private sliceEnd = performance.now() + SLICE_MILLISECONDS;
  private work = 0;

  constructor(signal?: AbortSignal) {
    this.signal = signal;
  }

  /** Counts work done, in units of about one sample or one byte, and says whether it is time to pause. */
  due(work = 1): boolean {
    this.work += work;
    if (this.work < WORK_BETWEEN_CLOCK_READS) return false;
    this.work = 0;
    return performance.now() >= this.sliceEnd;
  }

  /** Lets the event loop run. Rejects with the signal's reason once it is aborted. */
  async pause(): Promise<void> {
    this.signal?.throwIfAborted();
    await new Promise<void>((resume) => {
      if (waiters.push({ resume, signal: this.signal }) === 1) inNextTask(resumeOne);
    });
    this.signal?.throwIfAborted();
    this.sliceEnd = performance.now() + SLICE_MILLISECONDS;
  }
}
