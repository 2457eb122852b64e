import type { Source } from '../source';
import { SourceError } from '../source-error';

export function demoSource(): Source {
  throw new SourceError({ kind: 'unsupported', message: 'The demo cannot be queried yet.' });
}
