import { useQueries } from '@tanstack/react-query';
import type { LabelCardinality } from '../../../model/labels/cardinality';
import { namesIn } from '../../../model/labels/label-sets';
import { METRIC_NAME } from '../../../model/labels/labels';
import type { Matcher } from '../../../model/labels/matchers';
import { SearchIndex } from '../../../model/text/search';
import { printSelector } from '../../../promql/print';
import { useActiveSource } from '../../shared/source/active-source';
import { useSourceQuery } from '../../shared/source/use-source-query';
import { resolveGrid } from '../../shared/time/time-choice';
import { countValues, findMatching, labelCardinality, type Counter, type Matching } from './counting';

/** While other matchers load, the last answer stays up. */
export function useMatching(matchers: readonly Matcher[]) {
  const active = useActiveSource();
  return useSourceQuery(
    ['matching series', matchers, active.now],
    (_, signal) => findMatching(active, matchers, signal),
    { keepPrevious: true },
  );
}

/** Whether an answer that stayed up is for other matchers. */
export function isOutdated(
  answer: { matchers: readonly Matcher[] } | undefined,
  matchers: readonly Matcher[],
): boolean {
  return answer !== undefined && printSelector(answer.matchers) !== printSelector(matchers);
}

function keyOf({ matchers, time, total }: Matching): unknown[] {
  return [matchers, time, total];
}

export function useValues(matching: Matching, label: string) {
  const active = useActiveSource();
  return useSourceQuery(
    ['value counts', ...keyOf(matching), label],
    async (_, signal) => {
      const counts = await countValues(active, matching, label, signal);
      return { matchers: matching.matchers, counts, index: new SearchIndex(counts.map(({ name }) => name)) };
    },
    { keepPrevious: true },
  );
}

/** A weight with the total that it is a part of, so that the two are always of the same series. */
export interface Weighing extends LabelCardinality {
  readonly total: number;
}

async function weigh(
  counter: Counter,
  matching: Matching,
  label: string,
  signal: AbortSignal,
): Promise<Weighing> {
  const { values, seriesWithout } = await labelCardinality(counter, matching, label, signal);
  // A server counts the two apart, and series may have come in between.
  return { values, seriesWithout, total: Math.max(matching.total, seriesWithout) };
}

export function useWeighing(matching: Matching, label: string): { weighing?: Weighing; error: unknown } {
  const active = useActiveSource();
  const { matchers } = matching;
  const { data, error } = useSourceQuery(
    ['label weight', ...keyOf(matching), label],
    async (_, signal) => ({ matchers, ...(await weigh(active, matching, label, signal)) }),
    { keepPrevious: true },
  );
  return { weighing: isOutdated(data, matchers) ? undefined : data, error };
}

export interface WeighedLabel {
  readonly name: string;
  /** `undefined` until it is counted. */
  readonly weighing: Weighing | undefined;
}

export interface WeighedLabels {
  /** Once all are counted, those that make the most series come first. */
  readonly labels: readonly WeighedLabel[] | undefined;
  readonly isRanked: boolean;
  /** They are still those of the last matchers. */
  readonly isOutdated: boolean;
  readonly error: unknown;
  retry(): void;
}

function heaviestFirst({ weighing: a }: WeighedLabel, { weighing: b }: WeighedLabel): number {
  return a && b ? a.seriesWithout - b.seriesWithout || b.values - a.values : 0;
}

export function useWeighedLabels(matching: Matching): WeighedLabels {
  const active = useActiveSource();
  const { matchers, series } = matching;
  const listing = useSourceQuery(
    ['weighed labels', ...keyOf(matching)],
    async (source, signal) => {
      const range = active.info.span ?? resolveGrid({}, active);
      const names = series
        ? namesIn(series)
        : (await source.labelNames({ selectors: [printSelector(matchers)], range }, signal)).result;
      // A server is slow to weigh a label, so its answers are shown as they come.
      const isQuick = series !== undefined || !active.info.remote;
      const labels: WeighedLabel[] = [];
      for (const name of names.filter((name) => name !== METRIC_NAME))
        labels.push({ name, weighing: isQuick ? await weigh(active, matching, name, signal) : undefined });
      return { matchers, labels };
    },
    { keepPrevious: true },
  );
  const listed = listing.data?.labels;
  const unweighed = listing.isPlaceholderData ? [] : (listed ?? []).filter(({ weighing }) => !weighing);
  const answers = useQueries({
    queries: unweighed.map(({ name }) => ({
      queryKey: [...active.key, 'late label weight', ...keyOf(matching), name],
      queryFn: ({ signal }: { signal: AbortSignal }) => weigh(active, matching, name, signal),
    })),
  });
  const labels = listed?.map(({ name, weighing }, i) => ({
    name,
    weighing: weighing ?? answers[i]?.data,
  }));
  const isRanked = labels?.every(({ weighing }) => weighing) ?? false;
  if (isRanked) labels?.sort(heaviestFirst);
  const failed = [listing, ...answers].filter(({ error }) => error);
  return {
    labels: labels?.filter(({ weighing }) => weighing?.values !== 0),
    isRanked,
    isOutdated: isOutdated(listing.data, matchers),
    error: failed.at(0)?.error,
    retry: () => failed.forEach(({ refetch }) => void refetch()),
  };
}
