import { loadFiles, refusalByFirstBytes } from '../../formats/load';
import type { LoadOptions } from '../../formats/options';
import type { FileReport } from '../../formats/report';
import { Store } from '../../store/store';
import { LocalSource } from '../local-source';
import type { Source } from '../source';
import { isLeftover, toInput, type Entry } from './entries';
import type { LibraryProgress } from './library';

export type ProgressListener = (progress: LibraryProgress) => void;

export interface LibraryState {
  readonly entries: readonly Entry[];
  readonly options: LoadOptions;
  /** Absent until the files have been read. */
  readonly source?: Source;
}

const PROGRESS_INTERVAL = 100;

function wantedIn({ entries }: LibraryState): Entry[] {
  return entries.filter((entry) => entry.included && !isLeftover(entry));
}

function withReports(
  state: LibraryState,
  read: readonly Entry[],
  reports: readonly FileReport[],
): LibraryState {
  const reportOf = new Map(read.map((entry, i) => [entry, reports[i]]));
  const entries = state.entries.map((entry) => ({ ...entry, report: reportOf.get(entry) ?? entry.report }));
  return { ...state, entries };
}

/** A change that leaves the data as it is, such as a file that is plainly not metrics, needs no reading. */
async function withSameData(before: LibraryState, after: LibraryState): Promise<LibraryState | undefined> {
  const fresh = new Set(wantedIn(after));
  const allStay = wantedIn(before).every((entry) => fresh.delete(entry));
  if (!before.source || before.options !== after.options || !allStay) return undefined;
  const reports: FileReport[] = [];
  for (const entry of fresh) {
    const report = await refusalByFirstBytes(toInput(entry), after.options);
    if (!report) return undefined;
    reports.push(report);
  }
  return { ...withReports(after, [...fresh], reports), source: before.source };
}

/** Gives `after` its source and reports. All files are read together, because their times depend on each other. */
export async function build(
  before: LibraryState,
  after: LibraryState,
  signal: AbortSignal,
  onProgress: ProgressListener,
): Promise<LibraryState> {
  const unchanged = await withSameData(before, after);
  signal.throwIfAborted();
  if (unchanged) return unchanged;
  const wanted = wantedIn(after);
  const total = wanted.reduce((sum, { content }) => sum + content.size, 0);
  const store = new Store();
  let toldAt = 0;
  const reports = await loadFiles(wanted.map(toInput), after.options, store, {
    signal,
    onProgress({ file, bytes }) {
      if (performance.now() - toldAt < PROGRESS_INTERVAL && bytes < total) return;
      toldAt = performance.now();
      onProgress({ stage: 'reading', file, done: bytes / total });
    },
  });
  return { ...withReports(after, wanted, reports), source: new LocalSource(store) };
}
