import type { Connection } from './http/connection';

/** Names a source, so that the page can ask the worker for it. */
export type SourceSpec =
  | { readonly kind: 'demo' }
  | { readonly kind: 'files' }
  | { readonly kind: 'scrape' }
  | { readonly kind: 'server'; readonly connection: Connection };

export type SourceKind = SourceSpec['kind'];
