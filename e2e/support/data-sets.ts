import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { PINS } from './data-pins';

/** A ready-made copy beside the checkout, which is read in place when it is there. */
export const SHARED_FOLDER = fileURLToPath(new URL('../../../shared/data', import.meta.url));
export const DOWNLOAD_FOLDER = fileURLToPath(new URL('../../.test-data', import.meta.url));

export const dataFolder = () => (existsSync(SHARED_FOLDER) ? SHARED_FOLDER : DOWNLOAD_FOLDER);

const ROWS = PINS.flatMap(({ repository, commit, files }) =>
  Object.entries(files).map(([name, origin]) => ({
    set: name.split('/')[0],
    name,
    repository,
    commit,
    origin,
  })),
);

export const DATA_SETS = [...new Set(ROWS.map(({ set }) => set))].sort();

export const rowsOf = (set: string) => ROWS.filter((row) => row.set === set);

/** Written last, so that a download counts only when it is whole and was made from today's pins. */
export function receiptOf(set: string) {
  return { path: join(DOWNLOAD_FOLDER, `${set}.json`), text: JSON.stringify(rowsOf(set), null, 2) };
}

export function hasDataSet(set: string) {
  if (!existsSync(join(dataFolder(), set))) return false;
  if (dataFolder() === SHARED_FOLDER) return true;
  const { path, text } = receiptOf(set);
  return existsSync(path) && readFileSync(path, 'utf8') === text;
}
