import { proxy } from 'comlink';
import { errorMessage } from '../../model/strings';
import type {
  Library,
  LibraryChange,
  LibraryFile,
  LibraryOutcome,
  LibraryProgress,
  NewFile,
} from '../../sources/files/library';
import type { Launch, LaunchFile } from '../../sources/launch';
import { onWorkerCrash, withWorker } from '../../sources/worker/client';
import { dismissNotice, showNotice, type Notice } from '../shared/notices';
import { linkTo, navigate, useRoute } from '../shared/route';
import { DEMO, selectSource, useSelection } from '../shared/source/selection';
import { filesIn } from './dropped';
import { isInUse, libraryLabel } from './library-label';
import { showDialog, useFiles } from './state';
import { summarise } from './summary';

let changesUnderWay = 0;
let latestSummary: Notice | undefined;

function filesAreSelected(): boolean {
  return useSelection.getState().selection?.spec.kind === 'files';
}

/** Returns whether there were files to select. */
function selectFiles(library: Library): boolean {
  const label = libraryLabel(library);
  if (label !== undefined) selectSource({ spec: { kind: 'files' }, label });
  else if (filesAreSelected()) selectSource(DEMO);
  return label !== undefined;
}

/** Gives `undefined` if the change failed or was cancelled. */
async function runChange(change: LibraryChange): Promise<LibraryOutcome | undefined> {
  let running = true;
  const show = (progress: LibraryProgress) => running && useFiles.setState({ progress });
  changesUnderWay++;
  show({ stage: 'reading', file: ('files' in change && change.files.at(0)?.name) || 'files', done: 0 });
  try {
    const outcome = await withWorker(async (api) => (await api.fileLibrary()).change(change, proxy(show)));
    useFiles.setState({ library: outcome.library });
    for (const message of outcome.warnings) showNotice({ level: 'warning', message });
    return outcome.cancelled ? undefined : outcome;
  } catch (error) {
    showNotice({ level: 'error', message: `The files could not be read: ${errorMessage(error)}` });
    return undefined;
  } finally {
    running = false;
    if (--changesUnderWay === 0) useFiles.setState({ progress: undefined });
  }
}

export function cancelChanges(): Promise<void> {
  return withWorker(async (api) => (await api.fileLibrary()).cancel());
}

export async function listFiles(): Promise<void> {
  useFiles.setState({ library: await withWorker(async (api) => (await api.fileLibrary()).list()) });
}

export function textOf(id: string): Promise<string> {
  return withWorker(async (api) => (await api.fileLibrary()).text(id));
}

export async function readSavedFiles(): Promise<Library | undefined> {
  return (await runChange({ kind: 'load' }))?.library;
}

export async function selectSavedFiles(): Promise<void> {
  const library = await readSavedFiles();
  if (library) selectFiles(library);
}

/** Changes files that are open already, or the options. */
export async function changeFiles(change: LibraryChange): Promise<void> {
  const outcome = await runChange(change);
  dismissSummary();
  if (outcome && (filesAreSelected() || change.kind === 'choose')) selectFiles(outcome.library);
}

export function dismissSummary(): void {
  if (latestSummary) dismissNotice(latestSummary);
}

function reportsOf(files: readonly LibraryFile[]) {
  return files.flatMap(({ report }) => report ?? []);
}

function announce({ library, opened }: LibraryOutcome): void {
  const fresh = library.files.filter(({ id }) => opened.includes(id));
  const others = library.files.filter((file) => isInUse(file) && !fresh.includes(file));
  const worst =
    fresh.find(({ report }) => report?.refused) ??
    fresh.find(({ report }) => report?.problems.length) ??
    fresh[0];
  dismissSummary();
  if (useFiles.getState().dialog === 'files') return showDialog('files', worst.id);
  latestSummary = {
    ...summarise(reportsOf(fresh), reportsOf(others)),
    action: { label: 'Details', run: () => showDialog('files', worst.id) },
  };
  showNotice(latestSummary);
}

/** Someone with a query or a case of their own open stays with it. */
function goToUsefulPage(fresh: readonly LibraryFile[]): void {
  const { page, params } = useRoute.getState();
  const idle = page === 'query' ? !params.get('g0.expr') : page === 'relabel' && params.size === 0;
  if (idle && fresh.some(({ report }) => report?.hasHistograms)) navigate(linkTo('histograms'));
  else if (idle && page !== 'query') navigate(linkTo('metrics'));
}

/** Selects the files and shows something of them. Returns them as they now are in the library. */
function adopt({ library, opened }: LibraryOutcome): LibraryFile[] {
  const fresh = library.files.filter(({ id }) => opened.includes(id));
  if (fresh.some(isInUse)) {
    selectFiles(library);
    goToUsefulPage(fresh);
  }
  return fresh;
}

async function openFiles(files: readonly NewFile[]): Promise<void> {
  const outcome = await runChange({ kind: 'open', files });
  if (!outcome) return;
  adopt(outcome);
  announce(outcome);
}

export async function openDropped(items: readonly (File | FileSystemEntry)[]): Promise<void> {
  const files = await filesIn(items);
  if (files.length > 0) await openFiles(files);
  else showNotice({ level: 'warning', message: 'There are no files in what was dropped.' });
}

/** Text has no end to be cut off at, so it gets its last newline. */
function textFile(name: string, text: string): NewFile {
  return { name, modified: Date.now(), content: new Blob([text, text.endsWith('\n') ? '' : '\n']) };
}

export function openPasted(text: string): Promise<void> {
  return openFiles([textFile('Pasted text', text)]);
}

/** Opens what was typed into the dialog, which shows the report itself. */
export async function openTyped(
  name: string,
  text: string,
  rest: Pick<NewFile, 'format' | 'replaces'>,
): Promise<LibraryFile | undefined> {
  const outcome = await runChange({ kind: 'open', files: [{ ...textFile(name, text), ...rest }] });
  return outcome && adopt(outcome)[0];
}

async function fetchLaunched({ name, url, modified }: LaunchFile): Promise<NewFile> {
  const response = await fetch(url);
  if (!response.ok)
    throw new Error(`${name} could not be fetched from the command (HTTP ${response.status}).`);
  return { name, modified, content: await response.blob() };
}

export async function openLaunched({ files: launched, fileOptions }: Launch): Promise<void> {
  // The format is that of these files, not of those that are dropped later.
  const { format, ...options } = fileOptions ?? {};
  const files = (await Promise.all(launched.map(fetchLaunched))).map((file) => ({ ...file, format }));
  const change = { kind: 'launch', files, options } as const;
  // They are not saved, so a new worker has to be given them again.
  onWorkerCrash(() => void changeFiles(change));
  const outcome = await runChange(change);
  if (!outcome) return;
  if (!useSelection.getState().selection) adopt(outcome);
  announce(outcome);
}
