import { basename } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { loadFiles } from '../formats/load';
import type { LoadOptions } from '../formats/options';
import { escapeControls } from '../model/text/strings';
import type { LaunchFile } from '../sources/launch';
import { LocalSource } from '../sources/local-source';
import { Store } from '../store/store';
import { readApi } from './api/read-api';
import { openInput, rereadable, type InputFile } from './input-files';
import { printReports, summarize } from './print-report';
import type { Handler } from './server';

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
export async function serveFiles(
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
