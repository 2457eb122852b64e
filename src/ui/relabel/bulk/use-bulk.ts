import { useEffect, useMemo, useState } from 'react';
import type { Labels } from '../../../model/labels/labels';
import type { BulkReport } from '../../../relabel/bulk/report';
import type { BulkRequest } from '../../../relabel/bulk/run-bulk';
import type { Input } from '../../../relabel/inputs/input';
import type { Plan } from '../../../relabel/run/plan';
import type { Subject } from '../state/case';
import { runInWorker } from './client';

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
    runInWorker(request, inputs, signal).then(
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
