// Search, completion and scrolling in Chromium, with 100,000 metric names and a label of 100,000 values.
import { chromium } from '@playwright/test';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { chromiumLaunchOptions } from '../support/chromium';
import { startPromscope } from '../support/command';
import { editQuery } from '../support/editor';
import { quantile } from './quantiles';

const COUNT = 100_000;
const KEYSTROKE_TARGET = 50;
/** Two frames at 60 Hz. */
const FRAME_TARGET = 34;
const ROUNDS = 3;

function scrape() {
  const systems = 'node kube container http grpc jvm process kafka postgres redis envoy etcd'.split(' ');
  const things = 'request response connection memory cpu disk network queue cache thread session'.split(' ');
  const kinds = 'duration_seconds size_bytes errors_total active retries_total ratio'.split(' ');
  const lines = [];
  for (let i = 0; i < COUNT; i++) {
    const [system, thing, kind] = [systems, things, kinds].map(
      (words) => words[Math.floor(i / 7) % words.length],
    );
    const name = `${system}_part${i}_${thing}_${kind}`;
    lines.push(
      `# HELP ${name} The ${kind.replace('_', ' in ')} of each ${thing} that part ${i} of ${system} handles.`,
    );
    lines.push(`# TYPE ${name} ${name.endsWith('_total') ? 'counter' : 'gauge'}`, `${name} ${i}`);
  }
  for (let i = 0; i < COUNT; i++)
    lines.push(`visits{path="/api/${things[i % things.length]}/${i}/details"} 1`);
  return `${lines.join('\n')}\n`;
}

/** Milliseconds from each key going down to the end of the frame in which the list marks the new matches. */
async function timeKeys(page, list: string, text: string) {
  const times = [];
  for (const key of text) {
    await page.evaluate(`window.answered = new Promise((resolve) => {
      addEventListener('keydown', ({ timeStamp }) => {
        const matches = () => document.querySelector(${JSON.stringify(list)})?.querySelectorAll('b, .cm-completionMatchedText');
        const shown = () => Array.from(matches() ?? [], (match) => match.textContent).join();
        const before = shown();
        const check = () => shown() === before ? requestAnimationFrame(check) : setTimeout(() => resolve(performance.now() - timeStamp));
        requestAnimationFrame(check);
      }, { once: true, capture: true });
    }); 0`);
    await page.keyboard.press(key);
    times.push(await page.evaluate('window.answered'));
    // A quick typist.
    await page.waitForTimeout(80);
  }
  return times;
}

async function timeTyping(page, list: string, texts: string[]) {
  const times = [];
  for (const text of Array(ROUNDS).fill(texts).flat()) {
    times.push(...(await timeKeys(page, list, text)));
    for (let i = 0; i < text.length; i++) await page.keyboard.press('Backspace');
    await page.waitForTimeout(300);
  }
  return times;
}

/** Milliseconds between frames while a list moves by a fast flick of the wheel on each. */
function timeScrolling(page, list: string) {
  return page.evaluate(`(async () => {
    const list = document.querySelector(${JSON.stringify(list)});
    const frame = () => new Promise(requestAnimationFrame);
    const times = [];
    for (let last = await frame(); times.length < 180; ) {
      list.scrollTop += 240;
      const now = await frame();
      times.push(now - last);
      last = now;
    }
    return times;
  })()`);
}

function report(what: string, times: number[], target: number) {
  const [median, p95, worst] = [0.5, 0.95, 1].map((share) => quantile(times, share).toFixed(0).padStart(3));
  const verdict = Number(p95) <= target ? 'met' : 'MISSED';
  console.log(
    `${what.padEnd(42)} median ${median} ms, 95th ${p95} ms, worst ${worst} ms; target ${target} ms ${verdict}`,
  );
}

const folder = mkdtempSync(join(tmpdir(), 'promscope-bench-'));
writeFileSync(join(folder, 'large.prom'), scrape());
const app = await startPromscope([join(folder, 'large.prom')]);
const browser = await chromium.launch(chromiumLaunchOptions());
try {
  const page = await browser.newPage({ viewport: { width: 1440, height: 900 } });
  page.setDefaultTimeout(120_000);
  await page.goto(`${app.url}/#/metrics`);
  await page.getByText('100,001 metrics').waitFor();
  await page.getByRole('group', { name: 'Series by metric' }).getByRole('button').first().waitFor();

  const metrics = '[role=listbox][aria-label=metrics]';
  await page.getByRole('combobox', { name: 'Search metrics' }).focus();
  report(
    'Search of 100,000 metrics and their help',
    await timeTyping(page, metrics, ['kafka_part12', 'reqdur', 'cache']),
    KEYSTROKE_TARGET,
  );
  report('A frame of scrolling them', await timeScrolling(page, metrics), FRAME_TARGET);

  const start = performance.now();
  await page.goto(`${app.url}/#/metrics?metric=visits`);
  // On each frame: a locator would soon look only twice a second.
  await page.waitForFunction(() =>
    document.querySelector('[aria-label=Labels]')?.textContent.includes('>99%'),
  );
  console.log(
    `Opening a metric of 100,000 series and counting its label: ${(performance.now() - start).toFixed(0)} ms`,
  );

  const values = '[role=listbox][aria-label="values of path"]';
  await page.locator(`${values} [role=option]`).first().waitFor();
  await page.getByRole('combobox', { name: 'Search values of path' }).focus();
  report(
    'Search of 100,000 values',
    await timeTyping(page, values, ['queue/123', 'memdet']),
    KEYSTROKE_TARGET,
  );
  report('A frame of scrolling them', await timeScrolling(page, values), FRAME_TARGET);

  const completions = '.cm-tooltip-autocomplete ul';
  for (const [what, opening, texts] of [
    ['Completion of 100,000 metrics', '', ['kafka_part12', 'reqdur']],
    ['Completion of 100,000 values', 'visits{path="', ['queue/123', 'memdet']],
  ]) {
    const editor = await editQuery(page, '', app.url);
    await editor.pressSequentially(opening);
    // The first list waits for the names to come from the worker.
    await editor.press('Control+Space');
    await page
      .locator(completions)
      .getByText(/part|details/)
      .first()
      .waitFor();
    report(what, await timeTyping(page, completions, texts), KEYSTROKE_TARGET);
  }
} finally {
  await browser.close();
  await app.stop();
  rmSync(folder, { recursive: true });
}
