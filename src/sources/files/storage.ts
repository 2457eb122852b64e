import { openDB, type IDBPDatabase } from 'idb';
import type { LoadOptions } from '../../formats/options';
import { errorMessage } from '../../model/text/strings';
import { SECOND } from '../../model/time/duration';
import type { Entry } from './entries';
import {
  fileRecord,
  optionsRecord,
  pendingName,
  pendingRecord,
  readFileRecord,
  readOptionsRecord,
} from './records';

/** How long opening a file waits for it to be saved, besides the time that its size earns it. */
const MAX_SAVE_TIME = 10 * SECOND;

/** Bytes a millisecond. */
const MIN_SAVE_SPEED = 5_000;

/** How long a change waits to mark or delete a record. The browser still does it later, in order. */
const MAX_BOOKKEEPING_TIME = 2 * SECOND;

const DATABASE = 'promscope-files';
const [FILES, SETTINGS] = ['files', 'settings'];
const OPTIONS_KEY = 'options';

function cause(error: unknown): string {
  const full = error instanceof DOMException && error.name === 'QuotaExceededError';
  return full
    ? "the browser's storage is full; remove files to make room"
    : errorMessage(error).replace(/\.$/, '');
}

/** Gives `undefined` once the time is up. Storage can stall for good, as behind a frozen tab's transaction. */
function waitAtMost<Value>(time: number, work: Promise<Value>): Promise<Value | undefined> {
  return new Promise((resolve, reject) => {
    const timer = setTimeout(() => resolve(undefined), time);
    work.finally(() => clearTimeout(timer)).then(resolve, reject);
  });
}

/** Files in IndexedDB, a record and a transaction each, so that no failure touches another. Failures become warnings. */
export class FileStorage {
  private connection: Promise<IDBPDatabase> | undefined = undefined;
  private readonly warnings: string[] = [];

  /** Those since the last call. */
  takeWarnings(): string[] {
    return this.warnings.splice(0);
  }

  async restore(): Promise<{ entries: Entry[]; options: LoadOptions }> {
    const entries: Entry[] = [];
    try {
      const database = await this.database();
      for (const key of await database.getAllKeys(FILES)) {
        const entry = await this.restoreFile(database, key);
        if (entry) entries.push(entry);
      }
      const options = readOptionsRecord(await database.get(SETTINGS, OPTIONS_KEY));
      if (!options)
        this.warnings.push('The saved options for files could not be read, so the usual ones apply.');
      return { entries, options: options ?? {} };
    } catch (error) {
      this.warnings.push(`Saved files could not be read: ${cause(error)}.`);
      return { entries, options: {} };
    }
  }

  async markPending(entry: Entry): Promise<void> {
    // If this fails, so will saving, which says so.
    await waitAtMost(MAX_BOOKKEEPING_TIME, this.put(FILES, entry.id, pendingRecord(entry))).catch(
      () => undefined,
    );
  }

  /** Returns the entry as it now is. A kept one reads from the browser's copy, since the user's file may change. */
  async save(entry: Entry): Promise<Entry> {
    try {
      const saved = await waitAtMost(MAX_SAVE_TIME + entry.content.size / MIN_SAVE_SPEED, this.write(entry));
      if (!saved)
        this.warnings.push(
          `${entry.name} is open, but the browser has not finished saving it, so a reload may lose it.`,
        );
      return saved ?? entry;
    } catch (error) {
      const isNew = entry.storage === 'unsaved';
      const what = isNew
        ? `${entry.name} is open, but could not be saved`
        : `The change to ${entry.name} could not be saved`;
      this.warnings.push(`${what} and will be gone after a reload: ${cause(error)}.`);
      if (isNew) await this.delete(entry.id).catch(() => undefined);
      return entry;
    }
  }

  async remove({ id, name, storage }: Entry): Promise<void> {
    await this.delete(id).catch((error: unknown) => {
      if (storage !== 'unsaved')
        this.warnings.push(`${name} could not be removed from the browser's storage: ${cause(error)}.`);
    });
  }

  async saveOptions(options: LoadOptions): Promise<void> {
    await this.put(SETTINGS, OPTIONS_KEY, optionsRecord(options)).catch((error: unknown) => {
      this.warnings.push(
        `The options could not be saved and will last only until a reload: ${cause(error)}.`,
      );
    });
  }

  private async restoreFile(database: IDBPDatabase, key: IDBValidKey): Promise<Entry | undefined> {
    const record: unknown = await database.get(FILES, key).catch(() => undefined);
    const pending = pendingName(record);
    if (pending !== undefined) {
      this.warnings.push(
        `${pending} was not saved: the tab closed while it was being opened. Open it again.`,
      );
      await database.delete(FILES, key);
      return undefined;
    }
    const entry = readFileRecord(String(key), record);
    if (entry.report)
      this.warnings.push(`${entry.name} could not be restored. ${entry.report.diagnostics[0].message}`);
    return entry;
  }

  private async write(entry: Entry): Promise<Entry> {
    await this.put(FILES, entry.id, fileRecord(entry));
    const { content, storage } = readFileRecord(entry.id, await (await this.database()).get(FILES, entry.id));
    return storage === 'kept' ? { ...entry, content, storage } : entry;
  }

  private async put(store: string, key: string, record: object): Promise<void> {
    const transaction = (await this.database()).transaction(store, 'readwrite');
    // A full quota shows only when the transaction commits.
    await Promise.all([transaction.done, transaction.store.put(record, key)]).catch((error: unknown) => {
      throw transaction.error ?? error;
    });
  }

  private async delete(id: string): Promise<void> {
    await waitAtMost(MAX_BOOKKEEPING_TIME, (await this.database()).delete(FILES, id));
  }

  private database(): Promise<IDBPDatabase> {
    const disconnect = () => {
      void this.connection?.then((database) => database.close());
      this.connection = undefined;
    };
    return (this.connection ??= openDB(DATABASE, 1, {
      upgrade(database) {
        database.createObjectStore(FILES);
        database.createObjectStore(SETTINGS);
      },
      blocking: disconnect,
      terminated: disconnect,
    }));
  }
}
