// Seeded samples with the faults of real ones: jitter, gaps, restarts, stale markers, NaN and changes of layout.
import { CUSTOM_BUCKETS_SCHEMA, EMPTY_HISTOGRAM } from '../../src/model/histogram/histogram';
import { labelsFromObject } from '../../src/model/labels/labels';
import { seededRandom } from '../../src/model/math/random';
import { MINUTE, SECOND } from '../../src/model/time/duration';
import { Store } from '../../src/store/store';

export const START = 1_700_000_000_000;
export const END = START + 40 * MINUTE;
const INTERVAL = 15 * SECOND;
const TARGETS = [
  { job: 'api', instance: 'a:1' },
  { job: 'api', instance: 'a:2' },
  { job: 'api', instance: 'a:10' },
  { job: 'db', instance: 'd:1' },
  { job: 'db', instance: 'd:2' },
];
const BOUNDS = ['0.1', '0.5', '1.0', '5.0', '+Inf'];
const RAGGED_BOUNDS = ['-2', '0', '1', '1.0', '+Inf'];
const CPUS = ['0', '1', '2', '3', '10', '11'];

/** A target's scrapes. The first target has no jitter, so that its samples fall exactly on the edges of windows. */
function scrapesOf(position: number, random) {
  const scrapes = [];
  const phase = position === 0 ? 10 * SECOND : Math.floor(random() * INTERVAL);
  const [from, until] = [
    START + (position === 2 ? 12 * MINUTE : 0),
    END - (position === 4 ? 11 * MINUTE : 0),
  ];
  for (let slot = from + phase; slot < until; slot += INTERVAL) {
    const time = slot + (position === 0 ? 0 : Math.floor(random() * 900));
    const luck = random();
    scrapes.push({ time, failed: luck < 0.03, restarted: luck > 0.975 });
    if (luck > 0.5 && luck < 0.52) slot += INTERVAL * Math.floor(random() * 25);
  }
  return scrapes;
}

/** Makes a source of samples for one life of a process. */
function nativeHistogram(random, layout, { indexes, negatives = [], gauge = false, from = 0, nans = 0 }) {
  const state = { positive: indexes.map(() => from), negative: negatives.map(() => from), zero: 0, sum: 0 };
  const grow = (count) => (gauge ? 0 : count) + (random() < 0.3 ? 0 : Math.floor(random() * 9));
  return () => {
    state.positive = state.positive.map(grow);
    state.negative = state.negative.map(grow);
    state.zero = layout.zeroThreshold ? grow(state.zero) : 0;
    state.sum += random() * 40 - (negatives.length > 0 ? 15 : 0);
    return {
      ...EMPTY_HISTOGRAM,
      ...layout,
      count: [...state.positive, ...state.negative].reduce((a, b) => a + b, state.zero + nans),
      sum: nans > 0 ? NaN : state.sum,
      zeroCount: state.zero,
      positive: { indexes, counts: state.positive },
      negative: { indexes: negatives, counts: state.negative },
      resetHint: gauge ? 'gauge' : 'unknown',
    };
  };
}

/** As a client library's does, it gains buckets, and then coarsens and widens its zero bucket to bound their number. */
function growingHistogram(random, from) {
  const observed = [{ value: 1.7, count: from }];
  let [schema, zeroThreshold] = [2, 0];
  const side = (sign) => {
    const counts = new Map();
    for (const { value, count } of observed.filter(({ value }) => sign * value > zeroThreshold)) {
      const index = Math.ceil(Math.log2(sign * value) * 2 ** schema) + 0;
      counts.set(index, (counts.get(index) ?? 0) + count);
    }
    const indexes = [...counts.keys()].sort((a, b) => a - b);
    return { indexes, counts: indexes.map((index) => counts.get(index)) };
  };
  const total = (term) => observed.reduce((sum, { value, count }) => sum + count * term(value), 0);
  return () => {
    if (random() < 0.7)
      observed.push({ value: (random() < 0.2 ? -1 : 1) * 2 ** (random() * 9 - 5), count: 2 });
    if (random() < 0.04) schema = Math.max(schema - 1, 0);
    if (random() < 0.04) zeroThreshold = Math.min(zeroThreshold * 2 || 2 ** -4, 1);
    return {
      ...EMPTY_HISTOGRAM,
      schema,
      zeroThreshold,
      count: total(() => 1),
      sum: total((value) => value),
      zeroCount: total((value) => Number(Math.abs(value) <= zeroThreshold)),
      positive: side(1),
      negative: side(-1),
    };
  };
}

