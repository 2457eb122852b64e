import { isRecord } from '../../model/collections';
import { loadStored, saveStored, type StoredFormat } from '../shared/stored';

const MAX_QUERIES = 200;

/** In all of them, so that long ones cannot fill the browser's storage. */
const MAX_CHARACTERS = 500_000;

export interface PastQuery {
  readonly query: string;
  readonly time: number;
}

function isPastQuery(entry: unknown): entry is PastQuery {
  return isRecord(entry) && typeof entry.query === 'string' && typeof entry.time === 'number';
}

const FORMAT: StoredFormat<readonly PastQuery[]> = {
  key: 'history',
  title: 'query history',
  version: 1,
  fallback: [],
  read: (data) => (Array.isArray(data) && data.every(isPastQuery) ? data : undefined),
};

/** Newest first. Read afresh each time, since other tabs add to it. */
export function loadHistory(): readonly PastQuery[] {
  return loadStored(FORMAT);
}

export function rememberQuery(text: string): void {
  const query = text.trim();
  // A pasted link is opened rather than run, and may hold a password.
  if (query === '' || /^https?:\/\//i.test(query)) return;
  const all = [{ query, time: Date.now() }, ...loadHistory().filter((past) => past.query !== query)];
  let room = MAX_CHARACTERS;
  saveStored(
    FORMAT,
    all.slice(0, MAX_QUERIES).filter((past) => (room -= past.query.length) >= 0),
  );
}

export function clearHistory(): void {
  saveStored(FORMAT, []);
}
