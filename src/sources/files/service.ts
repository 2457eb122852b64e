import type { Source } from '../source';
import { SourceError } from '../source-error';
import { build, type LibraryState, type ProgressListener } from './build';
import {
  changedEntries,
  describeEntry,
  isLeftover,
  launchOf,
  newEntry,
  notSuperseded,
  type Entry,
} from './entries';
import type { LibraryChange, LibraryListing, LibraryOutcome, NewFile } from './library';
import { FileStorage } from './storage';

/** The open files. A change builds a new store beside the old one, so that failing or cancelling loses nothing. */
class FileLibrary {
  private readonly storage = new FileStorage();
  private state: Promise<LibraryState> | undefined = undefined;
  private queue: Promise<unknown> = Promise.resolve();
  private controller = new AbortController();

  /** Reads no file, so it is quick. */
  async list(): Promise<LibraryListing> {
    const { entries, options } = await this.current();
    return { library: { files: entries.map(describeEntry), options }, warnings: this.storage.takeWarnings() };
  }

  /** The text of a file, for editing. */
  async text(id: string): Promise<string> {
    return (await this.current()).entries.find((entry) => entry.id === id)?.content.text() ?? '';
  }

  /** A new worker starts with nothing, so this also brings the saved files back after a crash. */
  async source(): Promise<Source> {
    if (!(await this.current()).source)
      await this.inTurn((signal) => this.perform({ kind: 'load' }, signal, () => undefined));
    const { source } = await this.current();
    if (!source) throw new SourceError({ kind: 'internal', message: 'Reading the files was cancelled.' });
    return source;
  }

  async change(change: LibraryChange, onProgress: ProgressListener): Promise<LibraryOutcome> {
    const opened = await this.inTurn((signal) => this.perform(change, signal, onProgress));
    return {
      ...(await this.list()),
      cancelled: !opened,
      opened: opened ?? [],
    };
  }

  /** Cancels the change under way, and those that wait for it. */
  cancel(): void {
    this.controller.abort();
    this.controller = new AbortController();
  }

  private current(): Promise<LibraryState> {
    return (this.state ??= this.storage.restore());
  }

  /** Gives `undefined` if the work was cancelled. */
  private inTurn<Value>(work: (signal: AbortSignal) => Promise<Value>): Promise<Value | undefined> {
    const { signal } = this.controller;
    const turn = this.queue
      .then(() => work(signal))
      .catch((error: unknown) => {
        if (!signal.aborted) throw error;
        return undefined;
      });
    this.queue = turn.catch(() => undefined);
    return turn;
  }

  /** Returns the ids of the files that the change brought. */
  private async perform(
    change: LibraryChange,
    signal: AbortSignal,
    onProgress: ProgressListener,
  ): Promise<string[]> {
    const before = await this.current();
    if (change.kind === 'load' && before.source) return [];
    if (change.kind === 'open') return this.open(before, change.files, signal, onProgress);

    const launched = change.kind === 'launch' ? change.files.map((file) => newEntry(file, 'launched')) : [];
    const launch = launchOf(launched);
    const others = changedEntries(before.entries, change).map((entry) =>
      launch !== undefined && entry.beside !== launch ? { ...entry, included: false } : entry,
    );
    // Options that outlived their files would surprise whoever opens the next ones.
    const emptied = change.kind === 'remove' && others.length === 0;
    const options = 'options' in change ? change.options : emptied ? {} : before.options;
    const built = await build(before, { entries: [...launched, ...others], options }, signal, onProgress);

    if (change.kind === 'options' || emptied) await this.storage.saveOptions(options);
    const chosen = change.kind === 'choose' ? [change.id] : [];
    await this.adopt(before, { ...built, entries: await this.saveEach(built.entries, chosen, onProgress) });
    return launched.map(({ id }) => id);
  }

  private async open(
    before: LibraryState,
    files: readonly NewFile[],
    signal: AbortSignal,
    onProgress: ProgressListener,
  ): Promise<string[]> {
    const beside = launchOf(before.entries);
    const added = files.map((file) => ({ ...newEntry(file, 'unsaved'), beside }));
    const ids = added.map(({ id }) => id);
    const earlier = before.entries.filter((entry) => !isLeftover(entry));
    const staying = await notSuperseded(earlier, files);
    const buildFrom = (entries: readonly Entry[]) =>
      build(before, { entries, options: before.options }, signal, onProgress);
    try {
      await Promise.all(added.map((entry) => this.storage.markPending(entry)));
      let built = await buildFrom([...staying, ...added]);
      const refused = built.entries.filter(isLeftover);
      if (refused.length > 0 && staying.length < earlier.length) {
        // A new version that cannot be read does not take the old one's place.
        const readable = files.filter((_, i) => !refused.some(({ id }) => id === ids[i]));
        const kept = await notSuperseded(earlier, readable);
        built = await buildFrom([...kept, ...built.entries.slice(staying.length)]);
      }
      await Promise.all(refused.map((entry) => this.storage.remove(entry)));
      await this.adopt(before, { ...built, entries: await this.saveEach(built.entries, ids, onProgress) });
      return ids;
    } catch (error) {
      await Promise.all(added.map((entry) => this.storage.remove(entry)));
      throw error;
    }
  }

  private async saveEach(
    entries: readonly Entry[],
    ids: readonly string[],
    onProgress: ProgressListener,
  ): Promise<Entry[]> {
    const saved: Entry[] = [];
    for (const entry of entries) {
      const wanted =
        ids.includes(entry.id) &&
        (entry.storage === 'kept' || (entry.storage === 'unsaved' && !isLeftover(entry)));
      if (wanted) onProgress({ stage: 'saving', file: entry.name, done: 1 });
      saved.push(wanted ? await this.storage.save(entry) : entry);
    }
    return saved;
  }

  /** Old records go last, so that a tab closed before then has lost nothing. */
  private async adopt(before: LibraryState, after: LibraryState): Promise<void> {
    this.state = Promise.resolve(after);
    const ids = new Set(after.entries.map(({ id }) => id));
    for (const entry of before.entries)
      if (!ids.has(entry.id) && entry.storage !== 'launched') await this.storage.remove(entry);
  }
}

export const fileLibrary = new FileLibrary();
