import open from 'open';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { appFiles } from './app-files';
import { UsageError } from './errors';
import { createForwarder } from './forward';
import type { Handler } from './respond';
import { listen } from './server';

/** Fixed, because the browser keeps saved files and connections by port. */
const DEFAULT_PORT = 9099;
const PORTS_TO_TRY = 20;

function parsePort(text: string): number {
  if (/^\d+$/.test(text) && Number(text) <= 65535) return Number(text);
  throw new UsageError(`--port takes a number from 0 to 65535, not "${text}"`);
}

async function listenOnFirstFree(ports: readonly number[], handlers: readonly Handler[]): Promise<string> {
  for (const port of ports) {
    try {
      return (await listen(port, handlers)).url;
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== 'EADDRINUSE') throw error;
    }
  }
  throw new Error(`port ${ports[0]} is in use; choose another with --port`);
}

export async function serve(args: string[], appFolder: URL): Promise<void> {
  const { values } = parseArgs({
    args,
    allowPositionals: true,
    options: {
      port: { type: 'string' },
      'no-open': { type: 'boolean' },
      prometheus: { type: 'string', multiple: true, default: [] },
      scrape: { type: 'string', multiple: true, default: [] },
      header: { type: 'string', multiple: true, default: [] },
    },
  });
  const ports =
    values.port === undefined
      ? Array.from({ length: PORTS_TO_TRY }, (_, i) => DEFAULT_PORT + i)
      : [parsePort(values.port)];
  const { handler, servers, scrapes } = createForwarder({
    servers: values.prometheus,
    scrapes: values.scrape,
    headers: values.header,
  });
  const app = await appFiles(fileURLToPath(appFolder), { files: [], servers, scrapes });
  const url = await listenOnFirstFree(ports, [handler, app]);
  console.log(`Promscope is at ${url}`);
  if (!values['no-open'])
    await open(url).catch(() => console.error('No browser could be opened; open the link yourself.'));
}
