import { countUpTo } from '../../model/collections';
import { metricName } from '../../model/labels/labels';
import { compareStrings } from '../../model/text/strings';
import { DROPPED, type Batch } from '../batch';
import type { ReadContext } from '../context';

/** The samples from `from` up to, but not including, `to`. */
export interface SampleRange {
  readonly from: number;
  readonly to: number;
}

const MAX_SPOT_CHECKS = 64;

/** Tells where one appended scrape ends and the next begins, and both from a line that is merely there twice. */
class Splitter {
  private readonly batch: Batch;
  private readonly familyStarts: readonly number[];
  /** By series, its latest sample so far, plus one. */
  private readonly seenUpTo: Int32Array;

  constructor({ batch, familyStarts }: ReadContext) {
    this.batch = batch;
    this.familyStarts = familyStarts;
    this.seenUpTo = new Int32Array(batch.table.labels.length);
  }

  split({ from, to }: SampleRange): SampleRange[] {
    const scrapes: SampleRange[] = [];
    let start = from;
    for (let sample = from; sample < to; sample++) {
      const series = this.batch.series[sample];
      const earlier = this.seenUpTo[series] - 1;
      const next = earlier >= start ? this.nextScrape({ from: start, to }, earlier, sample) : undefined;
      if (next !== undefined) {
        scrapes.push({ from: start, to: next });
        start = next;
      }
      this.seenUpTo[series] = sample + 1;
    }
    return [...scrapes, { from: start, to }];
  }

  /** Where the next scrape starts, if `sample` repeats `earlier` because it is in the next scrape. */
  private nextScrape(rest: SampleRange, earlier: number, sample: number): number | undefined {
    const familyStart = this.familyStarts[countUpTo(this.familyStarts, sample) - 1];
    // A scrape that has HELP or TYPE lines brings them again.
    const hasHeaders = this.familyStarts[0] <= earlier;
    if (hasHeaders && familyStart <= earlier) return undefined;
    if (!this.repeatsMostly(rest, earlier, sample)) return undefined;
    return this.beforeNewFamilies(earlier, hasHeaders ? familyStart : sample, rest.to);
  }

  /** Whether the samples from `sample` on go through most of the scrape so far again, or through all they have room for. */
  private repeatsMostly({ from, to }: SampleRange, earlier: number, sample: number): boolean {
    const length = sample - from;
    const window = Math.min(length, to - sample);
    // A last scrape that was cut short still starts at the top, and has more than the one line of a duplicate.
    if (window < length / 2 && (earlier !== from || window < 2)) return false;
    // A first line that is there twice is not a scrape of one series, unless that is all there is.
    if (length === 1 && this.batch.series[to - 1] !== this.batch.series[sample]) return false;
    const checks = Math.min(window, MAX_SPOT_CHECKS);
    const repeated = new Set<number>();
    for (let i = 0; i < checks; i++) {
      const series = this.batch.series[sample + Math.floor((i * window) / checks)];
      if (this.seenUpTo[series] > from) repeated.add(series);
    }
    const startsAtTop = earlier === from && this.familyStarts.length > 0;
    return repeated.size >= checks / (startsAtTop ? 8 : 2);
  }

  /**
   * A family that first appears at the top of a scrape would seem to end the one before. It is told by coming after
   * the metric that the file ends with, and by sorting before the first of the old ones.
   */
  private beforeNewFamilies(earliest: number, start: number, to: number): number {
    const nameAt = (sample: number) => metricName(this.batch.labelsAt(sample));
    const [first, last] = [nameAt(start), nameAt(to - 1)];
    let sample = start - 1;
    while (sample > earliest && nameAt(sample) !== last && compareStrings(nameAt(sample), first) <= 0)
      sample--;
    return nameAt(sample) === last ? sample + 1 : start;
  }
}

function hasRepeatedUntimed({ series, times, length, table }: Batch): boolean {
  const seen = new Uint8Array(table.labels.length);
  for (let i = 0; i < length; i++) if (Number.isNaN(times[i]) && seen[series[i]]++ > 0) return true;
  return false;
}

/** As Prometheus does, keeps the first of a series that is in one scrape twice. */
function dropDuplicates({ batch, diagnostics }: ReadContext, scrapes: readonly SampleRange[]): void {
  const seenUpTo = new Int32Array(batch.table.labels.length);
  for (const { from, to } of scrapes) {
    for (let sample = from; sample < to; sample++) {
      if (!Number.isNaN(batch.times[sample])) continue;
      const earlier = seenUpTo[batch.series[sample]] - 1;
      if (earlier < from) {
        seenUpTo[batch.series[sample]] = sample + 1;
        continue;
      }
      const where = batch.lines[earlier] > 0 ? `, on line ${batch.lines[earlier]}` : '';
      diagnostics.warn(
        'duplicate-series',
        `This series is already in the scrape${where}; the first value is kept.`,
        batch.positionOf(sample),
      );
      batch.series[sample] = DROPPED;
    }
  }
}

/** The scrapes in a file that has samples without a timestamp. */
export function findScrapes(context: ReadContext): SampleRange[] {
  const { batch, scrapeEnds, input } = context;
  let scrapes: SampleRange[] = [{ from: 0, to: batch.length }];
  if (!hasRepeatedUntimed(batch)) return scrapes;
  if (input.time === undefined) {
    const splitter = new Splitter(context);
    scrapes = [...scrapeEnds, batch.length]
      .map((to, i) => ({ from: scrapeEnds[i - 1] ?? 0, to }))
      .filter(({ from, to }) => from < to)
      .flatMap((range) => splitter.split(range));
  }
  dropDuplicates(context, scrapes);
  return scrapes;
}
