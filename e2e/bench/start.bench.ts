// What the first visit costs: the JavaScript that the Query page and its worker load, and the time to the tree's counts.
import { chromium } from '@playwright/test';
import { chromiumLaunchOptions } from '../support/chromium';
import { startPromscope } from '../support/command';
import { queryLink } from '../support/query-page';
import { gzippedKilobytes, watchScripts } from '../support/scripts';

const VISITS = 7;
const LINKED_QUERY = 'sum by (job) (rate(http_requests_total{code=~"2.."}[5m])) * 60';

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
  const scripts = watchScripts(context);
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

const LINKS = {
  'The first visit': '/',
  'A link to a graph': queryLink(LINKED_QUERY, { tab: 'graph' }),
  'A link to a table': queryLink(LINKED_QUERY, { tab: 'table' }),
};
for (const [title, link] of Object.entries(LINKS)) {
  const visits = [];
  for (let i = 0; i < VISITS; i++) visits.push(await firstVisit(browser, app.url + link));
  const times = visits.map(({ time }) => Math.round(time)).sort((a, b) => a - b);
  const size = await gzippedKilobytes(visits[0].scripts);
  console.log(`${title}, with an empty cache`);
  console.log(`  JavaScript until the page is idle, gzipped: ${size.toFixed(1)} kB (target 450 kB)`);
  console.log(
    `  The tree with its counts: ${times[VISITS >> 1]} ms, the median of ${times} (target 1,000 ms)`,
  );
}

await browser.close();
await app.stop();
