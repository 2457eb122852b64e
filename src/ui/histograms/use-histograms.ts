import type { UseQueryResult } from '@tanstack/react-query';
import { findHistograms, identifyHistogram, type Catalogue } from '../../distribution/load/catalogue';
import type { LoadContext } from '../../distribution/load/context';
import { loadView } from '../../distribution/load/load-view';
import type { HistogramView, ViewRequest } from '../../distribution/load/view';
import { HOUR } from '../../model/time/duration';
import type { TimeRange } from '../../model/time/time';
import { useActiveSource, type ActiveSource } from '../shared/source/active-source';
import { backgroundRequests } from '../shared/source/limiters';
import { useMetadata } from '../shared/source/use-metadata';
import { useSourceQuery, type SourceQueryOptions } from '../shared/source/use-source-query';
import { defaultRange, resolveGrid, type TimeChoice } from '../shared/time/time-choice';

/** Reads from the active source through the `distribution` layer. */
export function useLoad<Value>(
  key: readonly unknown[],
  load: (context: LoadContext & { signal: AbortSignal }) => Promise<Value>,
  options?: SourceQueryOptions,
): UseQueryResult<Value> {
  const { kind, info } = useActiveSource();
  const { remote, sampleInterval } = info;
  const scrapes = kind === 'files' || kind === 'scrape' ? info.span : undefined;
  return useSourceQuery(
    ['histograms', ...key],
    (source, signal) => load({ source, signal, remote, scrapes, sampleInterval }),
    options,
  );
}

/** Where to look for names and labels: all of local data, and on a server at least an hour, however close the zoom. */
export function searchRange({ info, now }: ActiveSource, choice: TimeChoice): TimeRange {
  if (info.span) return info.span;
  const end = Math.min(choice.end ?? now, now);
  return { start: end - Math.max(choice.range ?? 0, HOUR), end };
}

export function useCatalogue(choice: TimeChoice, thorough: boolean): UseQueryResult<Catalogue> {
  const { metadata, isPending } = useMetadata();
  const range = searchRange(useActiveSource(), choice);
  return useLoad(
    ['catalogue', range, thorough],
    (context) => findHistograms(context, metadata, range, thorough),
    {
      enabled: !isPending,
      keepPrevious: true,
    },
  );
}

/** The data is `null` when the source has no such histogram. A component should keep to one name. */
export function useIdentified(name: string, choice: TimeChoice) {
  const { metadata, isPending } = useMetadata();
  const range = searchRange(useActiveSource(), choice);
  const identify = async (context: LoadContext) =>
    (await identifyHistogram(context, metadata, name, range)) ?? null;
  return useLoad(['identify', name, range], identify, { enabled: !isPending, keepPrevious: true });
}

/** `columns` is about how many steps to evaluate, where there are steps. A `queued` view waits its turn among others. */
export function useView(
  wanted: Omit<ViewRequest, 'range' | 'grid' | 'stepChosen'>,
  chosen: TimeChoice,
  columns: number | undefined,
  { queued = false, ...options }: SourceQueryOptions & { queued?: boolean } = {},
): UseQueryResult<HistogramView> {
  const active = useActiveSource();
  // A single scrape has no time controls, so a time left in the link must not hide it.
  const choice = active.info.singleScrape ? {} : chosen;
  const grid = resolveGrid(choice, active, columns);
  const range = { start: grid.end - (choice.range ?? defaultRange(active.info)), end: grid.end };
  const request = { ...wanted, range, grid, stepChosen: choice.step !== undefined };
  const queue = queued ? backgroundRequests(active.info.remote) : undefined;
  return useLoad(
    ['view', request],
    (context) => queue?.run(() => loadView(context, request), context.signal) ?? loadView(context, request),
    options,
  );
}
