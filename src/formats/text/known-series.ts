import {
  getLabel,
  labelsKey,
  METRIC_NAME,
  metricName,
  withLabel,
  withoutLabels,
  type Labels,
} from '../../model/labels/labels';
import type { MetricType } from '../../model/metadata';
import { formatBoundLabel, parseFloatText } from '../../model/text/numbers';
import { detached } from '../../model/text/strings';
import type { SeriesTable } from '../batch';
import { Cursor, isBlank } from '../cursor';
import type { LabelSyntax } from '../series-name';
import type { TextFamily } from './families';
import { SeriesShapes } from './series-shapes';

const CLOSING_BRACE = 0x7d;

interface Bound {
  readonly written: string;
  /** `undefined` when it is missing or not a number. */
  readonly value: number | undefined;
  /** As Prometheus stores it. */
  readonly normalised: string;
}

/** Whether two series have the same name and labels, but for the value of one. */
function differOnlyIn(label: string, a: Labels, b: Labels): boolean {
  return a.length === b.length && a.every((text, i) => text === b[i] || (i % 2 === 1 && a[i - 1] === label));
}

/** A series as one file spells it, with what is worth working out only once. */
export class KnownSeries {
  readonly id: number;
  readonly labels: Labels;
  readonly name: string;
  /** Its text, up to the value. */
  readonly spelling: string;
  /** Its `le` or `quantile`. */
  readonly bound: Bound;
  /** The series that followed it last time. */
  next: KnownSeries | undefined = undefined;
  /** When it last had a sample: the round of families, its family, and what its name adds to the family's. */
  round = -1;
  family: TextFamily | undefined = undefined;
  suffix = '';
  private groupKey: string | undefined = undefined;

  constructor(id: number, labels: Labels, spelling: string, bound: Bound) {
    this.id = id;
    this.labels = labels;
    this.name = metricName(labels);
    this.spelling = spelling;
    this.bound = bound;
  }

  /** The same for all series of one histogram, summary, counter or state set. They mostly follow each other. */
  group(partLabel: string, before: KnownSeries | undefined): string {
    if (this.groupKey === undefined && before && differOnlyIn(partLabel, this.labels, before.labels))
      this.groupKey = before.groupKey;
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
  private readonly bounds = new Map<string, Bound>();
  private previous: KnownSeries | undefined = undefined;
  private readonly table: SeriesTable;
  private readonly shapes: SeriesShapes;

  constructor(table: SeriesTable, syntax: LabelSyntax) {
    this.table = table;
    this.shapes = new SeriesShapes(syntax);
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
    const written = this.shapes.read(cursor);
    if (metricName(written) === '') cursor.fail('missing-name', 'The metric has no name.', 0);
    const boundLabel = type === 'summary' ? 'quantile' : 'le';
    const bound = this.boundOf(getLabel(written, boundLabel));
    const changes = bound.normalised !== bound.written && (type === 'histogram' || type === 'summary');
    const id = this.table.idOf(changes ? withLabel(written, boundLabel, bound.normalised) : written);
    const spelling = cursor.text.slice(0, cursor.at);
    const known = this.byId.get(id);
    if (known?.spelling === spelling) return known;
    const series = new KnownSeries(id, this.table.labels[id], spelling, bound);
    series.round = known?.round ?? series.round;
    this.byId.set(id, series);
    return series;
  }

  private boundOf(written: string): Bound {
    let bound = this.bounds.get(written);
    if (!bound) {
      const value = parseFloatText(written);
      bound = { written, value, normalised: value === undefined ? written : formatBoundLabel(value) };
      this.bounds.set(written, bound);
    }
    return bound;
  }
}
