import type { NativeHistogram } from '../model/histogram/histogram';
import { QueryError } from '../model/query-error';
import type { Span } from '../model/text/span';
import { formatCount } from '../model/text/strings';

/** Prometheus allows 11,000. */
export const MAX_STEPS = 250_000;
/** A year at one minute is 525,600. */
export const MAX_SUBQUERY_STEPS = 1_000_000;
/** Held at one time, at 9 bytes each. Prometheus's default is the same number of samples. */
const MAX_POINTS_HELD = 50_000_000;
/** A sample counts once for each window that has to go through it. */
const MAX_SAMPLES_TOUCHED = 5_000_000_000;
/** Of a value that `label_join` or `label_replace` builds. */
export const MAX_LABEL_LENGTH = 1_000_000;
/** Distinct annotations in one reply. */
export const MAX_ANNOTATIONS = 100;

export function overLimit(
  need: string,
  amount: number,
  limit: number,
  remedy: string,
  span?: Span,
): QueryError {
  const [needed, allowed] = [Math.ceil(amount), limit].map(formatCount);
  const message = `The query needs ${needed} ${need}, and the limit is ${allowed}. ${remedy}`;
  return new QueryError('limit', message, span);
}

/** A histogram's memory, in points. */
export function histogramPoints({ positive, negative }: NativeHistogram): number {
  return 20 + positive.counts.length + negative.counts.length;
}

/** Copying this many cells into untouched memory takes some tens of milliseconds. */
const MAX_COPY_LENGTH = 2_000_000;

/**
 * How long to make a full array of rows. Memory costs nothing until it is written, whereas a copy cannot be paused, so
 * it grows fourfold, and goes to the limit before a copy would take long.
 */
export function grownLength(length: number, rowLength: number): number {
  const wanted = 2 * length > MAX_COPY_LENGTH ? MAX_POINTS_HELD : Math.min(4 * length, MAX_COPY_LENGTH);
  return Math.max(Math.ceil(wanted / rowLength) * rowLength, length + (length >> 1) + rowLength);
}

const ASK_FOR_LESS = 'Select fewer series, shorten the range or lengthen the step.';

/** What a query may use. Each claim is made before the memory or the time is taken. */
export class Budget {
  /** Points in memory. Whoever knows that some were let go lowers it. */
  held = 0;
  private touched = 0;

  /** For points that are let go before the next series. */
  check(points: number): void {
    const needed = this.held + points;
    if (needed > MAX_POINTS_HELD) throw overLimit('points in memory', needed, MAX_POINTS_HELD, ASK_FOR_LESS);
  }

  hold(points: number): void {
    this.check(points);
    this.held += points;
  }

  /** Zeros, counted as held. */
  floats(length: number): Float64Array {
    this.hold(length);
    return new Float64Array(length);
  }

  integers(length: number): Int32Array {
    this.hold(length / 2);
    return new Int32Array(length);
  }

  touch(samples: number, span: Span): void {
    this.touched += samples;
    if (this.touched > MAX_SAMPLES_TOUCHED) {
      throw overLimit('sample reads', this.touched, MAX_SAMPLES_TOUCHED, ASK_FOR_LESS, span);
    }
  }
}
