import type { MetricMetadata, MetricType } from '../../model/metadata';
import { HOUR, MINUTE, SECOND } from '../../model/time/duration';

// The simulated shop. Moments are ages: how long before the end of the data.

export const SEED = 20_240;
export const SCRAPE_INTERVAL = 15 * SECOND;
export const LENGTH = 2 * HOUR;

export interface Route {
  readonly path: string;
  readonly method: string;
  /** For each instance. */
  readonly requestsPerSecond: number;
  readonly medianSeconds: number;
  /** The standard deviation of the latency's logarithm. */
  readonly spread: number;
  readonly failingShare: number;
}

export interface Service {
  readonly job: string;
  readonly instances: number;
  readonly version: string;
  readonly hasDatabase: boolean;
  readonly routes: readonly Route[];
}

function route(
  request: string,
  requestsPerSecond: number,
  medianSeconds: number,
  spread: number,
  failingShare: number,
): Route {
  const [method, path] = request.split(' ');
  return { method, path, requestsPerSecond, medianSeconds, spread, failingShare };
}

export const SERVICES: readonly Service[] = [
  {
    job: 'frontend',
    instances: 3,
    version: '4.12.0',
    hasDatabase: false,
    routes: [route('GET /', 4, 0.035, 0.5, 0.001), route('GET /search', 2.5, 0.07, 0.55, 0.004)],
  },
  {
    job: 'checkout',
    instances: 2,
    version: '2.3.1',
    hasDatabase: true,
    routes: [route('GET /cart', 5, 0.045, 0.45, 0.002), route('POST /order', 4, 0.08, 0.45, 0.005)],
  },
  {
    job: 'payments',
    instances: 2,
    version: '1.9.4',
    hasDatabase: true,
    // Refunds never fail, so they have no series of failures: the usual cause of an empty error ratio.
    routes: [route('POST /charge', 2, 0.13, 0.35, 0.006), route('POST /refund', 0.3, 0.15, 0.35, 0)],
  },
];

export const RESTART = { instance: 'checkout-2:8080', age: 24 * MINUTE, version: '2.3.2' };

/** Longer than the five minutes that a query looks back. The process runs on; only the scrapes fail. */
export const GAP = { instance: 'payments-2:8080', fromAge: 95 * MINUTE, toAge: 86 * MINUTE };

/** Some requests wait for a database lock while the rest stay quick, so the distribution has two humps. */
export const INCIDENT = {
  job: 'checkout',
  fromAge: 58 * MINUTE,
  toAge: 22 * MINUTE,
  ramp: 5 * MINUTE,
  slowShare: 0.5,
  medianSeconds: 1.3,
  spread: 0.3,
  failingShare: 0.08,
};

/** The share of a job's requests that the incident slows. */
export function slowShare(job: string, age: number): number {
  if (job !== INCIDENT.job) return 0;
  const inside = Math.min(INCIDENT.fromAge - age, age - INCIDENT.toAge);
  return INCIDENT.slowShare * Math.max(0, Math.min(1, inside / INCIDENT.ramp));
}

/** Traffic swells and ebbs around 1. */
export function trafficLevel(age: number): number {
  return 1 + 0.18 * Math.cos((2 * Math.PI * age) / (170 * MINUTE)) + 0.05 * Math.sin(age / (3 * MINUTE));
}

function family(name: string, type: MetricType, help: string): [string, MetricMetadata] {
  const unit = /_(seconds|bytes)(_total)?$/.exec(name)?.[1] ?? '';
  return [name, { type, unit, help: `${help} Simulated.` }];
}

export const FAMILIES = [
  family('up', 'gauge', 'Whether the last scrape of the instance worked.'),
  family('build_info', 'info', 'The version that the instance runs.'),
  family('http_requests_total', 'counter', 'Requests answered.'),
  family('http_requests_in_flight', 'gauge', 'Requests being answered at the time of the scrape.'),
  family('http_request_duration_seconds', 'histogram', 'Request latency, in classic buckets.'),
  family('http_request_duration_native_seconds', 'histogram', 'Request latency, as a native histogram.'),
  family('http_request_duration_custom_seconds', 'histogram', 'Request latency, in custom native buckets.'),
  family('db_query_duration_seconds', 'summary', 'Database query latency.'),
  family('disk_capacity_bytes', 'gauge', 'Disk space, used and in all.'),
  family('process_cpu_seconds_total', 'counter', 'CPU time used.'),
  family('process_resident_memory_bytes', 'gauge', 'Memory in use.'),
  family('process_start_time_seconds', 'gauge', 'When the process started, in Unix time.'),
];
