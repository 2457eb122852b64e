import { proxy } from 'comlink';
import { DEFAULT_LOOKBACK } from '../../model/defaults';
import { errorMessage } from '../../model/text/strings';
import type {
  Library,
  LibraryChange,
  LibraryFile,
  LibraryListing,
  LibraryOutcome,
  LibraryProgress,
  NewFile,
} from '../../sources/files/library';
import type { Launch, LaunchFile } from '../../sources/launch';
import { onWorkerCrash, withWorker } from '../../sources/worker/client';
import { DEMO_EXAMPLES } from '../shared/demo-examples';
import { useFileClaim } from '../shared/file-claim';
import { showNotice } from '../shared/notices';
import { linkTo, navigate, updateParams, useRoute } from '../shared/route';
import { DEMO, selectSource, useSelection } from '../shared/source/selection';
import { saveStored } from '../shared/stored';
import { readTimeChoice, timeChoiceParams } from '../shared/time/time-params';
import { announce, dismissAnnouncements } from './announce';
import { isInUse, libraryLabel, OPENING, useFiles } from './state';

function isIdle(onDemo: boolean): boolean {
  const { page, params } = useRoute.getState();
  if (page !== 'query') return false;
  const query = params.get('g0.expr') ?? '';
  const isExample = DEMO_EXAMPLES.some((example) => example.query === query);
  return !params.has('g1.expr') && (query === '' || (onDemo && isExample));
}

/** A time that was set for other data would show nothing. One that a link set for this data stays. */
function resetTimesOutside(files: readonly LibraryFile[]): void {
  const { params } = useRoute.getState();
  const spans = files.flatMap(({ report }) => report?.span ?? []);
  for (const name of params.keys()) {
    const prefix = /^(.*)(?:end|moment)_input$/.exec(name)?.[1];
    const time = prefix === undefined ? undefined : readTimeChoice(params, prefix).end;
    if (time === undefined || spans.some(({ start, end }) => time >= start && time <= end + DEFAULT_LOOKBACK))
      continue;
    updateParams(timeChoiceParams({}, prefix), { replace: true });
  }
}

/** Most files open on the Histograms page, so its code is fetched while the worker reads them. */
function prepareFirstView(onDemo: boolean): void {
  // If this fails, the page says so when it is opened.
  if (isIdle(onDemo)) import('../histograms/HistogramsPage').catch(() => undefined);
}

/** Shows something of files that have just opened. Someone with a query or a case of their own stays with it. */
function showFirstView(files: readonly LibraryFile[], onDemo: boolean): void {
  if (!isIdle(onDemo)) resetTimesOutside(files);
  else navigate(linkTo(files.some(({ report }) => report?.hasHistograms) ? 'histograms' : 'query'));
}

function toNewFile(file: File, name = file.name): NewFile {
  return { name, modified: file.lastModified, content: file };
}

async function childrenOf(folder: FileSystemDirectoryEntry): Promise<FileSystemEntry[]> {
  const reader = folder.createReader();
  const children: FileSystemEntry[] = [];
  for (;;) {
    // It gives a hundred at a time.
    const some = await new Promise<FileSystemEntry[]>((resolve, reject) =>
      reader.readEntries(resolve, reject),
    );
    if (some.length === 0) return children.filter(({ name }) => !name.startsWith('.'));
    children.push(...some);
  }
}

/** The files that were dropped, and those inside folders that were. */
async function filesIn(items: readonly (File | FileSystemEntry)[]): Promise<NewFile[]> {
  const found = items.map(async (item): Promise<NewFile[]> => {
    if (item instanceof File) return [toNewFile(item)];
    if (item.isDirectory) return filesIn(await childrenOf(item as FileSystemDirectoryEntry));
    const file = await new Promise<File>((resolve, reject) =>
      (item as FileSystemFileEntry).file(resolve, reject),
    );
    return [toNewFile(file, item.fullPath.slice(1))];
  });
  return (await Promise.all(found)).flat();
}

let changesUnderWay = 0;

function filesAreSelected(): boolean {
  return useSelection.getState().selection?.spec.kind === 'files';
}

function demoIsSelected(): boolean {
  return useSelection.getState().selection?.spec.kind === 'demo';
}

