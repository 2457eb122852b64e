// How fast a large OpenMetrics file loads, against promtool, and how that grows with its size; and one large scrape.
import { execFileSync } from 'node:child_process';
import {
  closeSync,
  createReadStream,
  mkdtempSync,
  openSync,
  rmSync,
  statSync,
  writeFileSync,
  writeSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { loadFiles } from '../../src/formats/load';
import { Store } from '../../src/store/store';
import { findOnPath } from '../support/requirements';

const BOUNDS = ['0.005', '0.01', '0.025', '0.05', '0.1', '0.25', '0.5', '+Inf'];
const SERIES_A_HISTOGRAM = BOUNDS.length + 2;
/** Within one of promtool's two-hour blocks, so that it reads the file as few times as it can. */
const [START, SCRAPES, INTERVAL] = [1_700_006_400, 240, 15];

function writeFile(path: string, samples: number) {
  const file = openSync(path, 'w');
  writeSync(file, '# TYPE http_request_seconds histogram\n# UNIT http_request_seconds seconds\n');
  for (let target = 0; target < samples / SCRAPES / SERIES_A_HISTOGRAM; target++) {
    const labels = `job="shop",pod="web-${String(target).padStart(5, '0')}",route="/${target % 20}"`;
    let text = '';
    for (let scrape = 0; scrape < SCRAPES; scrape++) {
      const time = `${START + scrape * INTERVAL}.${String(target % 1000).padStart(3, '0')}`;
      const count = (bucket: number) => scrape * (bucket + 1) * (11 + (target % 97));
      BOUNDS.forEach(
        (le, bucket) =>
          (text += `http_request_seconds_bucket{${labels},le="${le}"} ${count(bucket)} ${time}\n`),
      );
      const total = count(BOUNDS.length - 1);
      text += `http_request_seconds_count{${labels}} ${total} ${time}\n`;
      text += `http_request_seconds_sum{${labels}} ${(total * 0.0731).toFixed(4)} ${time}\n`;
    }
    writeSync(file, text);
  }
  writeSync(file, '# EOF\n');
  closeSync(file);
}

/** One scrape, where every line is a new series. */
function writeScrape(path: string, series: number) {
  const lines = ['# TYPE http_request_seconds histogram'];
  for (let target = 0; target < series / SERIES_A_HISTOGRAM; target++) {
    const labels = `component="apiserver",resource="resource-${target >> 3}",scope="namespace",verb="V${target % 8}"`;
    BOUNDS.forEach((le, bucket) =>
      lines.push(`http_request_seconds_bucket{${labels},le="${le}"} ${bucket + 1}`),
    );
    lines.push(
      `http_request_seconds_sum{${labels}} 1.5`,
      `http_request_seconds_count{${labels}} ${BOUNDS.length}`,
    );
  }
  writeFileSync(path, `${lines.join('\n')}\n`);
}

async function seconds(work: () => unknown) {
  globalThis.gc?.();
  const start = performance.now();
  await work();
  return (performance.now() - start) / 1000;
}

async function load(path: string, samples: number) {
  const store = new Store();
  const [report] = await loadFiles([{ name: path, bytes: () => createReadStream(path) }], {}, store);
  if (store.sampleCount !== samples || report.diagnostics.length > 0)
    throw new Error(`The file loaded wrongly: ${JSON.stringify(report)}`);
}

async function measure(folder: string, samples: number) {
  const path = join(folder, `${samples}.om`);
  writeFile(path, samples);
  const time = await seconds(() => load(path, samples));
  const size = `${(statSync(path).size / 1e6).toFixed(0)} MB, ${samples / 1e6} million samples`;
  console.log(
    `${size}: ${time.toFixed(2)} s, peak memory ${(process.resourceUsage().maxRSS / 1024).toFixed(0)} MiB`,
  );
  return { path, time };
}

const verdict = (met: boolean) => (met ? 'met' : 'MISSED');

const folder = mkdtempSync(join(tmpdir(), 'promscope-bench-'));
try {
  const small = await measure(folder, 1_200_000);
  if (findOnPath('promtool')) {
    const args = ['tsdb', 'create-blocks-from', 'openmetrics', small.path, join(folder, 'blocks')];
    const peer = await seconds(() => execFileSync('promtool', args, { stdio: 'ignore' }));
    console.log(
      `promtool tsdb create-blocks-from openmetrics: ${peer.toFixed(2)} s (target: we are no slower, ${verdict(small.time <= peer)})`,
    );
  } else console.log('promtool is not on PATH, so there is no comparison with it.');
  const ratio = (await measure(folder, 12_000_000)).time / small.time;
  console.log(
    `Ten times the size takes ${ratio.toFixed(1)} times as long (target: at most 12, ${verdict(ratio <= 12)})`,
  );
  const scrape = join(folder, 'scrape.prom');
  writeScrape(scrape, 200_000);
  console.log(`One scrape of 200,000 series: ${(await seconds(() => load(scrape, 200_000))).toFixed(2)} s`);
} finally {
  rmSync(folder, { recursive: true });
}
