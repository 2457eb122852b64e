import { wrap, type Remote } from 'comlink';
import { SourceError } from '../source-error';
import type { WorkerApi } from './api';
import workerUrl from './main.ts?worker&url';

type Api = {
  [Name in keyof WorkerApi]: (...args: Parameters<WorkerApi[Name]>) => ReturnType<Remote<WorkerApi>[Name]>;
};

interface RunningWorker {
  readonly api: Api;
  /** How to fail each call that has no answer yet. */
  readonly waiting: Set<(error: SourceError) => void>;
}

let current: RunningWorker | undefined;
const crashListeners = new Set<(error: SourceError) => void>();

/** Comlink closes a service's channel once its proxy is garbage, even with an answer on the way, so each is kept. */
function keepingServices(remote: Remote<WorkerApi>): Api {
  const kept = <Service>(open: () => Promise<Service>) => {
    let service: Promise<Service> | undefined;
    const forget = (error: unknown) => {
      service = undefined;
      throw error;
    };
    return () => (service ??= open().catch(forget));
  };
  return {
    call: remote.call,
    cancel: remote.cancel,
    fileLibrary: kept(remote.fileLibrary),
    recorder: kept(remote.recorder),
    servers: kept(remote.servers),
  };
}

function startWorker(): RunningWorker {
  const worker = new Worker(workerUrl, { type: 'module', name: 'promscope' });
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
  return { api: keepingServices(wrap<WorkerApi>(worker)), waiting };
}

/** Runs something against the worker, starting one if need be. Fails, rather than hangs, if the worker crashes. */
export function withWorker<Value>(use: (api: Api) => Promise<Value>): Promise<Value> {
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
