import { proxy } from 'comlink';
import { create } from 'zustand';
import { errorMessage } from '../../model/text/strings';
import { MINUTE } from '../../model/time/duration';
import { formatTime } from '../../model/time/time';
import { addressOf, type Connection } from '../../sources/http/connection';
import { DEFAULT_INTERVAL } from '../../sources/scrape/limits';
import type { RecordingStatus } from '../../sources/scrape/scraper';
import { onWorkerCrash, withWorker } from '../../sources/worker/client';
import { download } from '../shared/download';
import { showNotice } from '../shared/notices';
import { DEMO, selectSource, useSelection } from '../shared/source/selection';
import { useServerChoice } from './server-choice';

interface RecordingState {
  readonly status: RecordingStatus | undefined;
  /** The time of the last sample that is in a saved file. */
  readonly savedUpTo: number;
}

export const useRecording = create<RecordingState>(() => ({ status: undefined, savedUpTo: 0 }));

/** How much has been recorded and not saved. */
export function unsavedDuration({ status, savedUpTo }: RecordingState): number {
  return status?.span ? status.span.end - Math.max(status.span.start, savedUpTo) : 0;
}

function forgetRecording(): void {
  useRecording.setState({ status: undefined, savedUpTo: 0 });
  useServerChoice.setState({ recording: undefined });
  if (useSelection.getState().selection?.spec.kind === 'scrape') selectSource(DEMO);
}

function report(what: string): (error: unknown) => void {
  return (error) =>
    showNotice({ level: 'error', message: `The recording could not be ${what}: ${errorMessage(error)}` });
}

export async function startRecording(
  targets: readonly Connection[],
  interval = DEFAULT_INTERVAL,
): Promise<void> {
  const onChange = proxy((status: RecordingStatus) => useRecording.setState({ status }));
  await withWorker(async (api) => (await api.recorder()).start(targets, interval, onChange));
  const more = targets.length > 1 ? ` and ${targets.length - 1} more` : '';
  useServerChoice.setState({ recording: new URL(addressOf(targets[0])).host + more });
}

export function setPaused(paused: boolean): void {
  withWorker(async (api) => (await api.recorder())[paused ? 'pause' : 'resume']()).catch(
    report(paused ? 'paused' : 'resumed'),
  );
}

export function saveRecording(): void {
  const end = useRecording.getState().status?.span?.end ?? Date.now();
  const name = `${useServerChoice.getState().recording}-${formatTime(end).slice(0, 19).replace(/[-:]/g, '')}Z.rw2.snappy`;
  withWorker(async (api) => (await api.recorder()).save()).then((file) => {
    download(name, file);
    useRecording.setState({ savedUpTo: end });
  }, report('saved'));
}

export function discardRecording(): void {
  withWorker(async (api) => (await api.recorder()).discard()).then(forgetRecording, report('discarded'));
}

onWorkerCrash(() => {
  if (!useRecording.getState().status) return;
  forgetRecording();
  showNotice({
    level: 'error',
    message: 'The live scrape ended with the worker, and what was not saved is gone.',
  });
});

// A recording lives only in this tab's memory.
addEventListener('beforeunload', (event) => {
  if (unsavedDuration(useRecording.getState()) >= MINUTE) event.preventDefault();
});
