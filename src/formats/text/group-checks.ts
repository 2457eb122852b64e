import { formatFloat } from '../../model/text/numbers';
import type { Position } from '../diagnostics';
import { EVERY_DIALECT, OPENMETRICS, OPENMETRICS_1, type Dialects, type Violation } from './dialects';
import type { TextFamily } from './families';
import type { KnownSeries } from './known-series';

/** One classic histogram at one time. */
interface Point {
  readonly place: Position;
  readonly buckets: { readonly bound: number; readonly count: number }[];
  count?: number;
  sum?: number;
}

/** The series of one family that share their other labels. */
interface Group {
  time: number;
  round: number;
  point: Point | undefined;
  /** Only its first is reported: a violation in a long series is usually at every time. */
  violation: { readonly found: Violation; readonly place: Position } | undefined;
  disordered: boolean;
}

function findViolation({ buckets, count, sum }: Point, gauge: boolean): Violation | undefined {
  const id = 'inconsistent-histogram';
  const ordered = buckets.every(({ bound }, i) => i === 0 || bound >= buckets[i - 1].bound);
  const sorted = ordered ? buckets : buckets.toSorted((a, b) => a.bound - b.bound);
  const last = sorted.at(-1);
  if (last?.bound !== Infinity)
    return [last ? EVERY_DIALECT : OPENMETRICS, id, 'This histogram has no +Inf bucket.'];
  const fallen = sorted.find((bucket, i) => i > 0 && bucket.count < sorted[i - 1].count);
  if (fallen) {
    const le = formatFloat(fallen.bound);
    return [EVERY_DIALECT, id, `Buckets are cumulative, but this histogram's count falls at le="${le}".`];
  }
  if (count !== undefined && count !== last.count) {
    const [stated, counted] = [count, last.count].map(formatFloat);
    return [EVERY_DIALECT, id, `This histogram's count is ${stated}, but its +Inf bucket is ${counted}.`];
  }
  if (!ordered) return [OPENMETRICS, 'bound-order', "This histogram's buckets must be in ascending order."];
  if ((count === undefined) !== (sum === undefined))
    return [OPENMETRICS_1, id, 'A histogram must have both a count and a sum, or neither.'];
  const hasNegative = sorted[0].bound < 0;
  if (sum === undefined) return undefined;
  if (!gauge && hasNegative)
    return [OPENMETRICS_1, id, 'A histogram with negative buckets cannot have a sum.'];
  return sum < 0 && !hasNegative ? [OPENMETRICS_1, id, 'The sum is negative, but no bucket is.'] : undefined;
}

/** The checks that span lines: a histogram's buckets agree, a metric's lines are together, and its times ascend. */
export class GroupChecks {
  private readonly dialects: Dialects;
  private family: TextFamily | undefined = undefined;
  private readonly groups = new Map<string | number, Group>();
  private latest: Group | undefined = undefined;
  private latestSeries: KnownSeries | undefined = undefined;

  constructor(dialects: Dialects) {
    this.dialects = dialects;
  }

  /** `repeats` says that the series has had a sample before, in another round than this one. */
  add(
    family: TextFamily,
    suffix: string,
    series: KnownSeries,
    time: number,
    value: number,
    round: number,
    repeats: boolean,
  ): void {
    if (family !== this.family) this.endFamily();
    this.family = family;
    const { type } = family;
    const partLabel = type === 'summary' ? 'quantile' : type === 'stateset' ? family.name : 'le';
    const grouped = type !== 'gauge' && type !== 'unknown' && type !== 'info';
    const key = grouped ? series.group(type === 'counter' ? '' : partLabel, this.latestSeries) : series.id;
    this.latestSeries = series;
    let group = this.groups.get(key);
    if (group && repeats && group.round !== round) {
      this.endGroup(group);
      group = undefined;
    }
    if (group) this.advance(group, time);
    else
      this.groups.set(
        key,
        (group = { time, round, point: undefined, violation: undefined, disordered: false }),
      );
    this.latest = group;
    if ((type === 'histogram' || type === 'gaugehistogram') && suffix !== '')
      this.addPart(group, suffix, series, value);
  }

  endFamily(): void {
    for (const group of this.groups.values()) this.endGroup(group);
    this.groups.clear();
    this.latestSeries = undefined;
  }

  private advance(group: Group, time: number): void {
    if (group !== this.latest) {
      const message = 'Lines with the same labels must be together.';
      this.dialects.violation(OPENMETRICS, 'line-order', message, { once: true, unlessAppended: true });
    }
    if (Object.is(time, group.time)) return;
    if (!(time >= group.time) && !group.disordered) {
      group.disordered = true;
      const message =
        time < group.time
          ? "A metric's timestamps must ascend."
          : "Either all or none of a metric's lines must have a timestamp.";
      this.dialects.violation(OPENMETRICS, 'timestamp-order', message, { once: true });
    }
    this.endPoint(group);
    group.time = time;
  }

  private addPart(group: Group, suffix: string, { bound }: KnownSeries, value: number): void {
    if (suffix === '_created' || group.disordered) return;
    const { line, text } = this.dialects;
    const point = (group.point ??= { place: { line, text }, buckets: [] });
    if (suffix === '_count' || suffix === '_gcount') point.count ??= value;
    else if (suffix !== '_bucket') point.sum ??= value;
    else if (bound.value !== undefined) point.buckets.push({ bound: bound.value, count: value });
  }

  private endPoint(group: Group): void {
    const { point } = group;
    const found = point && !group.violation && findViolation(point, this.family?.type === 'gaugehistogram');
    if (found) group.violation = { found, place: point.place };
    group.point = undefined;
  }

  private endGroup(group: Group): void {
    this.endPoint(group);
    // Written a series at a time, a histogram's points cannot be put together here.
    const { violation, disordered } = group;
    if (violation && !disordered) this.dialects.violation(...violation.found, violation.place);
  }
}
