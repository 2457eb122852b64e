import {
  getLabel,
  labelsKey,
  METRIC_NAME,
  metricName,
  withLabel,
  withoutLabels,
  type Labels,
} from '../../model/labels';
import type { MetricType } from '../../model/metadata';
import { formatBoundLabel, parseFloatText } from '../../model/numbers';
import type { SeriesTable } from '../batch';
import { Cursor, isBlank } from '../cursor';
import { detached } from '../../model/strings';
import { readSeriesName, type LabelSyntax } from '../series-name';
import type { TextFamily } from './families';

const CLOSING_BRACE = 0x7d;

/** A series as one file spells it, with what is worth working out only once. */
export class KnownSeries {
  readonly id: number;
  readonly labels: Labels;
  readonly name: string;
  /** Its text, up to the value. */
  readonly spelling: string;
  /** Its `le` or `quantile` as written, and as a number. */
  readonly boundText: string;
  readonly bound: number | undefined;
  /** The series that followed it last time. */
  next: KnownSeries | undefined = undefined;
  /** When it last had a sample: the round of families, its family, and what its name adds to the family's. */
  round = -1;
  family: TextFamily | undefined = undefined;
  suffix = '';
  private groupKey: string | undefined = undefined;

  constructor(written: Labels, spelling: string, type: MetricType, table: SeriesTable) {
    const boundLabel = type === 'summary' ? 'quantile' : 'le';
    this.boundText = getLabel(written, boundLabel);
    this.bound = this.boundText === '' ? undefined : parseFloatText(this.boundText);
    const normalised = this.bound !== undefined && (type === 'histogram' || type === 'summary');
    this.id = table.idOf(normalised ? withLabel(written, boundLabel, formatBoundLabel(this.bound)) : written);
    this.labels = table.labels[this.id];
    this.name = metricName(written);
    this.spelling = spelling;
  }

  /** The same for all series of one histogram, summary, counter or state set. */
  group(partLabel: string): string {
    return (this.groupKey ??= labelsKey(withoutLabels(this.labels, [METRIC_NAME, partLabel])));
  }

  starts(line: string): boolean {
    const { spelling } = this;
    // Comparing a slice is several times quicker than `startsWith`.
    if (!isBlank(line.charCodeAt(spelling.length)) || line.slice(0, spelling.length) !== spelling)
      return false;
    // After a bare name, blanks may still lead to labels.
    return spelling.charCodeAt(spelling.length - 1) === CLOSING_BRACE || !line.includes('{');
  }
}

/**
 * Nearly every line is of the series that last followed the series of the line before, be it in the scrape before or
 * a moment before. Guessing so saves parsing labels over and over.
 */
export class SeriesFinder {
  private readonly byId = new Map<number, KnownSeries>();
  private previous: KnownSeries | undefined = undefined;
  private readonly table: SeriesTable;
  private readonly syntax: LabelSyntax;

  constructor(table: SeriesTable, syntax: LabelSyntax) {
    this.table = table;
    this.syntax = syntax;
  }

  /** The series that a line starts with. Its `spelling` is as long as the part of the line that names it. */
  find(line: string, type: MetricType): KnownSeries {
    const { previous } = this;
    const series = previous?.next?.starts(line) ? previous.next : this.parse(line, type);
    if (previous) previous.next = series;
    return (this.previous = series);
  }

  private parse(line: string, type: MetricType): KnownSeries {
    const cursor = new Cursor(detached(line));
    cursor.skipBlanks();
    const labels = readSeriesName(cursor, this.syntax);
    if (metricName(labels) === '') cursor.fail('The metric has no name.', 0);
    const series = new KnownSeries(labels, cursor.text.slice(0, cursor.at), type, this.table);
    const known = this.byId.get(series.id);
    if (known?.spelling === series.spelling) return known;
    series.round = known?.round ?? series.round;
    this.byId.set(series.id, series);
    return series;
  }
}
