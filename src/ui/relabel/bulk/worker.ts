import { expose } from 'comlink';
import type { Labels } from '../../../model/labels';
import { HeldInputs } from '../../../relabel/bulk/held-inputs';
import { runBulk, type BulkRequest } from '../../../relabel/bulk/run-bulk';

type Subject = BulkRequest['subject'];

/** Kept here, so that an edit sends only the rules. */
const inputs: Record<Subject, HeldInputs> = { targets: new HeldInputs(), series: new HeldInputs() };
const running = new Map<Subject, AbortController>();

const api = {
  addInputs(subject: Subject, sets: readonly Labels[], first: boolean): void {
    if (first) inputs[subject] = new HeldInputs();
    inputs[subject].add(sets);
  },
  /** Ends the run before it, whose answer nobody waits for any more. */
  run(request: BulkRequest) {
    const controller = new AbortController();
    running.get(request.subject)?.abort();
    running.set(request.subject, controller);
    return runBulk(request, inputs[request.subject].sets, controller.signal);
  },
};

export type BulkApi = typeof api;

expose(api);
