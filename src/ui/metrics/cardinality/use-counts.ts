import { useQueries } from '@tanstack/react-query';
import { labelNames, METRIC_NAME } from '../../../model/labels';
import type { Matcher } from '../../../model/matchers';
import { SearchIndex } from '../../../model/search';
import { printSelector } from '../../../promql/print';
import { useActiveSource } from '../../shared/source/active-source';
import { useSourceQuery } from '../../shared/source/use-source-query';
import { resolveGrid } from '../../shared/time/time-choice';
import { countValues, select, weighLabel, type LabelWeight, type Selection } from './counting';

/** While other matchers load, the last answer stays up. */
export function useSelection(matchers: readonly Matcher[]) {
  const active = useActiveSource();
  return useSourceQuery(['selection', matchers], (_, signal) => select(active, matchers, signal), {
    keepPrevious: true,
  });
}

export function isOutdated(selection: Selection | undefined, matchers: readonly Matcher[]): boolean {
  return selection !== undefined && printSelector(selection.matchers) !== printSelector(matchers);
}

// A selection's key has its total too: an old selection stays up while the source's new data is counted.
function keyOf(selection: Selection | undefined): unknown[] {
  return [selection?.matchers, selection?.total];
}

export function useValues(selection: Selection, label: string) {
  const active = useActiveSource();
  return useSourceQuery(
    ['value counts', ...keyOf(selection), label],
    async (_, signal) => {
      const counts = await countValues(active, selection, label, signal);
      return { matchers: selection.matchers, counts, index: new SearchIndex(counts.map(({ name }) => name)) };
    },
    { keepPrevious: true },
  );
}

export function useWeight(selection: Selection | undefined, label: string) {
  const active = useActiveSource();
  return useSourceQuery(
    ['label weight', ...keyOf(selection), label],
    async (_, signal) => selection && weighLabel(active, selection, label, signal),
    { enabled: selection !== undefined },
  );
}

export interface WeighedLabel {
  readonly name: string;
  /** `undefined` until it is counted. */
  readonly weight: LabelWeight | undefined;
}

function heaviestFirst({ weight: a }: WeighedLabel, { weight: b }: WeighedLabel): number {
  return a && b ? a.seriesWithout - b.seriesWithout || b.values - a.values : 0;
}

/** The labels of a selection. Once all are counted, those that make the most series come first. */
export function useWeighedLabels(selection: Selection): {
  labels: WeighedLabel[] | undefined;
  error: unknown;
} {
  const active = useActiveSource();
  const names = useSourceQuery(
    ['selection labels', ...keyOf(selection)],
    async (source, signal) => {
      const filter = { selectors: [printSelector(selection.matchers)], range: resolveGrid({}, active) };
      const listed =
        selection.series?.flatMap(({ labels }) => labelNames(labels)) ??
        (await source.labelNames(filter, signal)).result;
      const all = [...new Set(listed)].filter((name) => name !== METRIC_NAME).sort();
      const weights =
        selection.series &&
        (await Promise.all(all.map((name) => weighLabel(active, selection, name, signal))));
      return all.map((name, i): WeighedLabel => ({ name, weight: weights?.[i] }));
    },
    { keepPrevious: true },
  );
  const unweighed = names.isPlaceholderData ? [] : (names.data ?? []).filter(({ weight }) => !weight);
  const answers = useQueries({
    queries: unweighed.map(({ name }) => ({
      queryKey: [...active.key, 'label weight', ...keyOf(selection), name],
      queryFn: ({ signal }: { signal: AbortSignal }) => weighLabel(active, selection, name, signal),
    })),
  });
  const labels = names.data?.map(({ name, weight }, i) => ({ name, weight: weight ?? answers[i]?.data }));
  if (labels?.every(({ weight }) => weight)) labels.sort(heaviestFirst);
  return {
    labels: labels?.filter(({ weight }) => weight?.values !== 0),
    error: names.error ?? answers.find(({ error }) => error)?.error,
  };
}
