// The Query page in Chromium: how soon the tree follows a keystroke, and what a very large graph costs.
import { chromium } from '@playwright/test';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { chromiumLaunchOptions } from '../support/chromium';
import { startPromscope } from '../support/command';
import { editorOf, queryLink } from '../support/query-page';
import { projectRoot } from '../support/requirements';
import { quantile } from './quantiles';

const SERIES = 1_800;
const POINTS = 240;
const START = 1_700_000_000;
const RUNS = 5;

/** Series `i` at step `j`: a level of its own, a slow wave and noise, as request rates have. */
function valueAt(i, j) {
  const noise = Math.abs(Math.sin(i * 12.9898 + j * 78.233) * 43_758.5453) % 1;
  return Math.round(100 * (10 + (i % 90)) * (1 + 0.2 * Math.sin(i + j / 20) + 0.1 * noise)) / 100;
}

function exposition() {
  const lines = ['# TYPE load gauge'];
  for (let i = 0; i < SERIES; i++) {
    for (let j = 0; j < POINTS; j++)
      lines.push(`load{job="job-${i % 10}",pod="pod-${i}"} ${valueAt(i, j)} ${START + 15 * j}`);
  }
  return `${lines.join('\n')}\n# EOF\n`;
}

function report(what, milliseconds, target?) {
  const verdict =
    target === undefined ? '' : `  target ${target} ms: ${milliseconds <= target ? 'met' : 'MISSED'}`;
  console.log(`${what.padEnd(62)}${milliseconds.toFixed(1).padStart(8)} ms${verdict}`);
}

/** From the key going down until the tree has changed and been laid out. */
async function keystrokes(page) {
  const term = (i) => `sum by (job) (avg_over_time(load{pod="pod-${10 * i}"}[5m]))`;
  await page.goto(
    queryLink(`${Array.from({ length: 12 }, (_, i) => term(i)).join(' + ')} + sum by (job) (abs(-load))`),
  );
  await page.waitForFunction(() => document.querySelectorAll('[role=tree] svg path[d*=h0]').length >= 50);
  const nodes = await page.getByRole('treeitem').count();
  await page.evaluate(() => {
    const tree = document.querySelector('[role=tree]');
    window.delays = [];
    addEventListener('keydown', () => (window.pressed = performance.now()), true);
    new MutationObserver(() => {
      if (window.pressed === undefined) return;
      tree.lastElementChild.getBoundingClientRect();
      window.delays.push(performance.now() - window.pressed);
      window.pressed = undefined;
    }).observe(tree, { subtree: true, childList: true, characterData: true });
  });
  await editorOf(page).focus();
  // A sign at the start adds a node at the deepest level, which changes every node above it and moves every row below.
  await page.keyboard.press('Control+Home');
  for (let i = 0; i < 60; i++) {
    await page.keyboard.press(i % 2 === 0 ? '-' : 'Backspace');
    await page.waitForFunction((count) => window.delays.length > count, i);
    await page.waitForTimeout(60);
  }
  const delays = await page.evaluate(() => window.delays);
  report(`Keystroke to tree, ${nodes} nodes, median`, quantile(delays, 0.5), 16);
  report(`Keystroke to tree, ${nodes} nodes, 95th percentile`, quantile(delays, 0.95), 16);
}

/** Runs `start` in the page, and times it until `isDone` and the next frame. Tasks under 50 ms are not reported. */
function timed(page, start, isDone) {
  return page.evaluate(`(async () => {
    const frame = () => new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));
    const tasks = [];
    const observer = new PerformanceObserver((list) => tasks.push(...list.getEntries()));
    observer.observe({ type: 'longtask' });
    await frame();
    const begun = performance.now();
    (${start})();
    do await frame(); while (!(${isDone})());
    const total = performance.now() - begun;
    await new Promise((resolve) => setTimeout(resolve, 300));
    observer.disconnect();
    return { total, longest: Math.max(0, ...tasks.map(({ duration }) => duration)) };
  })()`);
}

function reportRuns(what, runs, targets = []) {
  report(
    `${what}, drawn, median`,
    quantile(
      runs.map(({ total }) => total),
      0.5,
    ),
    targets[0],
  );
  report(
    `${what}, longest task (0: none over 50 ms)`,
    Math.max(...runs.map(({ longest }) => longest)),
    targets[1],
  );
}

/** From following the link to the last series being on screen, evaluation included. */
async function graph(page, mode) {
  const runs = [];
  for (let run = 0; run < RUNS; run++) {
    await page.goto(queryLink('vector(1)'));
    await page.getByRole('table').waitFor();
    // A different matcher each time keeps the answer from being cached.
    const link = queryLink(`load{job!="${mode}${run}"}`, { tab: 'graph', show_all: '1', display_mode: mode });
    const drawn = `canvas[aria-busy=false][aria-label*="raph of 1,800 series"]`;
    runs.push(
      await timed(
        page,
        `() => (location.hash = '${link.slice(1)}')`,
        `() => document.querySelector('${drawn}')`,
      ),
    );
  }
  reportRuns(`${SERIES} × ${POINTS} points, ${mode}`, runs, [1_000, 200]);
}

/** A result of 160 MB, of which the graph draws its first series. */
async function largeResult(page) {
  const link = queryLink('load', { tab: 'graph', res_step: '0.36' });
  const drawn = 'canvas[aria-busy=false][aria-label*="raph of 200 series"]';
  const run = await timed(
    page,
    `() => (location.hash = '${link.slice(1)}')`,
    `() => document.querySelector('${drawn}')`,
  );
  reportRuns(`${SERIES} × 10,000 points, 200 shown`, [run], [undefined, 200]);
}

/** The same lines handed to uPlot in one go, as Prometheus's UI does; no query and no legend. */
async function plainUplot(page) {
  await page.addScriptTag({ path: join(projectRoot, 'node_modules/uplot/dist/uPlot.iife.min.js') });
  const draw = `() => {
    const row = (value) => Array.from({ length: ${POINTS} }, (_, j) => value(j));
    window.data ??= [row((j) => j), ...Array.from({ length: ${SERIES} }, (_, i) => row((j) => (${valueAt})(i, j)))];
    window.chart?.destroy();
    const series = data.map((_, i) => (i === 0 ? {} : { stroke: '#2f6fde', width: 1.5 }));
    window.chart = new uPlot({ width: 800, height: 460, legend: { show: false }, series }, data, document.body);
  }`;
  const runs = [];
  for (let run = 0; run < 3; run++) runs.push(await timed(page, draw, '() => true'));
  reportRuns('Plain uPlot, the same lines', runs.slice(1));
}

const folder = mkdtempSync(join(tmpdir(), 'promscope-bench-'));
writeFileSync(join(folder, 'load.om'), exposition());
const app = await startPromscope();
const browser = await chromium.launch(chromiumLaunchOptions());
try {
  const newPage = () => browser.newPage({ baseURL: app.url, viewport: { width: 1440, height: 900 } });
  const page = await newPage();
  await page.goto(queryLink(''));
  await page.locator('input[type=file]').setInputFiles(join(folder, 'load.om'));
  await page.getByText(/^Opened /).waitFor();
  await keystrokes(page);
  await graph(page, 'lines');
  await graph(page, 'stacked');
  await largeResult(page);
  await plainUplot(await newPage());
} finally {
  await browser.close();
  await app.stop();
  rmSync(folder, { recursive: true });
}
