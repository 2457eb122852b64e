import type { SampleSink } from '../../model/sink';
import { MINUTE, SECOND } from '../../model/time/duration';
import { Handler, type Conditions } from './handler';
import { Random } from './random';
import * as shop from './shop';
import { INCIDENT, SCRAPE_INTERVAL, type Service } from './shop';
import { Target, type TargetSeries } from './target';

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
class Process {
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

const GIB = 2 ** 30;
const DISK_SIZE = 50 * GIB;
/** The processes run for a while before the first scrape. */
const WARM_UP = 10 * MINUTE;

function simulateInstance(
  sink: SampleSink,
  service: shop.Service,
  instance: string,
  end: number,
  random: Random,
) {
  const { GAP, LENGTH, RESTART, SCRAPE_INTERVAL } = shop;
  const target = new Target(sink, service.job, instance);
  const up = target.series('up');
  const diskUsed = target.series('disk_capacity_bytes', { mode: 'used' });
  const diskTotal = target.series('disk_capacity_bytes', { mode: 'total' });
  let used = (10 + 25 * random.uniform()) * GIB;
  let process = new Process(target, service, end - LENGTH - WARM_UP - SCRAPE_INTERVAL, random);

  for (let age = LENGTH + WARM_UP; age >= 0; age -= SCRAPE_INTERVAL) {
    const time = end - age;
    if (instance === RESTART.instance && age === RESTART.age) {
      process = new Process(target, { ...service, version: RESTART.version }, time - SCRAPE_INTERVAL, random);
    }
    process.serve({ time, traffic: shop.trafficLevel(age), slowShare: shop.slowShare(service.job, age) });
    used += random.logNormal(GIB / 500, 0.5);
    if (age > LENGTH) continue;
    const reachable = instance !== GAP.instance || age > GAP.fromAge || age <= GAP.toAge;
    target.scrape(time, () => {
      up.set(Number(reachable));
      if (!reachable) return;
      process.expose();
      diskUsed.set(Math.round(used));
      diskTotal.set(DISK_SIZE);
    });
  }
}

/** Writes the shop's metrics up to `end`. The values are the same for every `end`. */
export function simulateShop(sink: SampleSink, end: number): void {
  const random = new Random(shop.SEED);
  for (const [family, metadata] of shop.FAMILIES) sink.metadata(family, metadata);
  for (const service of shop.SERVICES) {
    for (let n = 1; n <= service.instances; n++) {
      simulateInstance(sink, service, `${service.job}-${n}:8080`, end, random);
    }
  }
}
