import { DEFAULT_SCRAPE_INTERVAL } from '../../model/defaults';
import { formatDuration, SECOND } from '../../model/time/duration';
import { formatTime, type StepGrid } from '../../model/time/time';

/** What the time controls say. */
export interface TimeWindow extends StepGrid {
  /** The time between samples, when the source knows it. */
  readonly scrapeInterval?: number;
}

interface BuiltIn {
  readonly description: string;
  value(window: TimeWindow, format: string): string;
}

function rateInterval({ step, scrapeInterval = DEFAULT_SCRAPE_INTERVAL }: TimeWindow): number {
  return Math.round(Math.max(step + scrapeInterval, 4 * scrapeInterval));
}

function range({ start, end, step }: TimeWindow): number {
  return end - start || step;
}

function moment(time: number, format: string): string {
  if (format === 'date:seconds') return String(Math.floor(time / SECOND));
  return format.startsWith('date') ? formatTime(time) : String(time);
}

export const BUILT_INS: ReadonlyMap<string, BuiltIn> = new Map(
  Object.entries<BuiltIn>({
    __rate_interval: {
      description:
        'A safe window for rate: the step plus one scrape interval, and at least four scrape intervals.',
      value: (window) => formatDuration(rateInterval(window)),
    },
    __interval: {
      description: 'The step between the points of the graph.',
      value: ({ step }) => formatDuration(step),
    },
    __range: {
      description: 'The length of the time range.',
      value: (window) => formatDuration(range(window)),
    },
    __rate_interval_ms: {
      description: '$__rate_interval in milliseconds.',
      value: (window) => String(rateInterval(window)),
    },
    __interval_ms: { description: 'The step in milliseconds.', value: ({ step }) => String(step) },
    __range_s: {
      description: 'The length of the time range in seconds.',
      value: (window) => String(Math.round(range(window) / SECOND)),
    },
    __range_ms: {
      description: 'The length of the time range in milliseconds.',
      value: (window) => String(range(window)),
    },
    __from: {
      description: 'The start of the time range, in Unix milliseconds.',
      value: ({ start }, format) => moment(start, format),
    },
    __to: {
      description: 'The end of the time range, in Unix milliseconds.',
      value: ({ end }, format) => moment(end, format),
    },
  }),
);
