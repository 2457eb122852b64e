import { expose } from 'comlink';
import type { Labels } from '../../../model/labels/labels';
import { unpackLabels, type PackedLabels } from '../../../model/labels/packed';
import { runBulk, type BulkRequest } from '../../../relabel/bulk/run-bulk';
import { interned } from '../../../relabel/run/label-set';

type Subject = BulkRequest['subject'];

/** Kept here, so that an edit sends only the rules. */
const inputs: Record<Subject, Labels[]> = { targets: [], series: [] };
const running = new Map<Subject, AbortController>();

const api = {
  addInputs(subject: Subject, { texts, places }: PackedLabels, first: boolean): void {
    if (first) inputs[subject] = [];
    for (const labels of unpackLabels({ texts: texts.map(interned), places })) inputs[subject].push(labels);
  },
  /** Ends the run before it, whose answer nobody waits for any more. */
  run(request: BulkRequest) {
    const controller = new AbortController();
    running.get(request.subject)?.abort();
    running.set(request.subject, controller);
    return runBulk(request, inputs[request.subject], controller.signal);
  },
};

export type BulkApi = typeof api;

expose(api);
