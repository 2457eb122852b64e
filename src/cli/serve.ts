import { basename } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { fileURLToPath } from 'node:url';
import open from 'open';
import { loadFiles } from '../formats/load';
import type { LoadOptions } from '../formats/options';
import { escapeControls } from '../model/text/strings';
import type { LaunchFile } from '../sources/launch';
import { LocalSource } from '../sources/local-source';
import { Store } from '../store/store';
import { readApi } from './api/read-api';
import { appFiles } from './app-files';
import { readArguments, UsageError } from './arguments';
import { FILE_OPTIONS, readLoadOptions } from './file-options';
import { createForwarder } from './forward';
import { openInput, rereadable, type InputFile } from './input-files';
import { printReports, summarize } from './print-report';
import { listen, type Handler } from './server';

function fileBytes(inputsByUrl: ReadonlyMap<string, InputFile>): Handler {
  return async (request, response, { pathname }) => {
    const input = request.method === 'GET' && inputsByUrl.get(pathname.slice(1));
    if (!input) return false;
    response.writeHead(200, { 'Content-Type': 'application/octet-stream', 'Cache-Control': 'no-store' });
    await pipeline(input.bytes(), response);
    return true;
  };
}

/** Reads the command's files, to answer the API from them and to hand their bytes to the page. */
async function serveFiles(
  paths: readonly string[],
  options: LoadOptions,
  verbose = false,
): Promise<{ files: LaunchFile[]; handlers: Handler[] }> {
  if (paths.length === 0) return { files: [], handlers: [] };
  const inputs = (await Promise.all(paths.map(openInput))).map(rereadable);
  const store = new Store();
  const reports = await loadFiles(inputs, options, store);
  printReports(reports, verbose);
  for (const report of reports) {
    if (!report.refused && !verbose) console.log('%s', escapeControls(summarize(report)));
  }
  const readable = inputs.filter((_, i) => !reports[i].refused);
  if (readable.length === 0) throw new Error('there is nothing to serve, since no file could be read');

  const inputsByUrl = new Map(readable.map((input, i) => [`files/${i}`, input]));
  const shortNamesDiffer = new Set(readable.map(({ name }) => basename(name))).size === readable.length;
  const files = [...inputsByUrl].map(([url, { name, modified }]) => ({
    name: shortNamesDiffer ? basename(name) : name,
    url,
    modified,
  }));
  return { files, handlers: [fileBytes(inputsByUrl), readApi(new LocalSource(store))] };
}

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
