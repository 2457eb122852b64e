import type { Source } from '../source';
import { SourceError } from '../source-error';

export const fileLibrary = {
  source(): Promise<Source> {
    throw new SourceError({ kind: 'unsupported', message: 'Files cannot be opened yet.' });
  },
};
