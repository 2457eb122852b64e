import { detached } from '../../model/text/strings';
import { Cursor, isBlank } from '../cursor';
import { LineError } from '../errors';
import { addComposite } from '../histograms/expand';
import { TERMINAL_NOTE, TerminalLines } from '../input/terminal';
import { blameEncoding, readLines, warnIfCutOff, type LineEnding } from '../input/text';
import type { Reader, Reading } from '../reading';
import type { CompositeValue } from './composite';
import { Dialects, OPENMETRICS } from './dialects';
import { Families, suffixIn, type Keyword, type TextFamily } from './families';
import { GroupRules } from './group-rules';
import { SeriesFinder, type KnownSeries } from './known-series';
import { SampleSyntax, type Sample } from './sample';
import { checkComposite, checkExemplars, checkSeries, checkValue } from './sample-rules';
import { settleTimestamps } from './timestamps';

const KEYWORD = /#[ \t]*(?:HELP|TYPE|UNIT)(?=[ \t]|$)/y;

class ExpositionReader {
  private readonly reading: Reading;
  private readonly dialects: Dialects;
  private readonly syntax: SampleSyntax;
  private readonly finder: SeriesFinder;
  private readonly families: Families;
  private readonly groups: GroupRules;
  private readonly terminal = new TerminalLines();
  private endsWithEof = false;
  /** Whether a series has come again after the families started over. */
  private appended = false;

  constructor(reading: Reading) {
    this.reading = reading;
    this.dialects = new Dialects(reading);
    this.syntax = new SampleSyntax(this.dialects);
    this.finder = new SeriesFinder(reading.batch.table, this.syntax);
    this.families = new Families(this.dialects);
    this.groups = new GroupRules(this.dialects);
  }

  readLine(text: string, line: number, ending: LineEnding): void {
    const { dialects, terminal } = this;
    dialects.line = line;
    dialects.text = text;
    if (terminal.inHeaders && (terminal.recognises(text) || text === '')) return;
    const cursor = new Cursor(text);
    if (cursor.skipBlanks() > 0 && !cursor.done) dialects.extraBlank(0);
    if (cursor.done) {
      if (!this.endsWithEof)
        dialects.breach(OPENMETRICS, 'OpenMetrics allows no blank lines.', {
          rejectsScrape: true,
          once: true,
        });
      return;
    }
    try {
      if (cursor.sees('#')) this.readComment(cursor);
      else this.readSample(cursor);
    } catch (error) {
      if (error instanceof LineError && terminal.recognises(text)) return this.skipTerminalLine();
      this.reading.skip(blameEncoding(error, text), { line, text, rejectsScrape: true });
    }
    if (ending === 'none' && !this.endsWithEof) warnIfCutOff(this.reading, text, line);
    if (ending === 'crlf' && !this.reading.rewritten) {
      const message = 'Lines end in CRLF. That is fine in a saved file, but a target must send LF.';
      this.reading.problems.warnOnce(message, { line, column: text.length + 1, text, rejectsScrape: true });
    }
  }

  finish(): void {
    const { dialects, reading } = this;
    this.groups.endFamily();
    if (!this.endsWithEof) {
      dialects.breach(OPENMETRICS, 'OpenMetrics ends with "# EOF", so this file may be cut off.', {
        rejectsScrape: true,
      });
    }
    reading.format = dialects.dialect;
    dialects.report(reading.problems, this.appended);
    for (const [name, metadata] of this.families.metadata()) reading.batch.families.set(name, metadata);
    settleTimestamps(reading);
  }

  private skipTerminalLine(): void {
    this.reading.notes.add(TERMINAL_NOTE);
    if (this.terminal.inHeaders) this.endScrape();
  }

  private endScrape(): void {
    this.reading.scrapeEnds.push(this.reading.batch.length);
    this.groups.endFamily();
    this.families.startOver();
  }

  private readComment(cursor: Cursor): void {
    const { dialects, reading } = this;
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
      return dialects.breach(OPENMETRICS, message, { column: at + 1, rejectsScrape: true, once: true });
    }
    if (opening.length !== '# HELP'.length) dialects.extraBlank(at + 1);
    this.endsWithEof = false;
    if (reading.familyStarts.at(-1) !== reading.batch.length) reading.familyStarts.push(reading.batch.length);
    this.families.readHeader(opening.slice(-4) as Keyword, new Cursor(detached(cursor.text), cursor.at));
  }

  private readSample(cursor: Cursor): void {
    const { dialects, families, syntax } = this;
    const { batch } = this.reading;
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
    if (firstInRound && !repeats) checkSeries(dialects, family, suffix, series);
    checkValue(dialects, family, suffix, value, column);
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
    const { batch } = this.reading;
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
export const readExposition: Reader = async (bytes, reading) => {
  const reader = new ExpositionReader(reading);
  try {
    await readLines(bytes, reading, (text, line, ending) => reader.readLine(text, line, ending));
  } finally {
    // What came before damaged gzip is kept.
    reader.finish();
  }
};
