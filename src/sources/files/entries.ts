import type { FileInput } from '../../formats/options';
import type { FileReport } from '../../formats/report';
import { escapeControls } from '../../model/text/strings';
import type { FileChoices, LibraryChange, LibraryFile, NewFile } from './library';

/** A file in the library, with its bytes. */
export interface Entry extends FileChoices {
  readonly id: string;
  readonly name: string;
  readonly modified: number;
  readonly content: Blob;
  readonly storage: LibraryFile['storage'];
  readonly report: FileReport | undefined;
  /** The names of the command's files that were open when it was; it comes back with those. */
  readonly beside?: string;
}

let lastStamp = 0;

/** Ids sort in the order of opening, and differ between tabs. */
function newId(): string {
  lastStamp = Math.max(lastStamp + 1, Date.now());
  return `${lastStamp}-${Math.random().toString(36).slice(2, 8)}`;
}

/** A name is shown inside sentences, which a right-to-left override in it would turn round. */
function shownName({ name }: NewFile): string {
  return escapeControls(name);
}

export function newEntry(file: NewFile, storage: Entry['storage']): Entry {
  const { modified, content, format } = file;
  return {
    id: newId(),
    name: shownName(file),
    modified,
    content,
    format,
    included: true,
    storage,
    report: undefined,
  };
}

/** Tells one run of the command from another. */
export function launchOf(entries: readonly Entry[]): string | undefined {
  const names = entries.filter(({ storage }) => storage === 'launched').map(({ name }) => name);
  return names.length > 0 ? names.join('\n') : undefined;
}

export function toInput({ name, modified, content, format, instance }: Entry): FileInput {
  return { name, modified, format, instance, size: content.size, bytes: () => content.stream() };
}

export function describeEntry({
  id,
  name,
  content,
  included,
  format,
  instance,
  storage,
  report,
}: Entry): LibraryFile {
  return { id, name, size: content.size, included, format, instance, storage, report };
}

const COMPARED_BYTES = 4 * 2 ** 20;

async function startsWith(longer: Blob, shorter: Blob): Promise<boolean> {
  for (let at = 0; at < shorter.size; at += COMPARED_BYTES) {
    const end = Math.min(at + COMPARED_BYTES, shorter.size);
    const read = async (blob: Blob) => new Uint8Array(await blob.slice(at, end).arrayBuffer());
    const [a, b] = await Promise.all([read(longer), read(shorter)]);
    for (let i = 0; i < b.length; i++) if (a[i] !== b[i]) return false;
  }
  return true;
}

/** The same file again, or one that has been appended to since, takes the old one's place: both would count twice. */
async function isSuperseded(old: Entry, files: readonly NewFile[]): Promise<boolean> {
  for (const file of files) {
    const { content, replaces } = file;
    if (replaces === old.id) return true;
    const comparable = shownName(file) === old.name && content.size >= old.content.size;
    if (comparable && (await startsWith(content, old.content).catch(() => false))) return true;
  }
  return false;
}

export async function notSuperseded(entries: readonly Entry[], files: readonly NewFile[]): Promise<Entry[]> {
  const superseded = await Promise.all(entries.map((entry) => isSuperseded(entry, files)));
  return entries.filter((_, i) => !superseded[i]);
}

/** A file that was refused is listed, so that its format can be named, but only until other files are opened. */
export function isLeftover({ storage, report }: Entry): boolean {
  return storage === 'unsaved' && report?.refused === true;
}

/** The entries after a change that brings no files. */
export function changedEntries(entries: readonly Entry[], change: LibraryChange): readonly Entry[] {
  if (change.kind === 'remove') return entries.filter(({ id }) => !change.ids.includes(id));
  if (change.kind !== 'choose') return entries;
  return entries.map((entry) =>
    entry.id === change.id ? { ...entry, ...change.choices, report: undefined } : entry,
  );
}
