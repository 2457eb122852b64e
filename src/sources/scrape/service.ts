import type { Source } from '../source';
import { SourceError } from '../source-error';

export const recorder = {
  source(): Promise<Source> {
    throw new SourceError({ kind: 'unsupported', message: 'Targets cannot be scraped yet.' });
  },
};
