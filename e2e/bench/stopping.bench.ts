// How long the engine holds its thread at a stretch, which is the longest that Stop or a newer query can have to wait;
// and how quickly it refuses a query that is too large.
import { HOUR, SECOND } from '../../src/model/time/duration';
import { LocalSource } from '../../src/sources/local-source';
import { Store } from '../../src/store/store';
import { benchStore, GRID } from './engine-data';

const TARGET = 200;
/** A query that is still running by then is stopped. */
const PATIENCE = 2 * SECOND;
const SCRAPE_SERIES = 300_000;
const FINE = { ...GRID, step: SECOND };

function largeScrape() {
  const store = new Store();
  for (let i = 0; i < SCRAPE_SERIES; i++) {
    const pod = `pod-${(i * 7_919) % SCRAPE_SERIES}`;
    store.float(
      store.series(['__name__', `m${i % 3}`, 'job', 'a', 'le', String(i % 9), 'pod', pod]),
      GRID.end,
      i,
    );
  }
  return store;
}

async function measure(source, query, grid?) {
  const controller = new AbortController();
  const began = performance.now();
  let [longest, last, outcome] = [0, began, undefined];
  const asked = grid
    ? source.range(query, grid, {}, controller.signal)
    : source.instant(query, GRID.end, {}, controller.signal);
  asked.then(
    () => (outcome = 'answered'),
    (error) => (outcome = controller.signal.aborted ? 'stopped' : `refused (${error.kind})`),
  );
  while (!outcome) {
    await new Promise(setImmediate);
    longest = Math.max(longest, -last + (last = performance.now()));
    if (last - began > PATIENCE) controller.abort();
  }
  const after = `${outcome} after ${(last - began).toFixed(0)} ms`;
  console.log(`${query.slice(0, 68).padEnd(70)}${longest.toFixed(0).padStart(5)} ms   ${after}`);
  return longest;
}

const stalls = [];
const history = new LocalSource(benchStore(5_000));
for (const query of [
  'sum(rate(requests_total[5m]))',
  'quantile(0.9, queue_depth)',
  'topk(500, queue_depth)',
  'count_values("v", queue_depth)',
  'histogram_quantile(0.9, rate(native_seconds[5m]))',
  'sum(sum_over_time(native_seconds[1h]))',
  'mad_over_time(build_info{job="job-0"}[1h:100ms])',
  Array.from({ length: 500 }, (_, i) => `queue_depth{job="job-${i % 10}"} > ${i}`).join(' or '),
]) {
  stalls.push(await measure(history, query, FINE));
}
for (const query of [
  'rate(native_seconds[1h])[1h:10ms]',
  'queue_depth[100y:1ms]',
  `${'('.repeat(10_000)}1${')'.repeat(10_000)}`,
]) {
  stalls.push(await measure(history, query));
}
stalls.push(await measure(history, 'requests_total', { start: GRID.end - HOUR, end: GRID.end, step: 20 }));

const scrape = new LocalSource(largeScrape());
for (const query of [
  'sort_by_label({job="a"}, "pod")',
  'sum by (pod) (abs({job="a"}))',
  '{job="a"} / on (pod) {job="a"}',
  'label_replace({job="a"}, "n", "$1", "pod", "pod-(.*)")',
  'histogram_quantile(0.5, {job="a"})',
  'info({pod=~"pod-(1|2).*5"})',
  '{job="a"}[5m]',
]) {
  stalls.push(await measure(scrape, query));
}

const longest = Math.max(...stalls);
console.log(
  `\nLongest stretch: ${longest.toFixed(0)} ms   target ${TARGET} ms: ${longest <= TARGET ? 'met' : 'MISSED'}`,
);
