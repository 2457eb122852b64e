import {
  CUSTOM_BUCKETS_SCHEMA,
  EMPTY_HISTOGRAM,
  type BucketCounts,
  type NativeHistogram,
} from '../../model/histogram/histogram';
import type { Exemplar } from '../../model/metadata';
import { formatBoundLabel } from '../../model/text/numbers';
import { SECOND } from '../../model/time/duration';
import type { Random } from './random';
import { INCIDENT, SCRAPE_INTERVAL, type Route } from './shop';
import type { Target, TargetSeries } from './target';

/** The default bounds of Prometheus's client libraries. */
const BOUNDS = [0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 5, 10];

const SCHEMA = 3;
/** The index of the bucket that holds 2^-12 seconds, well below the quickest request. */
const MIN_INDEX = -12 * 2 ** SCHEMA;

/** Counts that grow, of which each scrape takes a sparse copy. */
class BucketCounter {
  readonly counts: number[];
  private readonly firstIndex: number;
  private indexes: readonly number[] = [];

  constructor(firstIndex: number, size: number) {
    this.firstIndex = firstIndex;
    this.counts = new Array<number>(size).fill(0);
  }

  add(index: number): void {
    if (this.counts[index - this.firstIndex]++ > 0) return;
    this.indexes = [...this.indexes, index].sort((a, b) => a - b);
  }

  snapshot(): BucketCounts {
    return {
      indexes: this.indexes,
      counts: this.indexes.map((index) => this.counts[index - this.firstIndex]),
    };
  }
}

/** The position in `BOUNDS` of the bucket that holds a latency; past the last for `+Inf`. */
function classicBucket(seconds: number): number {
  let bucket = 0;
  while (bucket < BOUNDS.length && seconds > BOUNDS[bucket]) bucket++;
  return bucket;
}

/** The same observations in all three kinds of histogram. */
class LatencyHistograms {
  count = 0;
  sum = 0;
  private readonly bounded = new BucketCounter(0, BOUNDS.length + 1);
  private readonly exponential = new BucketCounter(MIN_INDEX, -2 * MIN_INDEX);

  observe(seconds: number): void {
    this.count++;
    this.sum += seconds;
    this.bounded.add(classicBucket(seconds));
    this.exponential.add(Math.ceil(Math.log2(seconds) * 2 ** SCHEMA));
  }

  /** Cumulative, for each of `BOUNDS` and then `+Inf`. */
  classic(): number[] {
    let total = 0;
    return this.bounded.counts.map((count) => (total += count));
  }

  native(): NativeHistogram {
    const { count, sum } = this;
    return { ...EMPTY_HISTOGRAM, schema: SCHEMA, count, sum, positive: this.exponential.snapshot() };
  }

  custom(): NativeHistogram {
    const { count, sum } = this;
    const positive = this.bounded.snapshot();
    return { ...EMPTY_HISTOGRAM, schema: CUSTOM_BUCKETS_SCHEMA, customValues: BOUNDS, count, sum, positive };
  }
}

const TRACED_SHARE = 0.0004;

/** The state of the shop during one scrape interval. */
export interface Conditions {
  /** The end of the interval. */
  readonly time: number;
  readonly traffic: number;
  readonly slowShare: number;
}

/** Answers one route's requests in one process, and counts them. */
export class Handler {
  readonly latency = new LatencyHistograms();
  private readonly route: Route;
  private readonly random: Random;
  private readonly series;
  private readonly buckets: readonly TargetSeries[];
  private failures = 0;
  private traced: Exemplar | undefined;

  constructor(target: Target, route: Route, random: Random) {
    this.route = route;
    this.random = random;
    const labels = { route: route.path };
    const requests = (code: string) =>
      target.series('http_requests_total', { ...labels, method: route.method, code });
    this.series = {
      succeeded: requests('200'),
      failed: requests('500'),
      sum: target.series('http_request_duration_seconds_sum', labels),
      count: target.series('http_request_duration_seconds_count', labels),
      native: target.series('http_request_duration_native_seconds', labels),
      custom: target.series('http_request_duration_custom_seconds', labels),
    };
    this.buckets = [...BOUNDS, Infinity].map((bound) =>
      target.series('http_request_duration_seconds_bucket', { ...labels, le: formatBoundLabel(bound) }),
    );
  }

  serve({ time, traffic, slowShare }: Conditions): void {
    const { route, random } = this;
    this.traced = undefined;
    const requests = random.count((route.requestsPerSecond * traffic * SCRAPE_INTERVAL) / SECOND);
    for (let i = 0; i < requests; i++) {
      const { medianSeconds, spread, failingShare } = random.uniform() < slowShare ? INCIDENT : route;
      const seconds = random.logNormal(medianSeconds, spread);
      this.latency.observe(seconds);
      const luck = random.uniform();
      if (luck < failingShare) this.failures++;
      if (1 - luck < TRACED_SHARE) {
        const finished = time - Math.floor(random.uniform() * SCRAPE_INTERVAL);
        this.traced = { labels: ['trace_id', random.traceId()], value: seconds, time: finished };
      }
    }
  }

  expose(): void {
    const { latency, series, failures, traced } = this;
    series.succeeded.set(latency.count - failures);
    // As with real client libraries, the series appears with the first failure.
    if (failures > 0) series.failed.set(failures);
    latency.classic().forEach((count, i) => this.buckets[i].set(count));
    series.sum.set(latency.sum);
    series.count.set(latency.count);
    series.native.set(latency.native());
    series.custom.set(latency.custom());
    if (!traced) return;
    for (const holder of [this.buckets[classicBucket(traced.value)], series.native, series.custom]) {
      holder.exemplar(traced);
    }
  }
}
