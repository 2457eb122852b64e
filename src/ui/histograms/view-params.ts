import type { ViewOptions } from '../../distribution/load/view';
import { HOUR } from '../../model/time/duration';
import { parseStep, type TimeRange } from '../../model/time/time';
import { readFlag } from '../heatmap/heatmap-params';
import { FILTER_PREFIX } from '../shared/histogram-link';
import type { ActiveSource } from '../shared/source/active-source';
import { defaultRange, resolveGrid, type TimeChoice } from '../shared/time/time-choice';

/** What a link says about which of a histogram's data to load, besides its time. */
export interface ViewState {
  /** For each filtered label, the values to keep. */
  readonly filters: ReadonlyMap<string, readonly string[]>;
  readonly split: string | undefined;
  readonly acrossSeries: boolean;
  readonly lifetime: boolean;
  readonly window: number | undefined;
  readonly gauge: boolean | undefined;
  readonly exemplars: boolean;
}

export function readViewState(params: URLSearchParams): ViewState {
  const filtered = [...params.keys()].filter((key) => key.startsWith(FILTER_PREFIX) && key !== FILTER_PREFIX);
  const window = parseStep(params.get('window') ?? '') ?? 0;
  return {
    filters: new Map(filtered.map((key) => [key.slice(FILTER_PREFIX.length), params.getAll(key)])),
    split: params.get('split') || undefined,
    acrossSeries: params.get('across') === 'series',
    lifetime: readFlag(params.get('lifetime')) ?? false,
    window: window > 0 ? window : undefined,
    gauge: readFlag(params.get('gauge')),
    exemplars: readFlag(params.get('exemplars')) ?? true,
  };
}

/** Where to look for names and labels: all of local data, and on a server at least an hour, however close the zoom. */
export function searchRange({ info, now }: ActiveSource, choice: TimeChoice): TimeRange {
  if (info.span) return info.span;
  const end = Math.min(choice.end ?? now, now);
  return { start: end - Math.max(choice.range ?? 0, HOUR), end };
}

/** `columns` is about how many steps to evaluate, where there are steps. */
export function viewTimes(
  active: ActiveSource,
  chosen: TimeChoice,
  columns?: number,
): Pick<ViewOptions, 'range' | 'grid' | 'stepChosen' | 'scrapes'> {
  const { kind, info } = active;
  // A single scrape has no time controls, so a time left in the link must not hide it.
  const choice = info.singleScrape ? {} : chosen;
  const grid = resolveGrid(choice, active, columns);
  return {
    range: { start: grid.end - (choice.range ?? defaultRange(info)), end: grid.end },
    grid,
    stepChosen: choice.step !== undefined,
    scrapes: kind === 'files' || kind === 'scrape' ? info.span : undefined,
  };
}
