import { SECOND } from '../../model/time/duration';
import { Handler, type Conditions } from './handler';
import type { Random } from './random';
import { INCIDENT, SCRAPE_INTERVAL, type Service } from './shop';
import type { Target, TargetSeries } from './target';

const QUANTILES = [0.5, 0.9, 0.99];
const QUERIES_PER_SCRAPE = 30;

/** A process's database client, which reports a summary of the queries since the last scrape. */
class Database {
  private readonly random: Random;
  private readonly quantiles: readonly TargetSeries[];
  private readonly sumSeries: TargetSeries;
  private readonly countSeries: TargetSeries;
  private recent = new Float64Array();
  private sum = 0;
  private count = 0;

  constructor(target: Target, random: Random) {
    this.random = random;
    this.quantiles = QUANTILES.map((q) =>
      target.series('db_query_duration_seconds', { quantile: String(q) }),
    );
    this.sumSeries = target.series('db_query_duration_seconds_sum');
    this.countSeries = target.series('db_query_duration_seconds_count');
  }

  serve({ traffic, slowShare }: Conditions): void {
    const { random } = this;
    this.recent = new Float64Array(Math.round(QUERIES_PER_SCRAPE * traffic));
    for (let i = 0; i < this.recent.length; i++) {
      const locked = random.uniform() < slowShare / 2;
      this.recent[i] = random.logNormal(locked ? INCIDENT.medianSeconds * 0.9 : 0.008, INCIDENT.spread);
      this.sum += this.recent[i];
    }
    this.count += this.recent.length;
  }

  expose(): void {
    const sorted = this.recent.sort();
    QUANTILES.forEach((q, i) => this.quantiles[i].set(sorted[Math.floor(q * sorted.length)]));
    this.sumSeries.set(this.sum);
    this.countSeries.set(this.count);
  }
}

const MIB = 2 ** 20;
const CPU_SECONDS_PER_REQUEST = 0.012;

/** One run of a service's program. Its counters start at zero. */
export class Process {
  private readonly random: Random;
  private readonly startTime: number;
  private readonly handlers: readonly Handler[];
  private readonly database: Database | undefined;
  private readonly series;
  private inFlight = 0;
  private memory: number;
  private cpuSeconds = 0;

  constructor(target: Target, service: Service, startTime: number, random: Random) {
    this.random = random;
    this.startTime = startTime;
    this.handlers = service.routes.map((route) => new Handler(target, route, random));
    this.database = service.hasDatabase ? new Database(target, random) : undefined;
    this.memory = (90 + 40 * random.uniform()) * MIB;
    this.series = {
      build: target.series('build_info', { version: service.version }),
      started: target.series('process_start_time_seconds'),
      cpu: target.series('process_cpu_seconds_total'),
      memory: target.series('process_resident_memory_bytes'),
      inFlight: target.series('http_requests_in_flight'),
    };
  }

  serve(conditions: Conditions): void {
    const { random } = this;
    let busySeconds = 0;
    for (const handler of this.handlers) {
      const { count, sum } = handler.latency;
      handler.serve(conditions);
      busySeconds += handler.latency.sum - sum;
      this.cpuSeconds += (handler.latency.count - count) * random.logNormal(CPU_SECONDS_PER_REQUEST, 0.05);
    }
    this.database?.serve(conditions);
    this.inFlight = random.count((busySeconds * SECOND) / SCRAPE_INTERVAL);
    const wanted = (180 + 300 * conditions.slowShare) * MIB;
    this.memory += (wanted - this.memory) / 40 + random.normal() * MIB;
  }

  expose(): void {
    for (const handler of this.handlers) handler.expose();
    this.database?.expose();
    const { series } = this;
    series.build.set(1);
    series.started.set(this.startTime / SECOND);
    series.cpu.set(Math.round(this.cpuSeconds * 100) / 100);
    series.memory.set(Math.round(this.memory / 4096) * 4096);
    series.inFlight.set(this.inFlight);
  }
}
