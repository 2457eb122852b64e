import { SECOND } from '../../model/time/duration';
import { Database } from './database';
import type { Dice } from './dice';
import { Handler, type Conditions } from './handler';
import { SCRAPE_INTERVAL, type Service } from './shop';
import type { Target } from './target';

const MIB = 2 ** 20;
const CPU_SECONDS_PER_REQUEST = 0.012;

/** One run of a service's program. Its counters start at zero. */
export class Process {
  private readonly dice: Dice;
  private readonly startTime: number;
  private readonly handlers: readonly Handler[];
  private readonly database: Database | undefined;
  private readonly series;
  private inFlight = 0;
  private memory: number;
  private cpuSeconds = 0;

  constructor(target: Target, service: Service, startTime: number, dice: Dice) {
    this.dice = dice;
    this.startTime = startTime;
    this.handlers = service.routes.map((route) => new Handler(target, route, dice));
    this.database = service.hasDatabase ? new Database(target, dice) : undefined;
    this.memory = (90 + 40 * dice.uniform()) * MIB;
    this.series = {
      build: target.series('build_info', { version: service.version }),
      started: target.series('process_start_time_seconds'),
      cpu: target.series('process_cpu_seconds_total'),
      memory: target.series('process_resident_memory_bytes'),
      inFlight: target.series('http_requests_in_flight'),
    };
  }

  serve(conditions: Conditions): void {
    const { dice } = this;
    let busySeconds = 0;
    for (const handler of this.handlers) {
      const { count, sum } = handler.latency;
      handler.serve(conditions);
      busySeconds += handler.latency.sum - sum;
      this.cpuSeconds += (handler.latency.count - count) * dice.logNormal(CPU_SECONDS_PER_REQUEST, 0.05);
    }
    this.database?.serve(conditions);
    this.inFlight = dice.count((busySeconds * SECOND) / SCRAPE_INTERVAL);
    const wanted = (180 + 300 * conditions.slowShare) * MIB;
    this.memory += (wanted - this.memory) / 40 + dice.normal() * MIB;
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
