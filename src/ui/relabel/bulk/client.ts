import { wrap, type Remote } from 'comlink';
import { packLabels } from '../../../model/labels/packed';
import type { BulkReport } from '../../../relabel/bulk/report';
import type { BulkRequest } from '../../../relabel/bulk/run-bulk';
import type { Input } from '../../../relabel/inputs/input';
import { restartingWorker } from '../../../sources/worker/restarting-worker';
import type { BulkApi } from './worker';
import workerUrl from './worker.ts?worker&url';

/** Copying this many to the worker holds the page for a few milliseconds. */
const INPUTS_A_MESSAGE = 10_000;

interface Connection {
  readonly api: Remote<BulkApi>;
  /** The inputs that the worker has, whole. */
  readonly held: Map<BulkRequest['subject'], readonly Input[]>;
}

const withWorker = restartingWorker<Connection>({
  url: workerUrl,
  name: 'relabel',
  connect: (worker) => ({ api: wrap<BulkApi>(worker), held: new Map() }),
  crashed: (message) =>
    new Error(`The worker that runs the rules ${message ? `stopped: ${message}` : 'could not be loaded.'}`),
});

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
      await api.addInputs(subject, packLabels(sets), from === 0);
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
  return withWorker((connection) => sendAndRun(connection, request, inputs, signal));
}
