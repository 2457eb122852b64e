import type { Source } from '../source';
import { SourceError } from '../source-error';
import type { Connection } from './connection';

export const servers = {
  source(connection: Connection): Promise<Source> {
    throw new SourceError({ kind: 'unsupported', message: `${connection.url} cannot be reached yet.` });
  },
};
