// Makes the README's pictures from the built app: `npm run screenshots`.
import { chromium } from '@playwright/test';
import { join } from 'node:path';
import { chromiumLaunchOptions } from './support/chromium';
import { startPromscope } from './support/command';
import { queryLink } from './support/query-page';
import { projectRoot } from './support/requirements';

const EMPTY_JOIN = 'disk_capacity_bytes{mode="used"} / disk_capacity_bytes{mode="total"}';

/** Each picture's link, and a text that shows once it is ready. */
const PICTURES = {
  query: [queryLink(EMPTY_JOIN, { tab: 'explain' }), 'Match groups'],
  histogram: ['/#/histograms?metric=http_request_duration_native_seconds&threshold=2', 'Error budget left'],
  relabel: ['/#/relabel', 'Before the scrape'],
};

const app = await startPromscope();
const browser = await chromium.launch(chromiumLaunchOptions());
for (const [name, [link, readyText]] of Object.entries(PICTURES)) {
  const page = await browser.newPage({ viewport: { width: 1440, height: 860 }, timezoneId: 'UTC' });
  await page.goto(app.url + link);
  await page.getByText(readyText).first().waitFor();
  // Sparklines, findings and exemplars come a moment later.
  await page.waitForTimeout(3000);
  await page.screenshot({ path: join(projectRoot, 'docs/images', `${name}.png`) });
  await page.close();
}
await browser.close();
await app.stop();
