import { fileURLToPath } from 'node:url';
import open from 'open';
import { appFiles } from './app-files';
import { readArguments, UsageError } from './arguments';
import { FILE_OPTIONS, readLoadOptions } from './file-options';
import { createForwarder } from './forward';
import { serveFiles } from './served-files';
import { listen, type Handler } from './server';

/** Fixed, because the browser keeps saved files and connections by port. */
const DEFAULT_PORT = 9099;
const PORTS_TO_TRY = 20;

const OPTIONS = {
  ...FILE_OPTIONS,
  port: { type: 'string' },
  'no-open': { type: 'boolean' },
  prometheus: { type: 'string', multiple: true },
  scrape: { type: 'string', multiple: true },
  header: { type: 'string', multiple: true },
} as const;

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
  const { values, positionals } = readArguments(args, OPTIONS);
  const ports =
    values.port === undefined
      ? Array.from({ length: PORTS_TO_TRY }, (_, i) => DEFAULT_PORT + i)
      : [parsePort(values.port)];
  const { handler, servers, scrapes } = createForwarder({
    servers: values.prometheus ?? [],
    scrapes: values.scrape ?? [],
    headers: values.header ?? [],
  });
  const fileOptions = readLoadOptions(values);
  const { files, handlers } = await serveFiles(positionals, fileOptions, values.verbose);
  const app = await appFiles(fileURLToPath(appFolder), { files, fileOptions, servers, scrapes });
  const url = await listenOnFirstFree(ports, [handler, ...handlers, app]);
  console.log(`Promscope is at ${url}`);
  if (files.length > 0) console.log(`Prometheus's read API answers for the files under ${url}api/v1`);
  if (!values['no-open'])
    await open(url).catch(() => console.error('No browser could be opened; open the link yourself.'));
}
