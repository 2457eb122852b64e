// What the first visit costs: the JavaScript that the Query page and its worker load, and the time to the tree's counts.
import { chromium } from '@playwright/test';
import { gzipSync } from 'node:zlib';
import { chromiumLaunchOptions } from '../support/chromium';
import { startPromscope } from '../support/command';

const VISITS = 7;

function noteWhenCounted() {
  new MutationObserver((_, observer) => {
    const counted = [...document.querySelectorAll('[role=treeitem]')].filter(({ textContent }) =>
      /\d series/.test(textContent),
    );
    if (counted.length < 4) return;
    observer.disconnect();
    requestAnimationFrame(() => (window.countedAt = performance.now()));
  }).observe(document, { subtree: true, childList: true, characterData: true });
}

async function firstVisit(browser, url: string) {
  const context = await browser.newContext({ viewport: { width: 1440, height: 900 } });
  const scripts = new Set<string>();
  context.on('request', (request) => request.url().endsWith('.js') && scripts.add(request.url()));
  const page = await context.newPage();
  await page.addInitScript(noteWhenCounted);
  await page.goto(url);
  const time = await (await page.waitForFunction(() => window.countedAt, null, { polling: 200 })).jsonValue();
  await page.waitForLoadState('networkidle');
  await context.close();
  return { time, scripts };
}

const app = await startPromscope();
const browser = await chromium.launch(chromiumLaunchOptions());
const visits = [];
for (let i = 0; i < VISITS; i++) visits.push(await firstVisit(browser, app.url));
await browser.close();

let bytes = 0;
for (const script of visits[0].scripts) {
  const size = gzipSync(await (await fetch(script)).arrayBuffer()).length;
  if (process.env.VERBOSE) console.log(size, script);
  bytes += size;
}
await app.stop();

const times = visits.map(({ time }) => Math.round(time)).sort((a, b) => a - b);
console.log(`JavaScript, gzipped, until the page is idle: ${Math.round(bytes / 1000)} kB (target 450 kB)`);
console.log(
  `The demo's tree with its counts, cache empty: ${times[VISITS >> 1]} ms, the median of ${times.join(', ')} (target 1,000 ms)`,
);
