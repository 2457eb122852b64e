import type { SampleSink } from '../../model/sink';
import { MINUTE } from '../../model/time/duration';
import { Process } from './process';
import { Random } from './random';
import * as shop from './shop';
import { Target } from './target';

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
