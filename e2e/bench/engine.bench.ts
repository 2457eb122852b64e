// The same range queries on the same samples: Promscope, Prometheus and VictoriaMetrics over HTTP, then Promscope in
// this process and in the browser's worker. Each figure is a median.
import { chromium } from '@playwright/test';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { encodeRemoteWrite } from '../../src/formats/remote-write/encode';
import { SECOND } from '../../src/model/time/duration';
import { LocalSource } from '../../src/sources/local-source';
import { resultDifference } from '../differential/compare';
import { chromiumLaunchOptions } from '../support/chromium';
import { startPromscope } from '../support/command';
import { startPrometheus, startVictoriaMetrics } from '../support/peers';
import { waitFor } from '../support/processes';
import { remoteWrite } from '../support/remote-write';
import { missing } from '../support/requirements';
import { benchStore, GRID, QUERIES } from './engine-data';
import { median } from './quantiles';

const SERIES = 5_000;
const WARM_UPS = 3;
const RUNS = 9;

const geometricMean = (numbers) =>
  Math.exp(numbers.reduce((sum, n) => sum + Math.log(n), 0) / numbers.length);

function verdict(what, figure, target, met) {
  console.log(`${what.padEnd(56)}${figure.padStart(8)}   target ${target}: ${met ? 'met' : 'MISSED'}`);
}

function printTable(columns) {
  const line = (name, cells) =>
    console.log(name.padEnd(24) + cells.map((cell) => cell.padStart(17)).join(''));
  line('ms', Object.keys(columns));
  for (const [i, name] of Object.keys(QUERIES).entries()) {
    line(
      name,
      Object.values(columns).map((times) => times[i].toFixed(1)),
    );
  }
  console.log();
}

/** For each contender, the time of each query. Contenders take turns, so that a busy moment falls on all alike. */
async function timeInTurn(contenders) {
  const columns = Object.fromEntries(Object.keys(contenders).map((name) => [name, []]));
  for (const query of Object.values(QUERIES)) {
    const times = Object.keys(contenders).map(() => []);
    for (let run = 0; run < WARM_UPS + RUNS; run++) {
      for (const [i, ask] of Object.values(contenders).entries()) {
        const began = performance.now();
        const own = await ask(query);
        times[i].push(typeof own === 'number' ? own : performance.now() - began);
      }
    }
    Object.values(columns).forEach((column, i) => column.push(median(times[i].slice(WARM_UPS))));
  }
  return columns;
}

/** Until the last byte of the reply, which nobody compresses. */
function overHttp(url, rewrite = (query) => query) {
  const times = Object.entries(GRID).map(([name, value]) => [name, String(value / SECOND)]);
  return async (query) => {
    const body = new URLSearchParams([['query', rewrite(query)], ...times]);
    const headers = { 'Accept-Encoding': 'identity' };
    const response = await fetch(`${url}/api/v1/query_range`, { method: 'POST', body, headers });
    if (!response.ok) throw new Error(`${url} refused ${query}: ${await response.text()}`);
    return response.arrayBuffer();
  };
}

/** VictoriaMetrics stores a native histogram as a series a bucket. */
function forVictoriaMetrics(query) {
  return query.replace('(job) (rate(native_seconds[', '(job, vmrange) (rate(native_seconds_bucket[');
}

async function checkAnswers({ Promscope, Prometheus, VictoriaMetrics }) {
  const answer = async (ask, query) => JSON.parse(Buffer.from(await ask(query)).toString());
  for (const query of Object.values(QUERIES)) {
    const [ours, theirs] = [await answer(Promscope, query), await answer(Prometheus, query)];
    const difference = ours.data.result.length === 0 ? 'no series' : resultDifference(ours, theirs);
    if (difference) throw new Error(`Promscope and Prometheus differ on ${query}: ${difference}`);
    // Its numbers are its own, but it must have the samples to work on.
    await waitFor(
      `VictoriaMetrics to answer ${query}`,
      async () => (await answer(VictoriaMetrics, query)).data.result.length > 0,
    );
  }
}

