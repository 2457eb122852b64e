import { EMPTY_HISTOGRAM } from '../../src/model/histogram/histogram';
import { labelsFromObject } from '../../src/model/labels/labels';
import { seededRandom } from '../../src/model/math/random';
import { SECOND } from '../../src/model/time/duration';
import { Store } from '../../src/store/store';

const SAMPLES = 240;
const INTERVAL = 15 * SECOND;
const START = 1_700_000_000_000;
const SERIES_PER_INSTANCE = 50;
const BOUNDS = '0.005 0.01 0.025 0.05 0.1 0.25 0.5 1.0 2.5 5.0 10.0 +Inf'.split(' ');
const NATIVE_INDEXES = Array.from({ length: 30 }, (_, i) => i - 40);

export const GRID = { start: START + INTERVAL, end: START + SAMPLES * INTERVAL, step: INTERVAL };

export const QUERIES = {
  'sum by of rate': 'sum by (job) (rate(requests_total[5m]))',
  'classic quantile': 'histogram_quantile(0.99, sum by (job, le) (rate(classic_seconds_bucket[5m])))',
  'native quantile': 'histogram_quantile(0.99, sum by (job) (rate(native_seconds[5m])))',
  'error ratio':
    'sum by (job) (rate(requests_total{code=~"5.."}[5m])) / sum by (job) (rate(requests_total[5m]))',
  'group_left join':
    'sum by (version) (rate(requests_total[5m]) * on (instance) group_left (version) build_info)',
  'topk of max_over_time': 'topk(10, max_over_time(queue_depth[10m]))',
  quantile_over_time: 'quantile_over_time(0.95, queue_depth{job="job-0"}[10m])',
  subquery: 'max_over_time(sum by (job) (rate(requests_total[5m]))[30m:1m])',
};

/** One scrape after another of a service's instances. Each instance's series come as [labels, next value]. */
function seriesOf(instance: number, random, withHistograms: boolean) {
  const counter = (pace) => {
    let total = 1_000 * pace;
    return () => (total += Math.floor(random() * pace));
  };
  const series = [[{ __name__: 'build_info', version: `v${instance % 4}` }, () => 1]];
  for (let route = 0; route < 6; route++) {
    for (const [code, pace] of Object.entries({ 200: 300, 404: 20, 500: 5 })) {
      series.push([{ __name__: 'requests_total', route: `/route/${route}`, code }, counter(pace)]);
    }
  }
  let below;
  for (const le of BOUNDS) {
    const own = counter(40);
    series.push([
      { __name__: 'classic_seconds_bucket', le },
      () => (below = own() + (le === BOUNDS[0] ? 0 : below)),
    ]);
  }
  for (const method of ['GET', 'POST']) {
    const buckets = NATIVE_INDEXES.map((_, i) => counter(2 + 30 * Math.exp(-(((i - 12) / 6) ** 2))));
    const histogram = () => {
      const counts = buckets.map((next) => Math.floor(next()));
      const count = counts.reduce((a, b) => a + b);
      return {
        ...EMPTY_HISTOGRAM,
        schema: 3,
        count,
        sum: count / 9,
        positive: { indexes: NATIVE_INDEXES, counts },
      };
    };
    series.push([{ __name__: 'native_seconds', method }, withHistograms ? histogram : counter(100)]);
  }
  while (series.length < SERIES_PER_INSTANCE) {
    let depth = 1_000 * random();
    const walk = () => Math.round(100 * (depth = Math.abs(depth + 60 * (random() - 0.5)))) / 100;
    series.push([{ __name__: 'queue_depth', queue: `queue-${series.length}` }, walk]);
  }
  return series;
}

/** An hour of a service with ten jobs. Each instance is scraped at its own phase, with jitter. */
export function benchStore(seriesCount: number, withHistograms = true) {
  const random = seededRandom(1);
  const store = new Store();
  for (let instance = 0; instance < seriesCount / SERIES_PER_INSTANCE; instance++) {
    const target = { job: `job-${instance % 10}`, instance: `host-${instance}:8080` };
    const series = seriesOf(instance, random, withHistograms).map(([labels, next]) => ({
      ref: store.series(labelsFromObject({ ...labels, ...target })),
      next,
    }));
    const phase = Math.floor(random() * (INTERVAL - 50));
    for (let i = 0; i < SAMPLES; i++) {
      const time = START + i * INTERVAL + phase + Math.floor(random() * 50);
      for (const { ref, next } of series) {
        const value = next();
        store[typeof value === 'number' ? 'float' : 'histogram'](ref, time, value);
      }
    }
  }
  return store;
}
