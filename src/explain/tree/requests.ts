import type { SeriesExemplars } from '../../model/metadata';
import type { InstantResult, RangeResult, Reply } from '../../model/results';
import type { StepGrid, TimeRange } from '../../model/time/time';
import type { Request, Size, SizeLimit } from '../../sources/client/client';

/** One more than is wanted, which shows whether a result was cut. */
export function limitFor(maxSeries: number | undefined): number | undefined {
  return maxSeries === undefined ? undefined : maxSeries + 1;
}

export function instantRequest(
  query: string,
  time: number,
  maxSeries?: number,
): Request<Reply<InstantResult>> {
  return {
    subject: ['instant', query, maxSeries],
    moment: time,
    send: (client) => client.instant(query, time, limitFor(maxSeries)),
  };
}

export function rangeRequest(query: string, grid: StepGrid, maxSeries?: number): Request<Reply<RangeResult>> {
  return {
    subject: ['range', query, maxSeries],
    moment: grid,
    send: (client) => client.range(query, grid, limitFor(maxSeries)),
  };
}

export function exemplarsRequest(query: string, range: TimeRange): Request<readonly SeriesExemplars[]> {
  return { subject: ['exemplars', query], moment: range, send: (client) => client.exemplars(query, range) };
}

export function sizeRequest(query: string, time: number, limit?: SizeLimit): Request<Size> {
  return {
    subject: ['size', query, limit],
    moment: time,
    send: (client) => client.checkSize(query, time, limit),
  };
}
