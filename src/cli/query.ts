import { loadFiles } from '../formats/load';
import type { LoadOptions } from '../formats/options';
import type { FileReport } from '../formats/report';
import { encodeQueryReply, formatAnnotation } from '../model/api/encode';
import { lineAndColumn } from '../model/text/span';
import { parseQuery } from '../promql/parse';
import { isSelector, nodesOf } from '../promql/walk';
import { QueryClient } from '../sources/client/client';
import { LocalSource } from '../sources/local-source';
import { toFailure } from '../sources/source-error';
import { Store } from '../store/store';
import { encodeFailure } from './api/failure';
import { readArguments, UsageError } from './arguments';
import { FILE_OPTIONS, readLoadOptions } from './file-options';
import { openInput, STANDARD_INPUT } from './input-files';
import { writePieces } from './output';
import { formatSpan, printMessage, printReports } from './print-report';
import { isEmpty, printResult } from './print-result';
import { readQueryTimes, resolveTimes, TIME_OPTIONS } from './query-times';

const OPTIONS = {
  ...FILE_OPTIONS,
  ...TIME_OPTIONS,
  json: { type: 'boolean' },
  strict: { type: 'boolean' },
} as const;

/** A query such as `1 + 1` needs no data, so for it an empty standard input, or a terminal, is no fault. */
async function loadStandardInput(store: Store, options: LoadOptions, needsData: boolean) {
  if (process.stdin.isTTY) {
    if (needsData) throw new UsageError('name a file to query, or pipe one in');
    return [];
  }
  let size = 0;
  const reports = await loadFiles([await openInput(STANDARD_INPUT)], options, store, {
    onProgress: ({ bytes }) => (size = bytes),
  });
  return size > 0 || needsData || options.format ? reports : [];
}

async function load(
  store: Store,
  query: string,
  paths: string[],
  options: LoadOptions,
): Promise<FileReport[]> {
  // Parsed first, so that a mistyped query fails before a large file is read.
  const needsData = nodesOf(parseQuery(query)).some(isSelector);
  if (paths.length === 0) return loadStandardInput(store, options, needsData);
  return loadFiles(await Promise.all(paths.map(openInput)), options, store);
}

function describeEmpty(query: string, { span }: Store): string {
  if (!span) return 'the result is empty, and so is the data';
  const hasWindow = nodesOf(parseQuery(query)).some(({ kind }) => kind === 'matrixSelector');
  return span.start === span.end && hasWindow
    ? 'the result is empty; the data is of one moment, and functions such as rate() need two scrapes'
    : `the result is empty; the data is from ${formatSpan(span)}`;
}

/** `promscope query`. Gives the exit status. */
export async function runQuery(args: string[]): Promise<number> {
  const { values, positionals } = readArguments(args, OPTIONS);
  if (positionals.length === 0) throw new UsageError('give a query: promscope query EXPR [FILE…]');
  const [query, ...paths] = positionals;
  const times = readQueryTimes(values);
  const options = readLoadOptions(values);
  try {
    const store = new Store();
    const reports = await load(store, query, paths, options);
    printReports(reports, values.verbose);
    if (reports.some(({ refused, errors }) => refused || (values.strict && errors > 0))) return 1;

    const client = await QueryClient.open(new LocalSource(store));
    const when = resolveTimes(times, client.info);
    const reply = await (typeof when === 'number' ? client.instant(query, when) : client.range(query, when));
    if (values.json) {
      await writePieces(process.stdout, encodeQueryReply(reply, query));
      process.stdout.write('\n');
    } else {
      for (const annotation of reply.annotations) printMessage(formatAnnotation(annotation, query));
      await writePieces(process.stdout, printResult(reply.result));
      if (isEmpty(reply.result)) printMessage(`promscope: note: ${describeEmpty(query, store)}`);
    }
    return 0;
  } catch (error) {
    const { kind, message, span } = toFailure(error);
    if (kind === 'internal') throw error;
    if (values.json) console.log('%s', encodeFailure(error, query).json);
    const at = span && lineAndColumn(query, span.from);
    printMessage(`promscope: the query failed${at ? ` at ${at.line}:${at.column}` : ''}: ${message}`);
    return 1;
  }
}
