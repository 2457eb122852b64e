import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from '../support/browser';
import { expectTable, queryLink } from '../support/query-page';
import { projectRoot } from '../support/requirements';

const COUNT_UP = queryLink('count(up)', { tab: 'table' });

test('a link to no page says so, and leads on', async ({ page }) => {
  await page.goto('/#/qurey?g0.expr=up');
  await expect(page.getByText('There is no page named “qurey”')).toBeVisible();
  await page.getByRole('link', { name: 'Open the Query page' }).click();
  await expect(page.getByRole('tree')).toBeVisible();
});

test('nonsense in a link never breaks a page', async ({ page }) => {
  await page.goto(`${COUNT_UP}&g0.range_input=-5&g0.end_input=%E0%A4%A&g0.res_step=0&g7.tab=x&g0.node=9.9.9`);
  await expectTable(page, [['{}', 7]]);
  for (const link of [
    'histograms?metric=%22%7B&range_input=x',
    'metrics?metric=%7B%22',
    'relabel?config=%5B&labels=%7B',
  ]) {
    await page.goto(`/#/${link}`);
    await expect(page.locator('main').getByRole('button').first()).toBeVisible();
    await expect(page.getByText('This view could not be shown')).toBeHidden();
  }
});

test('settings survive a reload', async ({ page }) => {
  await page.goto('/');
  await page.getByRole('button', { name: 'Colour scheme and time zone' }).click();
  await page.getByText('Dark', { exact: true }).click();
  await page.reload();
  await expect(page.locator('html')).toHaveAttribute('data-mantine-color-scheme', 'dark');
  expect(await page.evaluate(() => JSON.parse(localStorage['promscope.settings']))).toEqual({
    version: 1,
    data: { colorScheme: 'dark', timeZone: 'local' },
  });
});

for (const stored of ['{"version":1,"data":', '{"version":1,"data":[null]}', '{"version":99,"data":{}}']) {
  test(`settings saved as ${stored} are set aside, with a message`, async ({ page }) => {
    await page.addInitScript((text) => localStorage.setItem('promscope.settings', text), stored);
    await page.goto(COUNT_UP);
    await expect(page.getByRole('alert')).toContainText('Your saved settings could not be read');
    await expectTable(page, [['{}', 7]]);
    expect(await page.evaluate(() => localStorage['promscope.settings.unreadable'])).toBe(stored);
  });
}

test('what was set aside is not overwritten by the next damaged entry', async ({ page }) => {
  await page.addInitScript(() => {
    localStorage.setItem('promscope.settings.unreadable', 'first');
    localStorage.setItem('promscope.settings', 'second');
  });
  await page.goto('/#/nowhere');
  await expect(page.getByRole('alert')).toContainText('"promscope.settings.unreadable.2"');
  expect(await page.evaluate(() => ({ ...localStorage }))).toMatchObject({
    'promscope.settings.unreadable': 'first',
    'promscope.settings.unreadable.2': 'second',
  });
});

test('opened from disk, where a browser runs no modules, the page says what it needs', async ({
  page,
  expectedErrors,
}) => {
  expectedErrors.push(/CORS policy|ERR_FAILED/);
  await page.goto(pathToFileURL(join(projectRoot, 'dist/app/index.html')).href);
  await expect(page.getByText('a browser will not run it from a file: address')).toBeVisible();
});

test('the app works where the browser forbids storage', async ({ page }) => {
  await page.addInitScript(() => {
    for (const name of ['localStorage', 'sessionStorage']) {
      Object.defineProperty(window, name, {
        get() {
          throw new DOMException('Access is denied', 'SecurityError');
        },
      });
    }
  });
  await page.goto(COUNT_UP);
  await expectTable(page, [['{}', 7]]);
});

test('after the worker crashes, a new one answers from the saved files', async ({ page, expectedErrors }) => {
  expectedErrors.push(/out of luck/);
  await page.goto(queryLink('sum(a)', { tab: 'table' }));
  const scrape = { name: 'a.prom', mimeType: 'text/plain', buffer: Buffer.from('a{x="1"} 2\na{x="2"} 3\n') };
  await page.locator('input[type=file]').setInputFiles(scrape);
  await expect(page.getByText(/^Opened /)).toBeVisible();
  await expectTable(page, [['{}', 5]]);

  await page.workers()[0].evaluate(() => void setTimeout(() => reportError(new Error('out of luck'))));
  await expect(page.getByRole('alert')).toContainText('The background worker stopped');
  await page.goto(queryLink('max(a)', { tab: 'table' }));
  await expectTable(page, [['{}', 3]]);
});

test('a page whose code cannot be loaded says so, and a retry gets it', async ({ page, expectedErrors }) => {
  expectedErrors.push(/ERR_FAILED/);
  await page.route('**/*RelabelPage-*.js', (route) => route.abort());
  await page.goto('/#/relabel');
  await expect(page.getByText('The Relabel page could not be loaded')).toBeVisible();
  await page.unrouteAll();
  await page.getByRole('button', { name: 'Try again' }).click();
  await expect(page.getByRole('region', { name: 'Outcome' })).toBeVisible();
});
