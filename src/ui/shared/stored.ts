import { isRecord } from '../../model/collections';
import { errorMessage } from '../../model/text/strings';
import { showNotice } from './notices';

export interface StoredFormat<Value> {
  /** The storage key, after `promscope.`. */
  readonly key: string;
  /** What it is, for messages: "query history". */
  readonly title: string;
  readonly version: number;
  readonly fallback: Value;
  /** Checks stored data, migrating it from an older version. Gives `undefined` when it is damaged. */
  read(data: unknown, version: number): Value | undefined;
  /** Ends with the tab. */
  readonly forTabOnly?: boolean;
}

function storageFor({ forTabOnly }: StoredFormat<unknown>): Storage {
  return forTabOnly ? sessionStorage : localStorage;
}

function decode<Value>(format: StoredFormat<Value>, text: string): Value | undefined {
  try {
    const stored: unknown = JSON.parse(text);
    if (!isRecord(stored) || typeof stored.version !== 'number' || stored.version > format.version)
      return undefined;
    return format.read(stored.data, stored.version);
  } catch {
    return undefined;
  }
}

/** What cannot be read is not overwritten: it may be from a newer release, or be worth mending. */
function setAside(storage: Storage, key: string, text: string): string {
  let aside = `${key}.unreadable`;
  for (let n = 2; (storage.getItem(aside) ?? text) !== text; n++) aside = `${key}.unreadable.${n}`;
  // Removed first, so that there is room for it even when the storage is full.
  storage.removeItem(key);
  try {
    storage.setItem(aside, text);
  } catch (error) {
    storage.setItem(key, text);
    throw error;
  }
  return aside;
}

export function loadStored<Value>(format: StoredFormat<Value>): Value {
  const key = `promscope.${format.key}`;
  try {
    const storage = storageFor(format);
    const text = storage.getItem(key);
    if (text === null) return format.fallback;
    const value = decode(format, text);
    if (value !== undefined) return value;
    const aside = setAside(storage, key, text);
    showNotice({
      level: 'warning',
      message: `Your saved ${format.title} could not be read, so Promscope starts afresh. The old data is kept in this browser's storage as "${aside}".`,
    });
  } catch {
    // The browser forbids storage; saving says so when it matters.
  }
  return format.fallback;
}

export function saveStored<Value>(format: StoredFormat<Value>, data: Value): void {
  try {
    storageFor(format).setItem(`promscope.${format.key}`, JSON.stringify({ version: format.version, data }));
  } catch (error) {
    showNotice({
      level: 'warning',
      message: `Your ${format.title} could not be saved and will last only until you reload: ${errorMessage(error)}`,
    });
  }
}
