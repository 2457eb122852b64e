import { parseStep } from '../../model/time/time';
import { readFlag } from '../heatmap/link/heatmap-params';
import { FILTER_PREFIX } from '../shared/histogram-link';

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
