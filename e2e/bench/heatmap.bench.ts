// Heatmaps in Chromium, on the production build: drawing, hovering, dragging, and opening a real scrape.
import { chromium } from '@playwright/test';
import { seededRandom } from '../../src/model/math/random';
import { chromiumLaunchOptions } from '../support/chromium';
import { startPromscope } from '../support/command';
import { follow, heatmapsOn, openInGallery, pointIn, viewLoaded } from '../support/heatmaps';
import { missing, sharedData } from '../support/requirements';
import { median } from './quantiles';

const COLUMNS = 1000;
const BUCKETS = 200;
const RUNS = 9;

function report(what, figure, unit, target = '') {
  console.log(
    `${what.padEnd(58)}${figure.toFixed(1).padStart(8)} ${unit.padEnd(9)}${target && `target ${target}`}`,
  );
}

/** Counters in which every bucket grows between every two scrapes, so that every cell is populated. */
function countsByScrape() {
  const random = seededRandom(1);
  let counts = Array(BUCKETS).fill(0);
  const gain = (scrape, bucket) =>
    1 + Math.floor(500 * random() * Math.exp(-(((bucket - 90 - 40 * Math.sin(scrape / 70)) / 25) ** 2)));
  return Array.from(
    { length: COLUMNS + 1 },
    (_, scrape) => (counts = counts.map((count, bucket) => count + gain(scrape, bucket))),
  );
}

const FILES = {
  classic(scrapes) {
    const cumulative = scrapes.map((counts) => {
      let reached = 0;
      return counts.map((count) => (reached += count));
    });
    const bound = (i) => (i === BUCKETS - 1 ? '+Inf' : (0.001 * 1.05 ** i).toPrecision(4));
    const lines = scrapes[0].map(
      (_, i) => `x_bucket{le="${bound(i)}"} ${cumulative.map((counts) => counts[i]).join(' ')}`,
    );
    return `load 15s\n${lines.join('\n')}\n`;
  },
  native(scrapes) {
    const lines = scrapes.map((counts, i) => {
      const totals = `count:${counts.reduce((a, b) => a + b)},sum:${i},schema:4,zero_threshold:0,zero_count:0`;
      return `x {${totals},positive_spans:[-150:${BUCKETS}],positive_buckets:[${counts}]} ${1_700_000_000 + 15 * i}`;
    });
    return `# TYPE x histogram\n${lines.join('\n')}\n# EOF\n`;
  },
};

async function newPage(browser, url) {
  const page = await browser.newPage({ baseURL: url, viewport: { width: 1440, height: 900 } });
  await page.addInitScript(`
    window.__name = (f) => f; // tsx wraps named functions in it
    window.tasks = [];
    new PerformanceObserver((list) => tasks.push(...list.getEntries())).observe({ type: 'longtask' });
  `);
  return page;
}

/** The browser reports no task under 50 ms. */
async function reportLongestTask(page, what, since) {
  const longest = await page.evaluate(
    (from) =>
      Math.max(50, ...window.tasks.filter((task) => task.startTime >= from).map((task) => task.duration)),
    since,
  );
  report(`${what}: longest main-thread task${longest === 50 ? ', at most' : ''}`, longest, 'ms', '< 100');
}

/** From choosing another axis to finished pixels: scales, cells, quantile lines and the panels beside them. */
function redraw(page, kind) {
  return page.getByLabel('Axis', { exact: true }).evaluate(async (select, value) => {
    const old = document.querySelector('[role=img] canvas');
    await new Promise((resume) => requestAnimationFrame(() => setTimeout(resume, 100)));
    const start = performance.now();
    select.value = value;
    select.dispatchEvent(new Event('change', { bubbles: true }));
    // uPlot draws in a microtask.
    await null;
    await null;
    const canvas = document.querySelector('[role=img] canvas');
    const [, , , alpha] = canvas
      .getContext('2d')
      .getImageData(canvas.width / 2, canvas.height / 2, 1, 1).data;
    const took = performance.now() - start;
    if (canvas === old || alpha === 0) throw new Error('The heatmap was not drawn again.');
    return took;
  }, kind);
}

