import AxeBuilder from '@axe-core/playwright';
import { test as base, expect } from '@playwright/test';
import { startPromscope } from './command';
import { isQuickRun, reportSkip } from './requirements';

export { expect };

/**
 * Playwright's `test`, on the production build as the command serves it. A console error or an uncaught exception
 * fails the test, unless the test expects it: `expectedErrors.push(/ERR_CONNECTION_REFUSED/)`.
 */
export const test = base.extend<{ expectedErrors: RegExp[] }, { appUrl: string }>({
  appUrl: [
    // Playwright reads a fixture's needs from this pattern, so it cannot be left out.
    async ({ browserName: _ }, provide) => {
      const app = await startPromscope();
      await provide(app.url);
      await app.stop();
    },
    { scope: 'worker' },
  ],
  baseURL: ({ appUrl }, provide) => provide(appUrl),
  expectedErrors: [
    async ({ page }, provide) => {
      const expected = [];
      const errors = [];
      page.on('pageerror', (error) => errors.push(String(error)));
      page.on('console', (message) => message.type() === 'error' && errors.push(message.text()));
      await provide(expected);
      expect(errors.filter((error) => !expected.some((pattern) => pattern.test(error)))).toEqual([]);
    },
    { auto: true },
  ],
});

/** Runs after each test, once its page is closed: an open one would log an error for each request that `stop` cut off. */
export function afterEachPage(stop) {
  test.afterEach(async ({ page }) => {
    await page.close();
    await stop();
  });
}

const scannedFiles = new Set<string>();

/**
 * Fails on any serious or critical axe violation in the page as it stands, in both colour schemes. A quick run makes
 * only each test file's first scan, which still gives every page one.
 */
export async function expectAccessible(page) {
  const { file } = test.info();
  if (isQuickRun() && scannedFiles.has(file)) {
    reportSkip('axe scan');
    return;
  }
  scannedFiles.add(file);
  for (const colorScheme of ['dark', 'light']) {
    await page.emulateMedia({ colorScheme, reducedMotion: 'reduce' });
    await expect(page.locator('html')).toHaveAttribute('data-mantine-color-scheme', colorScheme);
    await page.waitForFunction(
      () => !document.getAnimations().some((running) => running instanceof CSSTransition),
    );
    // Every rule still runs; axe only spares itself describing what passed.
    const axe = new AxeBuilder({ page }).setLegacyMode().options({ resultTypes: ['violations'] });
    const { violations } = await axe.analyze();
    const serious = violations
      .filter(({ impact }) => impact === 'serious' || impact === 'critical')
      .flatMap(({ id, nodes }) =>
        nodes.map((node) => `${colorScheme}: ${id}: ${node.html}\n${node.failureSummary}`),
      );
    expect(serious).toEqual([]);
  }
}