/** Returns whether there were files to select. */
function selectFiles(library: Library): boolean {
  const label = libraryLabel(library);
  if (label !== undefined) selectSource({ spec: { kind: 'files' }, label });
  else if (filesAreSelected()) selectSource(DEMO);
  return label !== undefined;
}

function showWarnings({ warnings }: LibraryListing): void {
  for (const message of warnings) showNotice({ level: 'warning', message });
}

/** Gives `undefined` if the change failed or was cancelled. */
async function runChange(change: LibraryChange): Promise<LibraryOutcome | undefined> {
  let running = true;
  const show = (progress: LibraryProgress) => running && useFiles.setState({ progress });
  changesUnderWay++;
  if (change.kind === 'open') saveStored(OPENING, true);
  show({ stage: 'reading', file: ('files' in change && change.files.at(0)?.name) || 'files', done: 0 });
  try {
    const outcome = await withWorker(async (api) => (await api.fileLibrary()).change(change, proxy(show)));
    // A later change is already showing, and will bring its own outcome.
    if (changesUnderWay === 1) useFiles.setState({ library: outcome.library });
    showWarnings(outcome);
    return outcome.cancelled ? undefined : outcome;
  } catch (error) {
    showNotice({ level: 'error', message: `The files could not be read: ${errorMessage(error)}` });
    return undefined;
  } finally {
    running = false;
    if (change.kind === 'open') saveStored(OPENING, false);
    if (--changesUnderWay === 0) useFiles.setState({ progress: undefined });
  }
}

export function cancelChanges(): Promise<void> {
  return withWorker(async (api) => (await api.fileLibrary()).cancel());
}

export async function listFiles(): Promise<void> {
  const listing = await withWorker(async (api) => (await api.fileLibrary()).list());
  if (changesUnderWay === 0 || !useFiles.getState().library) useFiles.setState({ library: listing.library });
  showWarnings(listing);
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

/** Reading may take a while; the control that was changed should not wait for it. */
function anticipate(library: Library, change: LibraryChange): Library {
  if (change.kind === 'options') return { ...library, options: change.options };
  if (change.kind !== 'choose') return library;
  return {
    ...library,
    files: library.files.map((file) => (file.id === change.id ? { ...file, ...change.choices } : file)),
  };
}

/** Changes files that are open already, or the options. */
export async function changeFiles(change: LibraryChange): Promise<void> {
  useFiles.setState(({ library }) => ({ library: library && anticipate(library, change) }));
  const outcome = await runChange(change);
  dismissAnnouncements();
  if (outcome && (filesAreSelected() || change.kind === 'choose')) selectFiles(outcome.library);
}

/** Selects the files and shows something of them. Returns them as they now are in the library. */
function adopt({ library, opened }: LibraryOutcome): LibraryFile[] {
  const fresh = library.files.filter(({ id }) => opened.includes(id));
  if (fresh.some(isInUse)) {
    const onDemo = demoIsSelected();
    selectFiles(library);
    showFirstView(fresh, onDemo);
  }
  return fresh;
}

async function openFiles(offered: readonly NewFile[]): Promise<void> {
  const files = (await useFileClaim.getState().claim?.take(offered)) ?? offered;
  if (files.length === 0) return;
  const opening = runChange({ kind: 'open', files });
  prepareFirstView(demoIsSelected());
  const outcome = await opening;
  if (!outcome) return;
  // A page that took some of the files has something to show already.
  if (files.length < offered.length) selectFiles(outcome.library);
  else if (adopt(outcome).some(isInUse)) useFileClaim.getState().claim?.showSource();
  announce(outcome);
}

export async function openDropped(items: readonly (File | FileSystemEntry)[]): Promise<void> {
  const files = await filesIn(items);
  if (files.length > 0) await openFiles(files);
  else showNotice({ level: 'warning', message: 'There are no files in what was dropped.' });
}

/** Text has no end to be cut off at, so it gets its last newline. Its CRLFs are those of Windows' clipboard. */
function textFile(name: string, text: string): NewFile {
  return {
    name,
    modified: Date.now(),
    content: new Blob([text.replaceAll('\r\n', '\n'), text.endsWith('\n') ? '' : '\n']),
  };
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
