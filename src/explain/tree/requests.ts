import type { SeriesExemplars } from '../../model/metadata';
import type { InstantResult, RangeResult, Reply } from '../../model/results';
import type { StepGrid, TimeRange } from '../../model/time';
import type { Source } from '../../sources/source';
import type { SourceFailure } from '../../sources/source-error';

/** Something to read from a source. Requests with equal subjects and moments are one request. */
export interface Request<Value> {
  /** What is asked. While a new moment's answer is on its way, the last one can stand in. */
  readonly subject: string;
  readonly moment: string;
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
function optionsFor(most: number | undefined) {
  return { limit: most === undefined ? undefined : most + 1 };
}

export function instantRequest(query: string, time: number, most?: number): Request<Reply<InstantResult>> {
  return {
    subject: `instant ${most} ${query}`,
    moment: `${time}`,
    send: (source, signal) => source.instant(query, time, optionsFor(most), signal),
  };
}

export function rangeRequest(query: string, grid: StepGrid, most?: number): Request<Reply<RangeResult>> {
  return {
    subject: `range ${most} ${query}`,
    moment: `${grid.start} ${grid.end} ${grid.step}`,
    send: (source, signal) => source.range(query, grid, optionsFor(most), signal),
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

/** The number of series in an instant vector, counted where they are stored. */
export function countRequest(query: string, time: number): Request<number> {
  return {
    subject: `count ${query}`,
    moment: `${time}`,
    async send(source, signal) {
      const { result } = await source.instant(`count(${query})`, time, undefined, signal);
      return result.type === 'vector' ? (result.samples[0]?.value ?? 0) : 0;
    },
  };
}
