import { detached } from '../../model/text/strings';
import type { Reader, ReadContext } from '../context';
import { Cursor, isBlank } from '../cursor';
import { LineError } from '../errors';
import { addComposite } from '../histograms/expand';
import { TERMINAL_NOTE, TerminalLines } from '../input/terminal';
import { blameEncoding, readLines, warnIfCutOff, type LineEnding } from '../input/text';
import type { CompositeValue } from './composite';
import { Dialects, OPENMETRICS } from './dialects';
import { Families, suffixIn, type Keyword, type TextFamily } from './families';
import { GroupChecks } from './group-checks';
import { SeriesFinder, type KnownSeries } from './known-series';
import { SampleSyntax, type Sample } from './sample';
import { checkComposite, checkExemplars, checkSeries, valueViolation } from './sample-checks';
import { settleTimestamps } from './timestamps';

const KEYWORD = /#[ \t]*(?:HELP|TYPE|UNIT)(?=[ \t]|$)/y;

class ExpositionReader {
  private readonly context: ReadContext;
  private readonly dialects: Dialects;
  private readonly syntax: SampleSyntax;
  private readonly finder: SeriesFinder;
  private readonly families: Families;
  private readonly groups: GroupChecks;
  private readonly terminal = new TerminalLines();
  private endsWithEof = false;
  /** Whether a series has come again after the families started over. */
  private appended = false;

  constructor(context: ReadContext) {
    this.context = context;
    this.dialects = new Dialects(context);
    this.syntax = new SampleSyntax(this.dialects);
    this.finder = new SeriesFinder(context.batch.table, this.syntax);
    this.families = new Families(this.dialects);
    this.groups = new GroupChecks(this.dialects);
  }

  readLine(text: string, line: number, ending: LineEnding): void {
    const { dialects, terminal } = this;
    dialects.line = line;
    dialects.text = text;
    if (terminal.inHeaders && (terminal.recognises(text) || text === '')) return;
    const cursor = new Cursor(text);
    if (cursor.skipBlanks() > 0 && !cursor.done) dialects.extraBlank(0);
    if (cursor.done) {
      if (this.endsWithEof) return;
      const message = 'OpenMetrics allows no blank lines.';
      return dialects.violation(OPENMETRICS, 'whitespace', message, { rejectsScrape: true, once: true });
    }
    try {
      if (cursor.sees('#')) this.readComment(cursor);
      else this.readSample(cursor);
    } catch (error) {
      if (error instanceof LineError && terminal.recognises(text)) return this.skipTerminalLine();
      this.context.skip(blameEncoding(error, text), { line, text, rejectsScrape: true });
    }
    if (ending === 'none' && !this.endsWithEof) warnIfCutOff(this.context, text, line);
    if (ending === 'crlf' && !this.context.rewritten) {
      const message = 'Lines end in CRLF. That is fine in a saved file, but a target must send LF.';
      const at = { line, column: text.length + 1, text, rejectsScrape: true };
      this.context.diagnostics.warnOnce('crlf', message, at);
    }
  }

  finish(): void {
    const { dialects, context } = this;
    this.groups.endFamily();
    if (!this.endsWithEof) {
      const message = 'OpenMetrics ends with "# EOF", so this file may be cut off.';
      dialects.violation(OPENMETRICS, 'missing-eof', message, { rejectsScrape: true });
    }
    context.format = dialects.dialect;
    dialects.report(context.diagnostics, this.appended);
    for (const [name, metadata] of this.families.metadata()) context.batch.families.set(name, metadata);
    settleTimestamps(context);
  }

  private skipTerminalLine(): void {
    this.context.notes.add(TERMINAL_NOTE);
    if (this.terminal.inHeaders) this.endScrape();
  }

  private endScrape(): void {
    this.context.scrapeEnds.push(this.context.batch.length);
    this.groups.endFamily();
    this.families.startOver();
  }

  private readComment(cursor: Cursor): void {
    const { dialects, context } = this;
    const { at } = cursor;
    if (cursor.match(/# EOF[ \t]*$/y)) {
      if (isBlank(cursor.text.charCodeAt(cursor.at - 1))) dialects.extraBlank(at + '# EOF'.length);
      dialects.signs.add('eof');
      this.endsWithEof = true;
      return this.endScrape();
    }
    const opening = cursor.match(KEYWORD);
    if (opening === undefined || !isBlank(opening.charCodeAt(1)) || cursor.done) {
      const message =
        'OpenMetrics allows no comments but "# HELP name", "# TYPE name", "# UNIT name" and "# EOF".';
      const place = { column: at + 1, rejectsScrape: true, once: true };
      return dialects.violation(OPENMETRICS, 'invalid-comment', message, place);
    }
    if (opening.length !== '# HELP'.length) dialects.extraBlank(at + 1);
    this.endsWithEof = false;
    if (context.familyStarts.at(-1) !== context.batch.length) context.familyStarts.push(context.batch.length);
    this.families.readHeader(opening.slice(-4) as Keyword, new Cursor(detached(cursor.text), cursor.at));
  }

  private readSample(cursor: Cursor): void {
    const { dialects, families, syntax } = this;
    const { batch } = this.context;
    const series = this.finder.find(cursor.text, families.latestType);
    cursor.at = series.spelling.length;
    const column = cursor.at + 2;
    const sample = syntax.readSample(cursor);
    const { value, time } = sample;
    const family = this.familyOf(series);
    const { suffix } = series;
    const firstInRound = series.round !== families.round;
    const repeats = firstInRound && series.round >= 0;
    series.round = families.round;
    this.appended ||= repeats;
    this.endsWithEof = false;

    if (typeof value !== 'number') {
      checkComposite(dialects, family, value, column);
      return this.addComposite(series, value, sample, cursor);
    }
    const index = batch.add(series.id, time, value, sample.startTime);
    if (firstInRound && !repeats) checkSeries(dialects, family, series);
    const violation = valueViolation(family, suffix, value);
    if (violation) dialects.violation(...violation, { column });
    this.groups.add(family, suffix, series, time, value, families.round, repeats);
    if (cursor.done) return;
    checkExemplars(dialects, suffix, cursor.at + 1);
    batch.addExemplars(index, syntax.readExemplars(cursor));
  }

  private addComposite(
    { id, labels }: KnownSeries,
    { native, classic }: CompositeValue,
    sample: Sample,
    cursor: Cursor,
  ): void {
    const { batch } = this.context;
    const exemplars = this.syntax.readExemplars(cursor);
    if (native) batch.addExemplars(batch.add(id, sample.time, native, sample.startTime), exemplars);
    if (classic) addComposite(batch, labels, classic, sample, exemplars);
  }

  private familyOf(series: KnownSeries): TextFamily {
    const { families } = this;
    if (!series.family || series.family !== families.current || series.round !== families.round) {
      series.family = families.enter(series.name);
      series.suffix = suffixIn(series.family, series.name) ?? '';
    }
    return series.family;
  }
}

/** Reads Prometheus text and both versions of OpenMetrics. */
export const readExposition: Reader = async (bytes, context) => {
  const reader = new ExpositionReader(context);
  try {
    await readLines(bytes, context, (text, line, ending) => reader.readLine(text, line, ending));
  } finally {
    // What came before damaged gzip is kept.
    reader.finish();
  }
};
