// Whether a live scrape's estimate of its memory is true: fills a recording past its budget and weighs the heap.
import { EMPTY_HISTOGRAM } from '../../src/model/histogram/histogram';
import { Recording } from '../../src/sources/scrape/recording';
import { Store } from '../../src/store/store';

const BUDGET = 32 * 2 ** 20;
const TARGET = ['instance', 'localhost:8080', 'job', 'scrape'];
const SERIES = 500;
const indexes = Array.from({ length: 60 }, (_, i) => i);

const labelsOf = (id) => ['__name__', 'http_requests_total', 'route', `/orders/${id}`];

const TARGETS = {
  floats: (store, scrape, n) => store.float(store.series(labelsOf(n)), scrape, scrape + 0.5),
  'native histograms': (store, scrape, n) => {
    const positive = { indexes: [...indexes], counts: indexes.map((i) => i * scrape + 0.5) };
    store.histogram(store.series(labelsOf(n)), scrape, {
      ...EMPTY_HISTOGRAM,
      count: scrape,
      sum: 0.5,
      positive,
    });
  },
  'new series each scrape': (store, scrape, n) =>
    store.float(store.series(labelsOf(`${scrape}/${n}`)), scrape, 1),
};

function used() {
  globalThis.gc();
  globalThis.gc();
  const { heapUsed, arrayBuffers } = process.memoryUsage();
  return heapUsed + arrayBuffers;
}

function measure(write) {
  const before = used();
  const recording = new Recording(BUDGET);
  // On until it is nearly full again after dropping its oldest samples.
  for (let scrape = 1; !recording.trimmed || recording.bytes < 0.97 * BUDGET; scrape++) {
    const samples = new Store();
    for (let n = 0; n < SERIES; n++) write(samples, scrape, n);
    recording.add(TARGET, { time: scrape, duration: 1, samples });
  }
  return { bytes: used() - before, samples: recording.store.sampleCount };
}

for (const [name, write] of Object.entries(TARGETS)) {
  const { bytes, samples } = measure(write);
  const share = Math.round((100 * bytes) / BUDGET);
  console.log(`${name}: ${share}% of the memory budget, for ${samples} samples (target: at most 100%)`);
}
