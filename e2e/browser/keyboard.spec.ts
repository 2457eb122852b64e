// The README's tasks, from the first visit on. Nothing here clicks, or moves the focus except by a key.
import { expect, test } from '../support/browser';
import { heatmapsOn, region, viewLoaded } from '../support/heatmaps';
import { editorOf, expectCounts } from '../support/query-page';

const MAX_STOPS = 60;

async function tabTo(page, target, key = 'Tab') {
  await expect(target).toBeVisible();
  for (let stops = 0; stops < MAX_STOPS; stops++) {
    if (await target.evaluate((element) => element === document.activeElement)) return;
    await page.keyboard.press(key);
  }
  await expect(target).toBeFocused();
}

async function activate(page, target, key = 'Tab') {
  await tabTo(page, target, key);
  await page.keyboard.press('Enter');
}

async function pasteInto(page, editor, text) {
  await tabTo(page, editor);
  await page.keyboard.press('ControlOrMeta+a');
  await page.keyboard.insertText(text);
}

async function openFile(page, buffer) {
  const [chooser] = await Promise.all([
    page.waitForEvent('filechooser'),
    activate(page, page.getByRole('button', { name: 'Open', exact: true })),
  ]);
  await chooser.setFiles({ name: 'scrape.txt', mimeType: 'text/plain', buffer });
  await expect(page.getByRole('button', { name: /^Source:.*scrape\.txt/ })).toBeVisible();
}

const pageLink = (page, name) => page.getByRole('navigation').getByRole('link', { name });
const rootOf = (page) => page.getByRole('treeitem').first();

test.beforeEach(async ({ page }) => {
  await page.goto('/');
  await expectCounts(page, [3, undefined, 36, 168, 168]);
});

test('debug an empty join', async ({ page }) => {
  const query = 'disk_capacity_bytes{mode="used"} / disk_capacity_bytes{mode="total"}';
  await pasteInto(page, editorOf(page), query);
  await page.keyboard.press('Enter');
  await expectCounts(page, [0, 7, 7]);
  await activate(page, page.getByRole('button', { name: 'Match with ignoring (mode) gives 7 series' }));
  await expectCounts(page, [7, 7, 7]);
});

test('paste a dashboard query', async ({ page }) => {
  const query = 'sum by (route) (rate(http_requests_total{job="$job"}[$__rate_interval]))';
  await pasteInto(page, editorOf(page), query);
  await page.keyboard.press('Enter');
  await expect(rootOf(page)).toContainText('6 series');
  await tabTo(page, page.getByRole('group', { name: 'Variables' }).getByLabel('$job', { exact: true }));
  await page.keyboard.type('payments');
  await page.keyboard.press('Enter');
  await expect(rootOf(page)).toContainText('2 series');
});

test('read a latency incident off a heatmap', async ({ page }) => {
  await activate(page, pageLink(page, 'Histograms'));
  await activate(page, page.getByRole('link', { name: /^http_request_duration_seconds/ }));
  await viewLoaded(page);
  await tabTo(page, heatmapsOn(page));
  const p99After = async (...keys) => {
    const distribution = region(page, 'Distribution');
    const before = await distribution.textContent();
    for (const key of [...keys, 'Enter']) await page.keyboard.press(key);
    await expect(distribution).not.toHaveText(before);
    const p99 = distribution.locator('dt:text-is("p99") + dd data').first();
    return Number(await p99.getAttribute('value'));
  };
  expect(await p99After('Home')).toBeLessThan(0.5);
  expect(await p99After(...Array(15).fill('PageDown'))).toBeGreaterThan(1);
});

test('open a scrape saved on Windows', async ({ page }) => {
  const scrape = '\ufeff# TYPE queue gauge\r\nqueue{city="Zürich"} 3\r\nqueue{city="Köln"} 4\r\n';
  await openFile(page, Buffer.from(scrape, 'utf16le'));
  await pasteInto(page, editorOf(page), 'queue{city="Zürich"}');
  await page.keyboard.press('Enter');
  await expectCounts(page, [1]);
});

test('find what makes a scrape large', async ({ page }) => {
  const lines = Array.from({ length: 90 }, (_, i) => `hits{user="${i}",zone="${i % 2}"} 1\n`);
  await openFile(
    page,
    Buffer.from(`${lines.join('')}${lines.slice(0, 10).join('').replaceAll('hits', 'few')}`),
  );
  await activate(page, pageLink(page, 'Metrics'), 'Shift+Tab');
  await activate(page, page.getByRole('button', { name: 'hits: 90 series, 90%' }));
  const heaviest = region(page, 'Labels').getByRole('row').nth(1);
  await expect(heaviest.getByRole('rowheader')).toHaveText('user');
  await expect(heaviest.getByRole('cell')).toHaveText(['90', '2', '98%']);
});

test('find why a target was dropped', async ({ page }) => {
  await activate(page, pageLink(page, 'Relabel'));
  const rules = '- {target_label: team, replacement: a}\n- {action: keep, source_labels: [env], regex: prod}';
  await pasteInto(page, editorOf(page, 'Rules'), rules);
  await pasteInto(page, editorOf(page, 'Target labels'), '{__address__="a:80", env="production"}');
  await expect(region(page, 'Outcome')).toContainText('Dropped by rule 2');
  await expect(region(page, 'Outcome')).toContainText('env is "production", which the regex does not match');
});
