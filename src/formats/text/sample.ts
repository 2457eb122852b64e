import { labelsFrom } from '../../model/labels/labels';
import type { Exemplar } from '../../model/metadata';
import { detached } from '../../model/text/strings';
import { NO_TIME } from '../batch';
import type { Cursor } from '../cursor';
import { fitsExemplar, MAX_EXEMPLAR_LABELS_LENGTH } from '../limits';
import { readBraces, type LabelSyntax, type LooseSyntax } from '../series-name';
import { readComposite, type CompositeValue } from './composite';
import {
  BEFORE_OPENMETRICS_2,
  OPENMETRICS,
  OPENMETRICS_1,
  OPENMETRICS_2,
  TEXT,
  type Dialects,
} from './dialects';
import { onlyDigits, readFinite, readNumber, readQuoted, readSeconds } from './tokens';

/** What follows the series on a sample's line, up to its exemplars. */
export interface Sample {
  readonly value: number | CompositeValue;
  /** As written: whether it is seconds or milliseconds is settled at the end of the file. */
  readonly time: number;
  readonly startTime: number;
}

/** Reads the parts of sample lines, noting which dialects they do not belong to. */
export class SampleSyntax implements LabelSyntax {
  readonly string = readQuoted;
  private readonly dialects: Dialects;
  private sawFractionalTime = false;

  constructor(dialects: Dialects) {
    this.dialects = dialects;
  }

  onLooseSyntax(kind: LooseSyntax, at: number): void {
    if (kind === 'blank') this.dialects.extraBlank(at);
    else if (kind === 'missing comma') {
      const message = 'A comma is missing between two labels.';
      this.dialects.violation(TEXT, 'missing-comma', message, { column: at + 1 });
      this.dialects.violation(OPENMETRICS, 'missing-comma', message, { column: at + 1, rejectsScrape: true });
    } else {
      const message = 'OpenMetrics allows no comma after the last label.';
      this.dialects.violation(OPENMETRICS, 'trailing-comma', message, { column: at + 1, once: true });
    }
  }

  readSample(cursor: Cursor): Sample {
    if (!cursor.done && !this.skipGap(cursor) && cursor.text[cursor.at - 1] !== '}') {
      cursor.expected('a space or "{" after the metric name (other names go in quotes: {"a.b"})');
    }
    const value = cursor.sees('{')
      ? this.readCompositeValue(cursor)
      : readNumber(cursor, 'a number as the value');
    let time = NO_TIME;
    let startTime = 0;
    if (this.hasMore(cursor) && !cursor.sees('#') && !cursor.sees('st@')) {
      time = this.readTimestamp(cursor);
      this.hasMore(cursor);
    }
    if (cursor.take('st@')) {
      this.needsOpenMetrics2('A start timestamp', cursor.at - 3);
      startTime = readSeconds(cursor);
      this.hasMore(cursor);
    }
    if (!cursor.done && !cursor.sees('#')) cursor.expected('the end of the line');
    return { value, time, startTime };
  }

  readExemplars(cursor: Cursor): Exemplar[] {
    const exemplars: Exemplar[] = [];
    while (!cursor.done) {
      const { at } = cursor;
      exemplars.push(this.readExemplar(cursor));
      this.dialects.signs.add('openmetrics syntax');
      const place = { column: at + 1, rejectsScrape: true, once: true };
      this.dialects.violation(TEXT, 'wrong-dialect', 'Exemplars need OpenMetrics.', place);
      if (exemplars.length > 1) this.needsOpenMetrics2('A second exemplar', at);
    }
    return exemplars;
  }

  private readExemplar(cursor: Cursor): Exemplar {
    if (!cursor.take('#')) cursor.expected('the end of the line');
    this.skipGap(cursor);
    if (!cursor.sees('{')) cursor.expected('an exemplar after "#", such as {trace_id="…"} 0.5');
    const column = cursor.at + 1;
    const entries = readBraces(cursor, this);
    if (!fitsExemplar(entries)) {
      const message = `An exemplar's labels may have at most ${MAX_EXEMPLAR_LABELS_LENGTH} characters.`;
      this.dialects.violation(OPENMETRICS_1, 'invalid-exemplar', message, { column });
    }
    this.skipGap(cursor);
    const value = readNumber(cursor, "a number as the exemplar's value");
    let time = NO_TIME;
    if (this.hasMore(cursor) && !cursor.sees('#')) {
      time = readSeconds(cursor);
      this.hasMore(cursor);
    } else {
      const message = 'An exemplar needs a timestamp.';
      this.dialects.violation(OPENMETRICS_2, 'invalid-exemplar', message, { column, once: true });
    }
    return { labels: labelsFrom(entries).map(detached), value, time };
  }

  private readCompositeValue(cursor: Cursor): CompositeValue {
    const { at } = cursor;
    const value = readComposite(cursor);
    this.needsOpenMetrics2('A value in braces', at);
    return value;
  }

  private readTimestamp(cursor: Cursor): number {
    const { at } = cursor;
    const time = readFinite(cursor);
    if (!this.sawFractionalTime && !onlyDigits(cursor.text, at, cursor.at)) {
      this.sawFractionalTime = true;
      const message = 'In Prometheus text, a timestamp is a whole number of milliseconds since 1970.';
      this.dialects.violation(TEXT, 'timestamp-unit', message, { column: at + 1, rejectsScrape: true });
    }
    return time;
  }

  private needsOpenMetrics2(what: string, at: number): void {
    this.dialects.signs.add('openmetrics 2 syntax');
    const place = { column: at + 1, rejectsScrape: true, once: true };
    this.dialects.violation(BEFORE_OPENMETRICS_2, 'wrong-dialect', `${what} needs OpenMetrics 2.0.`, place);
  }

  /** Skips the blanks between two parts, and says whether there were any. */
  private skipGap(cursor: Cursor): boolean {
    const { at } = cursor;
    const blanks = cursor.skipBlanks();
    if (blanks !== 1 || cursor.text[at] !== ' ' || cursor.done) this.dialects.extraBlank(at);
    return blanks > 0;
  }

  private hasMore(cursor: Cursor): boolean {
    if (!cursor.done) this.skipGap(cursor);
    return !cursor.done;
  }
}