/** From the page's message to the worker until the result is back on the page, as Comlink would send it. */
async function inWorker(browser, url) {
  const page = await browser.newPage();
  await page.addInitScript(`
    window.Worker = class extends Worker { constructor(...args) { super(...args); if (args[1]?.name === 'promscope') window.worker = this; } };
    window.timeQuery = (query, grid) => new Promise((resolve, reject) => {
      const [id, began] = [Math.random(), performance.now()];
      setTimeout(() => reject(new Error('The worker did not answer.')), 30_000);
      worker.addEventListener('message', function listen({ data }) {
        if (data.id !== id) return;
        worker.removeEventListener('message', listen);
        if (data.value.value?.result?.series.length) resolve(performance.now() - began);
        else reject(new Error(JSON.stringify(data.value)));
      });
      const args = [id, { kind: 'files' }, { method: 'range', args: [query, grid, undefined] }];
      worker.postMessage({ id, type: 'APPLY', path: ['call'], argumentList: args.map((value) => ({ type: 'RAW', value })) });
    });`);
  await page.goto(`${url}/#/relabel`);
  const ask = (query) => page.evaluate(`timeQuery(${JSON.stringify(query)}, ${JSON.stringify(GRID)})`);
  await waitFor('the page to open the file', () => ask('build_info'));
  return ask;
}

async function compareWithPeers(store) {
  const folder = mkdtempSync(join(tmpdir(), 'promscope-bench-'));
  const file = join(folder, 'bench.rw2.snappy');
  writeFileSync(
    file,
    encodeRemoteWrite((sink) => store.replay(sink)),
  );
  const servers = [await startPromscope([file]), await startPrometheus(), await startVictoriaMetrics()];
  const [promscope, prometheus, victoria] = servers;
  const browser = await chromium.launch(chromiumLaunchOptions());
  try {
    for (const { url } of [prometheus, victoria]) await remoteWrite(url, store);
    await fetch(`${victoria.url}/internal/force_flush`);
    const contenders = {
      Promscope: overHttp(promscope.url),
      Prometheus: overHttp(prometheus.url),
      VictoriaMetrics: overHttp(victoria.url, forVictoriaMetrics),
    };
    await checkAnswers(contenders);
    const source = new LocalSource(store);
    const columns = await timeInTurn({ ...contenders, 'in process': (query) => source.range(query, GRID) });
    printTable(columns);

    const speedUps = (peer) => columns[peer].map((time, i) => time / columns.Promscope[i]);
    const [overPrometheus, overVictoria] = ['Prometheus', 'VictoriaMetrics'].map((peer) =>
      geometricMean(speedUps(peer)),
    );
    const least = Math.min(...speedUps('Prometheus'));
    verdict(
      "Prometheus's speed over HTTP, geometric mean",
      `${overPrometheus.toFixed(1)}×`,
      '5×',
      overPrometheus >= 5,
    );
    verdict("Prometheus's speed on the closest query", `${least.toFixed(1)}×`, '1×', least >= 1);
    verdict(
      "VictoriaMetrics's speed over HTTP, geometric mean",
      `${overVictoria.toFixed(2)}×`,
      'over 1×',
      overVictoria > 1,
    );
    console.log();
    printTable(await timeInTurn({ 'in the worker': await inWorker(browser, promscope.url) }));
  } finally {
    await browser.close();
    await Promise.all(servers.map((server) => server.stop()));
    rmSync(folder, { recursive: true });
  }
}

async function measureScaling(store) {
  const [small, large] = [store, benchStore(10 * SERIES)].map((one) => new LocalSource(one));
  const columns = await timeInTurn({
    '5,000 series': (query) => small.range(query, GRID),
    '50,000 series': (query) => large.range(query, GRID),
  });
  console.log();
  printTable(columns);
  const ratios = columns['50,000 series'].map((time, i) => time / columns['5,000 series'][i]);
  const [mean, worst] = [geometricMean(ratios), Math.max(...ratios)];
  verdict('Time for ten times the series, geometric mean', `${mean.toFixed(1)}×`, '12×', mean <= 12);
  verdict('Time for ten times the series, worst query', `${worst.toFixed(1)}×`, '12×', worst <= 12);
}

/** Labels and the index included. */
function measureMemory() {
  const used = () => {
    for (let i = 0; i < 3; i++) gc();
    const { heapUsed, arrayBuffers } = process.memoryUsage();
    return heapUsed + arrayBuffers;
  };
  const before = used();
  const store = benchStore(SERIES, false);
  const bytes = (used() - before) / store.sampleCount;
  verdict('Bytes a stored float', bytes.toFixed(1), '20', bytes <= 20);
  console.log();
}

measureMemory();
const store = benchStore(SERIES);
if (!missing('prometheus', 'victoria-metrics')) await compareWithPeers(store);
await measureScaling(store);
