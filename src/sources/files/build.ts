import { loadFiles } from '../../formats/load';
import type { LoadOptions } from '../../formats/options';
import { Store } from '../../store/store';
import { isLeftover, toInput, type Entry } from './entries';
import type { LibraryProgress } from './library';

export type ProgressListener = (progress: LibraryProgress) => void;

const PROGRESS_INTERVAL = 100;

/** Reads the included files into a new store. All are read together, because their times depend on each other. */
export async function build(
  entries: readonly Entry[],
  options: LoadOptions,
  signal: AbortSignal,
  onProgress: ProgressListener,
): Promise<{ entries: Entry[]; store: Store }> {
  const wanted = entries.filter((entry) => entry.included && !isLeftover(entry));
  const total = wanted.reduce((sum, { content }) => sum + content.size, 0);
  const store = new Store();
  let toldAt = 0;
  const reports = await loadFiles(wanted.map(toInput), options, store, {
    signal,
    onProgress({ file, bytes }) {
      if (performance.now() - toldAt < PROGRESS_INTERVAL && bytes < total) return;
      toldAt = performance.now();
      onProgress({ stage: 'reading', file, done: bytes / total });
    },
  });
  const reportOf = new Map(wanted.map((entry, i) => [entry, reports[i]]));
  return {
    store,
    entries: entries.map((entry) => ({ ...entry, report: reportOf.get(entry) ?? entry.report })),
  };
}
