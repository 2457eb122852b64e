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
export function inNextTask(task: () => void): void {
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

/** Handling one label set takes about as long as this many samples. */
const WORK_PER_LABEL_SET = 50;
const WORK_PER_COMPARISON = 10;
const RUN_LENGTH = 512;

/** `items.map`, giving way to other tasks as it goes. */
export async function pacedMap<Item, Mapped>(
  items: readonly Item[],
  pacer: Pacer,
  map: (item: Item, index: number) => Mapped,
): Promise<Mapped[]> {
  const mapped: Mapped[] = [];
  for (let i = 0; i < items.length; i++) {
    mapped.push(map(items[i], i));
    if (pacer.due(WORK_PER_LABEL_SET)) await pacer.pause();
  }
  return mapped;
}

/** A stable `items.toSorted`, giving way to other tasks as it goes. */
export async function pacedSort<Item>(
  items: readonly Item[],
  pacer: Pacer,
  compare: (a: Item, b: Item) => number,
): Promise<Item[]> {
  if (items.length <= RUN_LENGTH) {
    if (pacer.due(items.length * WORK_PER_LABEL_SET)) await pacer.pause();
    return items.toSorted(compare);
  }
  const left = await pacedSort(items.slice(0, items.length >> 1), pacer, compare);
  const right = await pacedSort(items.slice(items.length >> 1), pacer, compare);
  const merged: Item[] = [];
  for (let i = 0, j = 0; merged.length < items.length;) {
    const takeLeft = j === right.length || (i < left.length && compare(left[i], right[j]) <= 0);
    merged.push(takeLeft ? left[i++] : right[j++]);
    if (pacer.due(WORK_PER_COMPARISON)) await pacer.pause();
  }
  return merged;
}
