import { wrap, type Remote } from 'comlink';
import { useEffect, useMemo, useState } from 'react';
import type { Labels } from '../../../model/labels/labels';
import { packLabels } from '../../../model/labels/packed';
import type { BulkReport } from '../../../relabel/bulk/report';
import type { BulkRequest } from '../../../relabel/bulk/run-bulk';
import type { Input } from '../../../relabel/inputs/input';
import type { Plan } from '../../../relabel/run/stage';
import { restartingWorker } from '../../../sources/worker/restarting-worker';
import type { Subject } from '../state/case';
import type { BulkApi } from './worker';
import workerUrl from './worker.ts?worker&url';

/** Copying this many to the worker holds the page for a few milliseconds. */
const INPUTS_A_MESSAGE = 10_000;

interface Connection {
  readonly api: Remote<BulkApi>;
  /** The inputs that the worker has, whole. */
  readonly held: Map<Subject, readonly Input[]>;
}

/** Fails, rather than hangs, if the worker crashes. */
const withWorker = restartingWorker<Connection>({
  url: workerUrl,
  name: 'relabel',
  connect: (worker) => ({ api: wrap<BulkApi>(worker), held: new Map() }),
  crashed: (message) =>
    new Error(`The worker that runs the rules ${message ? `stopped: ${message}` : 'could not be loaded.'}`),
});

/** Abort the last run of a subject before starting the next. */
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

export interface BulkResult {
  readonly request: BulkRequest;
  readonly inputs: readonly Input[];
  readonly report: BulkReport;
}

export interface Bulk {
  /** The last run that ended, which stays up while the next one works. */
  readonly result: BulkResult | undefined;
  /** Whether that run was of the rules and inputs as they are now. */
  readonly current: boolean;
  readonly error: unknown;
  retry(): void;
}

export function useBulk(
  subject: Subject,
  inputs: readonly Input[],
  plan: Plan | undefined,
  target: Labels | undefined,
): Bulk {
  const [result, setResult] = useState<BulkResult>();
  const [error, setError] = useState<unknown>();
  const [attempt, setAttempt] = useState(0);
  const request = useMemo(
    () => (plan && inputs.length > 0 ? { plan, subject, target } : undefined),
    [plan, subject, target, inputs],
  );

  useEffect(() => {
    if (!request) return;
    const controller = new AbortController();
    const { signal } = controller;
    setError(undefined);
    withWorker((connection) => sendAndRun(connection, request, inputs, signal)).then(
      (report) => signal.aborted || setResult({ request, inputs, report }),
      (failure: unknown) => signal.aborted || setError(failure),
    );
    return () => controller.abort();
  }, [request, inputs, attempt]);

  return useMemo(
    () => ({
      result: request && result,
      current: result?.request === request,
      error,
      retry: () => setAttempt((count) => count + 1),
    }),
    [request, result, error],
  );
}
