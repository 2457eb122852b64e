import { wrap, type Remote } from 'comlink';
import { SourceError } from '../source-error';
import type { WorkerApi } from './api';

interface RunningWorker {
  readonly api: Remote<WorkerApi>;
  /** How to fail each call that has no answer yet. */
  readonly waiting: Set<(error: SourceError) => void>;
}

let current: RunningWorker | undefined;
const crashListeners = new Set<(error: SourceError) => void>();

function startWorker(): RunningWorker {
  const worker = new Worker(new URL('./main.ts', import.meta.url), { type: 'module', name: 'promscope' });
  const waiting: RunningWorker['waiting'] = new Set();
  const crash = (event: ErrorEvent) => {
    event.preventDefault();
    worker.terminate();
    current = undefined;
    const error = new SourceError({
      kind: 'internal',
      message: event.message
        ? `The background worker stopped: ${event.message}`
        : 'The background worker could not be loaded.',
      remedy: 'Try again: a new one starts, and saved files open again.',
    });
    for (const listener of [...waiting, ...crashListeners]) listener(error);
  };
  worker.addEventListener('error', crash, { once: true });
  return { api: wrap<WorkerApi>(worker), waiting };
}

/** Runs something against the worker, starting one if need be. Fails, rather than hangs, if the worker crashes. */
export function withWorker<Value>(use: (api: Remote<WorkerApi>) => Promise<Value>): Promise<Value> {
  const { api, waiting } = (current ??= startWorker());
  return new Promise((resolve, reject) => {
    waiting.add(reject);
    use(api)
      .then(resolve, reject)
      .finally(() => waiting.delete(reject));
  });
}

export function onWorkerCrash(listener: (error: SourceError) => void): void {
  crashListeners.add(listener);
}
