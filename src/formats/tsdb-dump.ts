import { MalformedReply } from '../model/api/fields';
import { draftHistogram, finishHistograms, type HistogramDraft } from '../model/api/histogram-draft';
import { formatSeries } from '../model/labels/labels';
import { detached } from '../model/text/strings';
import type { Reader, ReadContext } from './context';
import { Cursor } from './cursor';
import { skipLine } from './input/terminal';
import { readLines, warnIfCutOff } from './input/text';
import { PROMQL_LABELS, readSeriesName } from './series-name';
import { readInnerNumber } from './text/tokens';

/** The API's numbers for which ends a bucket includes. */
const BOUNDARY_RULES = ['(]', '[)', '()', '[]'];

function readAfter(cursor: Cursor, literal: string): number {
  cursor.expect(literal);
  return readInnerNumber(cursor);
}

/** Reads `{count:3, sum:1.5, (0.5,1]:3}` into the shape that the API gives a histogram. */
function readHistogram(cursor: Cursor): unknown {
  const [count, sum] = [readAfter(cursor, '{count:'), readAfter(cursor, ', sum:')];
  const buckets: number[][] = [];
  while (!cursor.take('}')) {
    cursor.expect(', ');
    const opening = cursor.match(/[[(]/y) ?? cursor.expected('a bucket such as (0.5,1]:3');
    const [lower, upper] = [readInnerNumber(cursor), readAfter(cursor, ',')];
    const closing = cursor.match(/[\])]/y) ?? cursor.expected('"]" or ")"');
    buckets.push([BOUNDARY_RULES.indexOf(opening + closing), lower, upper, readAfter(cursor, ':')]);
  }
  return { count, sum, buckets };
}

class DumpReader {
  private readonly context: ReadContext;
  /** A dump has a series' samples together, so its labels are parsed once. */
  private latest: { readonly spelling: string; readonly series: number } | undefined = undefined;
  /** A dump gives bounds but no schema, which takes all of a metric's samples to work out. */
  private readonly drafts = new Map<number, HistogramDraft[]>();

  constructor(context: ReadContext) {
    this.context = context;
  }

  readLine(text: string): void {
    if (!this.latest || !text.startsWith(this.latest.spelling)) {
      const cursor = new Cursor(detached(text));
      cursor.skipBlanks();
      const series = this.context.batch.table.idOf(readSeriesName(cursor, PROMQL_LABELS));
      if (cursor.skipBlanks() === 0) cursor.expected('a space and a value');
      this.latest = { spelling: cursor.text.slice(0, cursor.at), series };
    }
    const { series, spelling } = this.latest;
    const cursor = new Cursor(text, spelling.length);
    cursor.skipBlanks();
    const value = cursor.sees('{') ? readHistogram(cursor) : readInnerNumber(cursor);
    const time = Number(
      cursor.match(/[ \t]+-?\d+(?=[ \t]*$)/y) ??
        cursor.expected('a timestamp in milliseconds, and nothing after it'),
    );
    if (typeof value === 'number') {
      this.context.batch.add(series, time, value);
      if (Number.isNaN(value))
        this.context.notes.add(
          'A dump writes stale markers as NaN, so any that it has are NaN samples here.',
        );
      return;
    }
    const drafts = this.drafts.get(series) ?? [];
    try {
      drafts.push(draftHistogram(value, time, drafts.at(-1)));
    } catch (error) {
      if (!(error instanceof MalformedReply)) throw error;
      cursor.fail('invalid-histogram', 'These are neither exponential nor custom buckets.', spelling.length);
    }
    this.drafts.set(series, drafts);
  }

  finish(): void {
    const { batch, diagnostics } = this.context;
    const all = [...this.drafts].map(([series, drafts]) => ({
      series,
      drafts,
      labels: batch.table.labels[series],
    }));
    const { finished, assumed } = finishHistograms(all);
    batch.line = 0;
    for (const { series, drafts } of all) {
      for (const draft of drafts) batch.add(series, draft.time, finished.get(draft) ?? NaN);
    }
    for (const { labels } of assumed) {
      diagnostics.warn(
        'ambiguous-buckets',
        'The bounds fit both exponential and custom buckets, and a dump does not say which they are.',
        { text: formatSeries(labels) },
      );
    }
  }
}

/** Reads the output of `promtool tsdb dump`. */
export const readDump: Reader = async (bytes, context) => {
  const reader = new DumpReader(context);
  try {
    await readLines(bytes, context, (text, line, ending) => {
      if (/^\s*(#|$)/.test(text)) return;
      try {
        reader.readLine(text);
      } catch (error) {
        skipLine(context, error, line, text);
      }
      if (ending === 'none') warnIfCutOff(context, text, line);
    });
  } finally {
    reader.finish();
  }
};
