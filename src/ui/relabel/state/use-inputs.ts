import { useMemo } from 'react';
import { getLabel } from '../../../model/labels/labels';
import { formatSelector } from '../../../model/labels/matchers';
import { MINUTE } from '../../../model/time/duration';
import type { Job } from '../../../relabel/config/config';
import { groupByJob, type Input, type Pools } from '../../../relabel/inputs/input';
import { MAX_SERIES } from '../../../relabel/limits';
import type { Request } from '../../../sources/client/client';
import type { Listing } from '../../../sources/source';
import { useOpenedSource, type ActiveSource } from '../../shared/source/active-source';
import { useAnswer } from '../../shared/source/use-answers';
import { isExample, type Case } from './case';

export const NO_INPUTS: readonly Input[] = [];

export interface Targets {
  readonly from: NonNullable<Case['targetsFrom']>;
  readonly items: readonly Input[];
  /** Present when the targets name their jobs, and the configuration has some of those jobs. */
  readonly pools: Pools | undefined;
  /** Dropped targets of this job that the server counted but did not list. */
  readonly unlisted: number;
}

export function useTargets(
  { config, typed, targetsFrom, loaded, showStrays }: Case,
  job: Job | undefined,
): Targets {
  const hasStatic = job !== undefined && job.staticTargets.length > 0;
  const wanted = targetsFrom ?? (isExample('targets', typed.targets) ? 'static' : 'typed');
  const from = wanted === 'static' && !hasStatic ? 'typed' : wanted;
  const given = from === 'loaded' && loaded ? loaded : typed.targets;
  const pools = useMemo(() => {
    const grouped = groupByJob(given.items, config.jobs);
    return grouped.strays.length < given.items.length ? grouped : undefined;
  }, [given, config]);
  const items = useMemo(() => {
    if (!job) return NO_INPUTS;
    if (from === 'static') return job.staticTargets.map((labels) => ({ labels }));
    if (!pools) return given.items;
    return showStrays ? pools.strays : (pools.byJob.get(job.name) ?? NO_INPUTS);
  }, [job, from, pools, given, showStrays]);
  if (from === 'static' || !job) return { from, items, pools: undefined, unlisted: 0 };
  return { from, items, pools, unlisted: given.unlisted?.get(job.name) ?? 0 };
}

export interface Series {
  readonly items: readonly Input[];
  /** Whether they are what a scraper stored, rather than what a target gives. */
  readonly stored: boolean;
  readonly active: ActiveSource | undefined;
  readonly selector: string;
  readonly truncated?: boolean;
  readonly loading?: boolean;
  readonly error?: unknown;
}

/** A server is not asked for all its series unless the user clears the selector. */
function defaultSelector(active: ActiveSource | undefined, job: Job | undefined): string {
  if (!active?.info.remote) return '';
  const value = job && getLabel(job.settings.defaults, 'job');
  return value ? formatSelector([{ name: 'job', op: '=', value }]) : 'up';
}

function seriesRequest({ info, now }: ActiveSource, selector: string): Request<Listing<Input>> {
  const range = info.span ?? { start: now - 5 * MINUTE, end: now };
  const filter = { selectors: selector === '' ? [] : [selector], range, limit: MAX_SERIES };
  return {
    subject: ['relabel series', selector],
    moment: range,
    async send(client) {
      const listing = await client.series(filter);
      return { ...listing, result: listing.result.map((labels) => ({ labels })) };
    },
  };
}

export function useSeries(state: Case, job: Job | undefined): Series {
  const { active, error } = useOpenedSource();
  const selector = state.selector ?? defaultSelector(active, job);
  const fromSource = state.seriesFrom === 'source';
  const { value, failure = error } = useAnswer(fromSource && active && seriesRequest(active, selector));
  if (!fromSource) return { items: state.typed.series.items, stored: false, active, selector };
  return {
    items: value?.result ?? NO_INPUTS,
    stored: active?.kind !== 'files',
    active,
    selector,
    truncated: value?.truncated,
    loading: !value && !failure,
    error: failure,
  };
}
