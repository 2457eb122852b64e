import type { SeriesExemplars } from '../../model/metadata';
import type { InstantResult, RangeResult, Reply } from '../../model/results';
import type { StepGrid, TimeRange } from '../../model/time/time';
import type { Source } from '../../sources/source';
import type { SourceFailure } from '../../sources/source-error';

/** Something to read from a source. Requests with equal subjects and moments are one request. */
export interface Request<Value> {
  /** What is asked. While a new moment's answer is on its way, the last one can stand in. */
  readonly subject: string;
  readonly moment: string;
  /** Tells apart the askers of one subject at different moments, whose answers must not stand in for each other. */
  readonly asker?: string;
  send(source: Source, signal: AbortSignal): Promise<Value>;
}

export interface Answer<Value> {
  readonly value?: Value;
  readonly failure?: SourceFailure;
  /** How long the source took over an instant query. */
  readonly elapsed?: number;
  /** It is an earlier moment's answer. */
  readonly stale?: boolean;
}

/** Says that a request is wanted, and gives its answer if there is one yet. */
export type Ask = <Value>(request: Request<Value>) => Answer<Value> | undefined;

/** One more than the most wanted, which shows whether a result was cut. */
function optionsFor(maxSeries: number | undefined) {
  return { limit: maxSeries === undefined ? undefined : maxSeries + 1 };
}

export function instantRequest(
  query: string,
  time: number,
  maxSeries?: number,
): Request<Reply<InstantResult>> {
  return {
    subject: `instant ${maxSeries} ${query}`,
    moment: `${time}`,
    send: (source, signal) => source.instant(query, time, optionsFor(maxSeries), signal),
  };
}

export function rangeRequest(query: string, grid: StepGrid, maxSeries?: number): Request<Reply<RangeResult>> {
  return {
    subject: `range ${maxSeries} ${query}`,
    moment: `${grid.start} ${grid.end} ${grid.step}`,
    send: (source, signal) => source.range(query, grid, optionsFor(maxSeries), signal),
  };
}

export function exemplarsRequest(
  query: string,
  { start, end }: TimeRange,
): Request<readonly SeriesExemplars[]> {
  return {
    subject: `exemplars ${query}`,
    moment: `${start} ${end}`,
    send: (source, signal) => source.exemplars(query, { start, end }, signal),
  };
}

function totalRequest(aggregation: 'count' | 'sum', query: string, time: number): Request<number> {
  return {
    subject: `${aggregation} ${query}`,
    moment: `${time}`,
    async send(source, signal) {
      const { result } = await source.instant(`${aggregation}(${query})`, time, undefined, signal);
      return result.type === 'vector' ? (result.samples[0]?.value ?? 0) : 0;
    },
  };
}

/** The number of series in an instant vector, counted where they are stored. */
export function countRequest(query: string, time: number): Request<number> {
  return totalRequest('count', query, time);
}

/** The number of samples in a range vector, counted where they are stored. */
export function sampleCountRequest(query: string, time: number): Request<number> {
  return totalRequest('sum', `count_over_time(${query})`, time);
}
