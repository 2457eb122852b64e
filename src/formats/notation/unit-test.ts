import {
  isAlias,
  isMap,
  isScalar,
  isSeq,
  LineCounter,
  parseDocument,
  type Document,
  type YAMLMap,
} from 'yaml';
import { parseDuration } from '../../model/time/duration';
import type { Reader, ReadContext } from '../context';
import { Cursor } from '../cursor';
import { LineError, FileError } from '../errors';
import { MARKDOWN_FENCE } from '../input/terminal';
import { readWholeText } from '../input/text';
import { MAX_UNIT_TEST_BYTES } from '../limits';
import { PROMQL_LABELS, readSeriesName } from '../series-name';
import { parsePoints } from './points';
import { addPoints, DEFAULT_STEP } from './series-line';

/** A value in the YAML, and where its text starts. */
interface Field {
  readonly text: string;
  readonly offset: number;
}

class UnitTestReader {
  private readonly context: ReadContext;
  private readonly source: string;
  private readonly counter = new LineCounter();
  readonly yaml: Document.Parsed;

  constructor(context: ReadContext, source: string) {
    this.context = context;
    this.source = source;
    // The failsafe schema leaves `values: 010` and `values: 1e3` as they were written.
    this.yaml = parseDocument(source, { lineCounter: this.counter, schema: 'failsafe', prettyErrors: false });
  }

  positionAt(offset: number) {
    const { line, col } = this.counter.linePos(offset);
    const [from, to] = this.counter.lineStarts.slice(line - 1, line + 1);
    return {
      line: line + this.context.firstLine - 1,
      column: col,
      text: this.source.slice(from, to).trimEnd(),
    };
  }

  /** Takes a whole file, one test, or only its list of series. */
  async visit(given: unknown, step: number): Promise<void> {
    // An alias repeats series that were read where its anchor is.
    if (isSeq(given)) for (const item of given.items) await this.visit(item, step);
    if (!isMap(given)) return;
    if (given.has('series')) this.addSeries(given, step);
    const interval = this.field(given, 'interval') ?? this.field(given, 'evaluation_interval');
    const ownStep = interval ? this.attempt(interval, readInterval) : step;
    if (ownStep !== undefined) await this.visit(given.get('tests') ?? given.get('input_series'), ownStep);
    if (this.context.pacer.due(1_000)) await this.context.pacer.pause();
  }

  private field(map: YAMLMap, key: string): Field | undefined {
    const given: unknown = map.get(key, true);
    const node = isAlias(given) ? given.resolve(this.yaml) : given;
    if (!isScalar(node)) return undefined;
    const quoted = node.type?.startsWith('QUOTE') ? 1 : 0;
    return { text: String(node.value).replaceAll('\n', ' '), offset: (node.range?.[0] ?? 0) + quoted };
  }

  private attempt<Value>({ text, offset }: Field, read: (text: string) => Value): Value | undefined {
    try {
      return read(text);
    } catch (error) {
      if (!(error instanceof LineError)) throw error;
      const at = this.positionAt(offset + (error.column ?? 1) - 1);
      this.context.skip(new LineError(error.id, error.message), at);
      return undefined;
    }
  }

  private addSeries(map: YAMLMap, step: number): void {
    const nothing = { text: '', offset: map.range?.[0] ?? 0 };
    const labels = this.attempt(this.field(map, 'series') ?? nothing, readLabels);
    if (!labels) return;
    this.context.batch.line = this.positionAt(nothing.offset).line;
    this.attempt(this.field(map, 'values') ?? nothing, (text) =>
      addPoints(this.context, { labels, points: parsePoints(text), step }),
    );
  }
}

function readInterval(text: string): number {
  return parseDuration(text) || new Cursor(text).expected('an interval such as 30s or 1m');
}

function readLabels(text: string) {
  const cursor = new Cursor(text.trim());
  const labels = readSeriesName(cursor, PROMQL_LABELS);
  return cursor.done ? labels : cursor.expected('the end of the series');
}

/** Reads the `input_series` of a file for `promtool test rules`. */
export const readUnitTest: Reader = async (bytes, context) => {
  const text = await readWholeText(bytes, context, 'The YAML file', MAX_UNIT_TEST_BYTES);
  const reader = new UnitTestReader(context, text.replace(MARKDOWN_FENCE, ''));
  const [error] = reader.yaml.errors;
  const line = error && reader.positionAt(error.pos[0]).line;
  if (error) throw new FileError('invalid-yaml', `This is not valid YAML: ${error.message}.`, line);
  await reader.visit(reader.yaml.contents, context.options.interval ?? DEFAULT_STEP);
};
