import type { Launch } from '../sources/launch';
import { UsageError } from './errors';
import type { Handler } from './respond';

/** The values of `--prometheus`, `--scrape` and `--header`. */
export interface ForwardOptions {
  readonly servers: readonly string[];
  readonly scrapes: readonly string[];
  readonly headers: readonly string[];
}

/** Throws a `UsageError` for a bad URL or header. */
export function createForwarder(
  options: ForwardOptions,
): Pick<Launch, 'servers' | 'scrapes'> & { handler: Handler } {
  if (options.servers.length + options.scrapes.length > 0)
    throw new UsageError('forwarding is not built yet');
  return { servers: [], scrapes: [], handler: async () => false };
}