/** Each series of a target: its labels, and how to start making its values. With no value, it is not in the scrape. */
function seriesOf(position: number, random) {
  const pick = (choices) => choices[Math.floor(random() * choices.length)];
  const counter = (pace) => () => {
    let total = 0;
    return () => (total += random() < 0.2 ? 0 : random() * pace);
  };
  const rarely = () => {
    let total = 0;
    return () => (total += Number(random() < 0.1));
  };
  const odd = () => pick([NaN, NaN, Infinity, -Infinity, 0]);
  // Counts start well above zero, and lower in each life: see `histogramExtrapolation` among the differences.
  const from = (life) => Math.round(3_000 * 0.6 ** life);
  const exponential = (life) => {
    const layout = { schema: pick([-1, 0, 1, 3]), zeroThreshold: pick([0, 2 ** -10, 2 ** -10, 0.25]) };
    const indexes = [0, 1, 2, 4, 7].map((index) => index + position - 1).filter((index) => index > -1);
    return nativeHistogram(random, layout, {
      indexes,
      negatives: position === 3 ? [0, 1, 3] : [],
      from: from(life),
      nans: position === 4 && life % 2 === 0 ? 90 : 0,
    });
  };
  const custom = { schema: CUSTOM_BUCKETS_SCHEMA, customValues: [0.1, 0.5, 1, 5] };
  const classic = nativeHistogram(random, {}, { indexes: [...BOUNDS.keys()] });
  let cumulative;
  const bucket = (i) => () => () => {
    if (i === 0) cumulative = classic().positive.counts;
    // Now and then a bucket is out of step with its neighbours.
    return cumulative.slice(0, i + 1).reduce((a, b) => a + b, position === 1 && random() < 0.02 ? 900 : 0);
  };
  return [
    ...['200', '500'].map((code) => [
      { __name__: 'requests_total', code },
      counter(code === '200' ? 100 : 3),
    ]),
    [{ __name__: 'errors_total' }, counter(5)],
    ...['north', 'south'].map((side) => [
      { __name__: 'temperature', side },
      () => () => (side === 'south' && random() < 0.04 ? odd() : random() * 60 - 20),
    ]),
    [{ __name__: 'level' }, () => () => pick([0, 1, 1, 1, 2, 3])],
    ...BOUNDS.map((le, i) => [{ __name__: 'latency_bucket', le }, bucket(i)]),
    // Bounds below zero and spelt twice, buckets that go missing, and times when there is no observation.
    ...RAGGED_BOUNDS.map((le, i) => [
      { __name__: 'ragged_bucket', le },
      (life) => () => (random() < 0.25 ? undefined : (life % 3) * (i + Math.floor(random() * 2))),
    ]),
    [{ __name__: 'latency' }, exponential],
    [{ __name__: 'growing' }, (life) => growingHistogram(random, from(life))],
    [
      { __name__: 'size' },
      (life) => nativeHistogram(random, custom, { indexes: [0, 1, 2, 3, 4], from: from(life) }),
    ],
    [
      { __name__: 'queue' },
      () => nativeHistogram(random, { schema: 1 }, { indexes: [1, 2, 5], gauge: true }),
    ],
    [{ __name__: 'migrating' }, (life) => (random() < 0.5 ? counter(9)() : exponential(life))],
    [{ __name__: 'target_info', version: `v${position % 2}`, zone: pick(['eu', 'us']) }, () => () => 1],
    // No two of these tie, so that `topk` and `sort` have one right answer.
    ...CPUS.map((cpu, i) => [
      { __name__: 'load', cpu },
      (life) => () => (i > 3 && life % 2 === i % 2 ? undefined : random() * 8 - 1),
    ]),
    // Two series for one target, which take turns.
    ...['blue', 'green'].map((release, i) => [
      { __name__: 'build_info', release },
      (life) => () => (life % 2 === i ? 1 : undefined),
    ]),
    [{ __name__: 'vast' }, () => () => pick([1.7e308, 1.1e308, 1.1e308, 3e307])],
    [{ __name__: 'idle_total' }, rarely],
    [{ __name__: 'http.active', 'service.name': pick(['é', 'a\n"b"', '😀', '\uffee']) }, () => random],
  ];
}

export function seededStore(seed: number) {
  const random = seededRandom(seed);
  const store = new Store();
  for (const [position, target] of TARGETS.entries()) {
    const all = seriesOf(position, random).map(([labels, begin]) => ({
      ref: store.series(labelsFromObject({ ...labels, ...target })),
      begin,
      next: begin(0),
      seen: false,
    }));
    let life = 0;
    for (const { time, failed, restarted } of scrapesOf(position, random)) {
      if (restarted) life++;
      for (const series of all) {
        if (restarted) series.next = series.begin(life);
        const value = series.next();
        const seen = !failed && value !== undefined;
        if (seen) store[typeof value === 'number' ? 'float' : 'histogram'](series.ref, time, value);
        else if (series.seen) store.stale(series.ref, time);
        series.seen = seen;
      }
    }
  }
  return store;
}