/** The usual way to draw a heatmap, on a canvas of the same size. */
function drawWithRectangles(page) {
  return page.locator('[role=img] canvas').evaluate(
    ({ width, height }, [columns, buckets]) => {
      const context = new OffscreenCanvas(width, height).getContext('2d');
      const colors = Array.from({ length: 255 }, (_, i) => `rgb(0 ${i} 128)`);
      const start = performance.now();
      for (let cell = 0; cell < columns * buckets; cell++) {
        context.fillStyle = colors[cell % 255];
        context.fillRect(
          (Math.floor(cell / buckets) * width) / columns,
          ((cell % buckets) * height) / buckets,
          width / columns,
          height / buckets,
        );
      }
      context.getImageData(0, 0, 1, 1);
      return performance.now() - start;
    },
    [COLUMNS, BUCKETS],
  );
}

/** Frames a second while the pointer goes from one place to another, a step each frame. */
async function frameRate(page, from, to) {
  await page.evaluate(() => {
    const frames = (window.frames_ = []);
    const tick = (time) => frames.push(time) && window.frames_ === frames && requestAnimationFrame(tick);
    requestAnimationFrame(tick);
  });
  await page.mouse.move(...from);
  await page.mouse.move(...to, { steps: 150 });
  const frames = await page.evaluate(() => [window.frames_, (window.frames_ = undefined)][0]);
  return (1000 * (frames.length - 1)) / (frames.at(-1) - frames[0]);
}

async function benchLarge(page, kind, text) {
  await openInGallery(page, { text });
  await heatmapsOn(page).waitFor();
  const since = await page.evaluate(() => performance.now());
  await follow(page, 'histograms', { metric: 'x' });
  await viewLoaded(page);
  const times = [];
  for (let run = 0; run < RUNS; run++) times.push(await redraw(page, run % 2 ? 'log' : 'rows'));
  report(`${kind}: draw ${COLUMNS} × ${BUCKETS} with three quantiles`, median(times), 'ms', '< 50');

  const heatmap = heatmapsOn(page);
  report(
    `${kind}: hover`,
    await frameRate(page, await pointIn(heatmap, 0.05, 0.1), await pointIn(heatmap, 0.9, 0.9)),
    'frames/s',
    '60',
  );
  const { x, y } = await page.getByRole('slider').boundingBox();
  await page.mouse.move(x + 9, y + 9);
  await page.mouse.down();
  report(
    `${kind}: threshold drag`,
    await frameRate(page, [x + 9, y + 9], [x + 9, y + 300]),
    'frames/s',
    '60',
  );
  await page.mouse.up();
  await reportLongestTask(page, kind, since);
}

async function benchDrop(browser, url) {
  const times = [];
  for (let run = 0; run < 3; run++) {
    const page = await newPage(browser, url);
    await page.goto('/#/query');
    await page.getByRole('treeitem').first().getByText('series').first().waitFor();
    await page.evaluate(() => {
      addEventListener('change', () => (window.picked = performance.now()), true);
      window.drawn = new Promise((resolve) => {
        const look = () =>
          document.querySelectorAll('[aria-label^="Heatmap of api"] canvas').length >= 3
            ? resolve(performance.now())
            : requestAnimationFrame(look);
        look();
      });
    });
    await page
      .locator('input[type=file]')
      .first()
      .setInputFiles(sharedData('expositions/kube-apiserver-1.35.truncated.prom'));
    const [picked, drawn] = await page.evaluate(async () => {
      const drawn = await window.drawn;
      return [window.picked, drawn];
    });
    times.push(drawn - picked);
    if (run === 2) {
      await heatmapsOn(page).nth(8).waitFor();
      await page.getByRole('link', { name: 'apiserver_request_duration_seconds' }).click();
      await viewLoaded(page);
      report('kube-apiserver: from drop to the first row of heatmaps', median(times), 'ms', '< 1000');
      await reportLongestTask(page, 'kube-apiserver', picked);
    }
    await page.close();
  }
}

const app = await startPromscope();
const browser = await chromium.launch(chromiumLaunchOptions());
try {
  const scrapes = countsByScrape();
  for (const [kind, write] of Object.entries(FILES)) {
    const page = await newPage(browser, app.url);
    await benchLarge(page, kind, write(scrapes));
    if (kind === 'native')
      report(
        'for comparison: a fillRect for each cell, and nothing else',
        await drawWithRectangles(page),
        'ms',
      );
    await page.close();
  }
  if (!missing('expositions')) await benchDrop(browser, app.url);
} finally {
  await browser.close();
  await app.stop();
}
