import { wrap, type Remote } from 'comlink';
import type { BulkReport } from '../../../relabel/bulk/report';
import type { BulkRequest } from '../../../relabel/bulk/run-bulk';
import type { Input } from '../../../relabel/inputs/input';
import type { BulkApi } from './worker';
import workerUrl from './worker.ts?worker&url';

/** Copying this many to the worker holds the page for a few milliseconds. */
const INPUTS_A_MESSAGE = 5_000;

interface Connection {
  readonly api: Remote<BulkApi>;
  /** The inputs that the worker has, whole. */
  readonly held: Map<BulkRequest['subject'], readonly Input[]>;
  readonly waiting: Set<(error: Error) => void>;
}

let connection: Connection | undefined;

function connect(): Connection {
  const worker = new Worker(workerUrl, { type: 'module', name: 'relabel' });
  const waiting: Connection['waiting'] = new Set();
  worker.addEventListener('error', (event) => {
    event.preventDefault();
    worker.terminate();
    connection = undefined;
    const error = new Error(
      `The worker that runs the rules ${event.message ? `stopped: ${event.message}` : 'could not be loaded.'}`,
    );
    for (const fail of waiting) fail(error);
  });
  return { api: wrap<BulkApi>(worker), held: new Map(), waiting };
}

async function sendAndRun(
  { api, held }: Connection,
  request: BulkRequest,
  inputs: readonly Input[],
  signal: AbortSignal,
) {
  const { subject } = request;
  if (held.get(subject) !== inputs) {
    held.delete(subject);
    for (let from = 0; from < inputs.length; from += INPUTS_A_MESSAGE) {
      const sets = inputs.slice(from, from + INPUTS_A_MESSAGE).map(({ labels }) => labels);
      await api.addInputs(subject, sets, from === 0);
      signal.throwIfAborted();
    }
    held.set(subject, inputs);
  }
  return api.run(request);
}

/** Abort the last run of a subject before starting the next. Fails, rather than hangs, if the worker crashes. */
export function runInWorker(
  request: BulkRequest,
  inputs: readonly Input[],
  signal: AbortSignal,
): Promise<BulkReport> {
  const current = (connection ??= connect());
  return new Promise((resolve, reject) => {
    current.waiting.add(reject);
    sendAndRun(current, request, inputs, signal)
      .then(resolve, reject)
      .finally(() => current.waiting.delete(reject));
  });
}
