import { wrap, type Remote } from 'comlink';
import { SourceError } from '../source-error';
import type { WorkerApi } from './api';
import workerUrl from './main.ts?worker&url';
import { restartingWorker } from './restarting-worker';

type Api = {
  [Name in keyof WorkerApi]: (...args: Parameters<WorkerApi[Name]>) => ReturnType<Remote<WorkerApi>[Name]>;
};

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
    nextSlice: remote.nextSlice,
    cancel: remote.cancel,
    fileLibrary: kept(remote.fileLibrary),
    recorder: kept(remote.recorder),
    servers: kept(remote.servers),
  };
}

function crashed(message: string): SourceError {
  const error = new SourceError({
    kind: 'internal',
    message: `The background worker ${message ? `stopped: ${message}` : 'could not be loaded.'}`,
    remedy: 'Try again: a new one starts, and saved files open again.',
  });
  for (const listener of crashListeners) listener(error);
  return error;
}

export const withWorker = restartingWorker({
  url: workerUrl,
  name: 'promscope',
  connect: (worker) => keepingServices(wrap<WorkerApi>(worker)),
  crashed,
});

export function onWorkerCrash(listener: (error: SourceError) => void): void {
  crashListeners.add(listener);
}
