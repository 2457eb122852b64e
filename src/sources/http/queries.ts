import { draftResult, toRangeResult, type ResultDraft } from '../../model/api/decode-result';
import { MalformedReply } from '../../model/api/fields';
import { isRecord } from '../../model/collections';
import { MAX_API_STEPS } from '../../model/defaults';
import type { Annotation, InstantResult, RangeResult, Reply, SampledSeries } from '../../model/results';
import { plural } from '../../model/text/strings';
import { formatDuration, SECOND } from '../../model/time/duration';
import { formatTime, stepCount, type StepGrid } from '../../model/time/time';
import { analyzeQuery } from '../../promql/parse';
import { typeOf } from '../../promql/types';
import { withoutParens } from '../../promql/walk';
import { SourceError } from '../source-error';
import { limitParam, QUERY, withoutTruncation, type ApiClient, type Endpoint } from './api-client';
import { settleBucketKinds, TEST_QUANTILES, unsettled, type Evaluate } from './bucket-kinds';
import type { Pair } from './connection';

/** VictoriaMetrics gives a scalar as a series with no labels, and NaN or a string as no series at all. */
export function withPromqlType(result: InstantResult, query: string): InstantResult {
  if (result.type !== 'vector' || result.samples.length > 1 || result.samples[0]?.labels.length)
    return result;
  const { expr, errors } = analyzeQuery(query);
  if (!expr || errors.length > 0) return result;
  const { time, samples } = result;
  const inner = withoutParens(expr);
  if (inner.kind === 'string') return { type: 'string', time, value: inner.value };
  return typeOf(expr) === 'scalar' ? { type: 'scalar', time, value: samples[0]?.value ?? NaN } : result;
}

const QUERY_RANGE: Endpoint = { path: 'query_range', form: true };

/** A query without its expression: where it goes, and for which times. */
interface Request {
  readonly endpoint: Endpoint;
  readonly params: readonly Pair[];
  readonly time?: number;
}

// Times go as RFC 3339, because VictoriaMetrics guesses the unit of a number from its size.

function instantRequest(time: number): Request {
  return { endpoint: QUERY, params: [['time', formatTime(time)]], time };
}

function rangeRequest(grid: StepGrid, uncached: boolean): Request {
  const params: Pair[] = [
    ['start', formatTime(grid.start)],
    ['end', formatTime(grid.end)],
    ['step', grid.step % SECOND === 0 ? String(grid.step / SECOND) : `${grid.step}ms`],
  ];
  return { endpoint: QUERY_RANGE, params: uncached ? [...params, ['nocache', '1']] : params };
}

function asSeries(result: InstantResult): readonly SampledSeries[] {
  if (result.type === 'matrix') return result.series;
  const times = Float64Array.of(result.time);
  const samples = result.type === 'vector' ? result.samples : [];
  return samples.map(({ labels, value }) => ({ labels, times, values: Float64Array.of(value) }));
}

function movedSteps(asked: StepGrid, { grid }: RangeResult): Annotation[] {
  if (grid === asked) return [];
  const message = `The server moved every step ${formatDuration(asked.start - grid.start)} earlier, to suit its cache.`;
  return [{ level: 'info', message }];
}

/** Runs one server's instant and range queries. */
export class Queries {
  private readonly client: ApiClient;
  /** Whether `nocache=1` makes the server keep our steps, as VictoriaMetrics does. Unknown until it moves them. */
  private needsNoCache: boolean | undefined = undefined;

  constructor(client: ApiClient) {
    this.client = client;
  }

  instant(query: string, time: number, limit?: number, signal?: AbortSignal): Promise<Reply<InstantResult>> {
    return this.run(query, instantRequest(time), limit, signal);
  }

  async range(
    query: string,
    grid: StepGrid,
    limit?: number,
    signal?: AbortSignal,
  ): Promise<Reply<RangeResult>> {
    if (stepCount(grid) > MAX_API_STEPS) {
      throw new SourceError({
        kind: 'limit',
        message: `This asks for ${plural(stepCount(grid), 'point')} a series, and servers allow ${plural(MAX_API_STEPS, 'point')}.`,
        remedy: 'Lengthen the step, or shorten the range.',
      });
    }
    const attempt = async (uncached: boolean): Promise<Reply<RangeResult>> => {
      const { result, annotations } = await this.run(query, rangeRequest(grid, uncached), limit, signal);
      if (result.type !== 'matrix') throw new MalformedReply(`expected a matrix, found a ${result.type}`);
      const placed = toRangeResult(result.series, grid);
      return { result: placed, annotations: [...annotations, ...movedSteps(grid, placed)] };
    };
    const uncached = this.needsNoCache === true;
    const reply = await attempt(uncached);
    if (reply.result.grid === grid || uncached || this.needsNoCache === false) return reply;
    const again = await attempt(true);
    this.needsNoCache = again.result.grid === grid;
    return again;
  }

  private async run(
    query: string,
    request: Request,
    limit: number | undefined,
    signal: AbortSignal | undefined,
  ) {
    for (let attempt = 0; ; attempt++) {
      const { result: draft, annotations } = await this.draft(query, request, limit, signal);
      // Cut short, the quantiles may be of other series than the result's.
      const quantileLimit = attempt === 0 ? limit : undefined;
      const evaluate: Evaluate = async (expression, time) => {
        const at = time === undefined ? request : instantRequest(time);
        return asSeries((await this.draft(expression, at, quantileLimit, signal)).result.finish().result);
      };
      const form = request.time === undefined ? 'range' : draft.type === 'matrix' ? 'matrix' : 'instant';
      const test = { query, form, quantile: TEST_QUANTILES[attempt], evaluate } as const;
      const answered = await settleBucketKinds(draft.series, test).then(
        () => true,
        () => signal?.throwIfAborted(),
      );
      if (answered && unsettled(draft.series).length > 0 && attempt + 1 < TEST_QUANTILES.length) continue;
      // What is still unsettled is named in a warning.
      const reply = draft.finish();
      return { result: reply.result, annotations: [...annotations, ...reply.annotations] };
    }
  }

  private async draft(
    query: string,
    { endpoint, params, time }: Request,
    limit: number | undefined,
    signal: AbortSignal | undefined,
  ): Promise<Reply<ResultDraft>> {
    const all = [['query', query] as const, ...params, ...limitParam(limit)];
    const { data, annotations } = await this.client.request(endpoint, all, signal);
    const hasSeries = isRecord(data) && (data.resultType === 'vector' || data.resultType === 'matrix');
    if (!hasSeries || !limit || !Array.isArray(data.result) || data.result.length <= limit)
      return { result: draftResult(data, time), annotations };
    return {
      result: draftResult({ ...data, result: data.result.slice(0, limit) }, time),
      annotations: [
        ...withoutTruncation(annotations),
        { level: 'warning', message: 'results truncated due to limit' },
      ],
    };
  }
}
