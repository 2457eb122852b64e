import type { StoredFormat } from '../shared/stored';

/** True while files are being opened. If it is true at start-up the tab closed meanwhile, and the worker can say more. */
export const OPENING: StoredFormat<boolean> = {
  key: 'opening-files',
  title: 'note of files being opened',
  version: 1,
  fallback: false,
  read: (data) => data === true,
};
