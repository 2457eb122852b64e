import type { Exemplar } from '../../model/metadata';
import { formatBoundLabel } from '../../model/text/numbers';
import { SECOND } from '../../model/time/duration';
import type { Dice } from './dice';
import { BOUNDS, classicBucket, LatencyHistograms } from './latency-histograms';
import { INCIDENT, SCRAPE_INTERVAL, type Route } from './shop';
import type { Target, TargetSeries } from './target';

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
  private readonly dice: Dice;
  private readonly series;
  private readonly buckets: readonly TargetSeries[];
  private failures = 0;
  private traced: Exemplar | undefined;

  constructor(target: Target, route: Route, dice: Dice) {
    this.route = route;
    this.dice = dice;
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
    const { route, dice } = this;
    this.traced = undefined;
    const requests = dice.count((route.requestsPerSecond * traffic * SCRAPE_INTERVAL) / SECOND);
    for (let i = 0; i < requests; i++) {
      const { medianSeconds, spread, failingShare } = dice.uniform() < slowShare ? INCIDENT : route;
      const seconds = dice.logNormal(medianSeconds, spread);
      this.latency.observe(seconds);
      const luck = dice.uniform();
      if (luck < failingShare) this.failures++;
      if (1 - luck < TRACED_SHARE) {
        const finished = time - Math.floor(dice.uniform() * SCRAPE_INTERVAL);
        this.traced = { labels: ['trace_id', dice.traceId()], value: seconds, time: finished };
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
