import { mkdtempSync, rmSync, utimesSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { randomBytes } from 'node:crypto';
import { gzipSync } from 'node:zlib';
import { expect, expectAccessible, test } from '../support/browser';
import { startPromscope } from '../support/command';
import { editorOf, expectTable, queryLink } from '../support/query-page';
import { missing, sharedData } from '../support/requirements';

const HISTOGRAM =
  '# TYPE wait_seconds histogram\nwait_seconds_bucket{le="1"} 2\nwait_seconds_bucket{le="+Inf"} 5\nwait_seconds_count 5\n';

const file = (name: string, content) => ({
  name,
  mimeType: 'application/octet-stream',
  buffer: Buffer.from(content),
});
const pick = (page, ...files) => page.locator('input[type=file]').setInputFiles(files);
const dialog = (page) => page.getByRole('dialog');
const showFiles = (page) => page.getByRole('button', { name: 'File reports and options' }).click();
const listed = (page) => page.getByRole('list', { name: 'Open files' }).getByRole('listitem');

async function open(page, ...files) {
  await pick(page, ...files);
  await expect(
    page.getByText(`Opened ${files.length > 1 ? `${files.length} files` : files[0].name}:`),
  ).toBeVisible();
}

/** The query that is open gives one series with no labels. */
const expectResult = (page, value: number) => expectTable(page, [['{}', value]]);

async function expectValue(page, query: string, value: number) {
  await page.evaluate((link) => (location.hash = link.slice(2)), queryLink(query, { tab: 'table' }));
  await expectResult(page, value);
}

function paste(target, text: string) {
  return target.evaluate((element, data) => {
    const clipboardData = new DataTransfer();
    clipboardData.setData('text/plain', data);
    element.dispatchEvent(new ClipboardEvent('paste', { clipboardData, bubbles: true, cancelable: true }));
  }, text);
}

/** Changes the stored record of a file behind the app's back. */
function editRecord(page, name: string, changes: object) {
  return page.evaluate(
    async ([wanted, changed]) => {
      const result = (request) =>
        new Promise((resolve) => (request.onsuccess = () => resolve(request.result)));
      const database = await result(indexedDB.open('promscope-files'));
      const store = database.transaction('files', 'readwrite').objectStore('files');
      const [keys, records] = await Promise.all([result(store.getAllKeys()), result(store.getAll())]);
      const index = records.findIndex((record) => record.name === wanted);
      await result(store.put({ ...records[index], ...changed }, keys[index]));
      await new Promise((resolve) => (store.transaction.oncomplete = resolve));
    },
    [name, changes],
  );
}

/** From now on, the worker's reading of any file of this size never ends. */
function makeEndless(page, size: number) {
  return page.workers()[0].evaluate((endlessSize) => {
    const { stream } = Blob.prototype;
    const comments = new TextEncoder().encode('# More to come\n'.repeat(1000));
    Blob.prototype.stream = function () {
      if (this.size !== endlessSize) return stream.call(this);
      const pull = (controller) =>
        new Promise((resolve) => setTimeout(resolve, 5)).then(() => controller.enqueue(comments));
      return new ReadableStream({ pull });
    };
  }, size);
}

test('a picked scrape shows its histograms at once, and is queryable after a reload', async ({ page }) => {
  test.skip(!!missing('expositions'), 'needs the shared data');
  await page.goto('/');
  await pick(page, sharedData('expositions', 'kube-apiserver-1.35.truncated.prom'));
  await expect(page.getByText('8,612 series, 8,612 samples. No timestamps: placed at')).toBeVisible();
  await expect(page).toHaveURL(/#\/histograms/);
  await expect(page.getByRole('img', { name: /^Heatmap/ }).first()).toBeVisible();
  await page.goto(queryLink('sum(aggregator_discovery_aggregation_count_total)'));
  await page.reload();
  await expectResult(page, 5);
});

test('dropping and pasting open files, and leave a query of your own in place', async ({ page }) => {
  await page.goto(queryLink('sum(dropped or pasted or into_editor)'));
  await expect(editorOf(page)).toBeVisible();
  const dataTransfer = await page.evaluateHandle(
    (bytes) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([Uint8Array.from(bytes)], 'dropped.gz'));
      return transfer;
    },
    [...gzipSync(`dropped{a="1"} 1\n${HISTOGRAM}`)],
  );
  await editorOf(page).dispatchEvent('dragenter', { dataTransfer });
  await expect(page.getByText('Drop to open')).toBeVisible();
  await editorOf(page).dispatchEvent('drop', { dataTransfer });
  await expectResult(page, 1);
  await expect(page.getByText('Drop to open')).toBeHidden();

  await paste(page.locator('body'), 'pasted{a="2"} 20');
  await expectResult(page, 21);
  await paste(editorOf(page), '# TYPE into_editor gauge\r\ninto_editor 300\r\n');
  await expectResult(page, 321);
  await expect(page.getByText('Opened Pasted text: 1 series, 1 sample. ')).toBeVisible();
  await expect(editorOf(page)).toHaveText('sum(dropped or pasted or into_editor)');
});

test('the report gives each error its place, as text, and the format can be overridden', async ({ page }) => {
  await page.goto('/#/relabel');
  const name = '<img src=x onerror=alert(1)>.prom';
  await pick(page, file(`\u202e${name}`, '# TYPE a gauge\na{b=<b>} 1\na 7\n'));
  await expect(page.getByText(`Opened \\u202e${name}:`)).toBeVisible();
  await page.getByRole('button', { name: 'Details' }).click();
  await expect(dialog(page).getByRole('heading', { name })).toBeVisible();
  const findings = dialog(page).getByRole('list', { name: 'Errors and warnings' }).getByRole('listitem');
  await expect(findings).toHaveText([
    /^error: Line 2, column 5: .*a\{b=<b>\} 1Prometheus would reject the scrape\.$/,
  ]);
  await expectAccessible(page);
  await dialog(page).getByLabel('Format').selectOption('openmetrics1');
  await expect(findings.last()).toContainText('OpenMetrics ends with "# EOF"');
  await page.keyboard.press('Escape');
  await expectValue(page, 'sum(a)', 7);
});

test('a refused or cancelled file leaves the open ones as they were', async ({ page }) => {
  await page.goto(queryLink('sum({__name__=~".+"})'));
  await open(page, file('good.prom', 'a 7\n'));
  await pick(page, file('page.html', '<html><title>502 Bad Gateway</title></html>'));
  await expect(
    page.getByText('Cannot open page.html. This is an HTML page titled "502 Bad Gateway"'),
  ).toBeVisible();
  await pick(page, file('long.prom', `b 1\nc{d="${'x'.repeat(2 ** 20)}"} 1\n`));
  await expect(
    page.getByText('Line 2, column 1: This line is larger than the limit of 1 MiB.'),
  ).toBeVisible();

  await makeEndless(page, 6);
  await pick(page, file('endless.prom', 'e 100\n'));
  await expect(page.getByRole('progressbar', { name: /endless.prom/ })).toBeVisible();
  await expectValue(page, 'max({__name__=~".+"})', 7);
  await page.getByRole('button', { name: 'Cancel' }).click();
  await expect(page.getByRole('progressbar', { name: /endless.prom/ })).toBeHidden();
  await page.reload();
  await expectResult(page, 7);
  await showFiles(page);
  await expect(listed(page)).toHaveText([/^good.prom/]);
});

test('several files are scrapes over time or different targets, and can be unticked and removed', async ({
  page,
}) => {
  test.slow();
  await page.goto(queryLink('sum(a)', { end_input: '2001-01-01 00:00:00' }));
  await open(page, file('1.prom', 'a 10\n'), file('2.prom', 'a 40\n'));
  await expect(page.getByText('at an assumed interval of 15s')).toBeVisible();
  await expectResult(page, 40);
  await expectValue(page, 'sum(irate(a[5m]))', 2);

  await showFiles(page);
  await page.getByRole('tab', { name: 'Options' }).click();
  await dialog(page).getByLabel('Interval', { exact: true }).fill('1m');
  await page.keyboard.press('Enter');
  await expectResult(page, 0.5);
  await expectAccessible(page);
  await dialog(page).getByLabel('Several files are').selectOption('targets');
  await page.getByRole('tab', { name: 'Reports' }).click();
  await expect(dialog(page).getByLabel('Instance')).toHaveValue('1');
  await dialog(page).getByLabel('Instance').fill('first');
  await page.keyboard.press('Enter');
  await expect(dialog(page)).toContainText('instance="first"');
  await page.keyboard.press('Escape');
  await expect(page.getByRole('button', { name: 'File reports and options' })).toBeFocused();
  await page.reload();
  await expectValue(page, 'sum(a{instance=~"first|2"})', 50);

  await showFiles(page);
  await page.setViewportSize({ width: 390, height: 844 });
  await expect(page.getByRole('button', { name: 'Remove all' })).toBeInViewport({ ratio: 1 });
  await page.setViewportSize({ width: 1440, height: 900 });
  await page.getByRole('checkbox', { name: 'Query 2.prom' }).uncheck();
  await expectResult(page, 10);
  await page.getByRole('button', { name: 'Remove 1.prom' }).click();
  await expect(listed(page)).toHaveText([/^2.prom/]);
  await page.getByRole('button', { name: 'Remove all' }).click();
  await expect(dialog(page)).toContainText('No files are open');
  await expect(page.getByRole('button', { name: 'Open files…' })).toBeFocused();
  await expectAccessible(page);
  await page.reload();
  await expect(page.getByRole('button', { name: 'Source: Demo (simulated)' })).toBeVisible();
});

test('a file that has been appended to takes the place of its earlier self', async ({ page }) => {
  const scrape = (value: number) => `# TYPE a counter\na ${value}\n`;
  await page.goto(queryLink('sum(count_over_time(a[1h]))'));
  await pick(page, file('log.prom', scrape(1) + scrape(2)));
  await expectResult(page, 2);
  await pick(page, file('log.prom', scrape(1) + scrape(2) + scrape(3)));
  await expectResult(page, 3);
});

test('series can be typed in, and edited again', async ({ page }) => {
  const type = async (text: string) => {
    await dialog(page).getByRole('textbox', { name: 'Series notation' }).fill(text);
    await page.keyboard.press('Control+Enter');
  };
  const showDialog = async () => {
    await page.getByRole('button', { name: /^Source: (?!Starting)/ }).click();
    await page.getByRole('menuitem', { name: 'Type or paste series…' }).click();
  };
  await page.goto(queryLink('sum(rate(made_up[5m]))'));
  await showDialog();
  await type('made_up 0+60x');
  await expect(dialog(page)).toContainText('Line 1, column 14');
  await expectAccessible(page);
  await type('made_up 0+60x10');
  await expect(dialog(page)).toBeHidden();
  await expectResult(page, 1);
  await showDialog();
  await expect(dialog(page).getByRole('textbox')).toHaveValue('made_up 0+60x10\n');
  await type('made_up 0+120x10');
  await expectResult(page, 2);
});

test('a damaged entry, one from a newer release and a tab closed mid-write lose no other file', async ({
  page,
}) => {
  await page.goto(queryLink('sum({__name__=~".+"})'));
  await open(
    page,
    file('whole.prom', 'a 1\n'),
    file('damaged.prom', 'b 20\n'),
    file('newer.prom', 'c 300\n'),
  );
  await expectResult(page, 321);
  await editRecord(page, 'damaged.prom', { content: 'not a blob' });
  await editRecord(page, 'newer.prom', { version: 2 });
  await makeEndless(page, 7);
  await pick(page, file('interrupted.prom', 'd 4000\n'));
  await expect(page.getByRole('progressbar', { name: 'Indexing interrupted.prom' })).toBeVisible();
  await page.reload();
  await expect(
    page.getByText("damaged.prom could not be restored. Its copy in the browser's storage is damaged."),
  ).toBeVisible();
  await expect(
    page.getByText('newer.prom could not be restored. It was saved by a newer Promscope'),
  ).toBeVisible();
  await expect(
    page.getByText('interrupted.prom was not saved: the tab closed while it was being opened.'),
  ).toBeVisible();
  await expectResult(page, 1);
  await showFiles(page);
  await page.getByRole('button', { name: 'Remove damaged.prom' }).click();
  await expect(listed(page)).toHaveText([/^whole.prom/, /^newer.prom/]);
});

test('with storage full, a file still opens, and the saved ones stay', async ({ page, context, baseURL }) => {
  const devtools = await context.newCDPSession(page);
  await devtools.send('Storage.overrideQuotaForOrigin', { origin: baseURL, quotaSize: 300_000 });
  await page.goto(queryLink('sum({__name__=~".+"})'));
  await open(page, file('small.prom', 'a 1\n'));
  await open(
    page,
    file(
      'large.prom',
      `b 20\n${randomBytes(500_000)
        .toString('hex')
        .replace(/.{100}/g, '# $&\n')}`,
    ),
  );
  await expect(page.getByText(/large.prom is open, but could not be saved .* storage is full/)).toBeVisible();
  await expectResult(page, 21);
  await page.reload();
  await expectResult(page, 1);
  await expect(page.getByRole('alert')).toHaveCount(0);
});

test('a file still opens when storage never answers', async ({ page }) => {
  await page.goto(queryLink('sum({__name__=~".+"})'));
  await open(page, file('first.prom', 'a 1\n'));
  // A transaction that never ends, as in a frozen tab.
  await page.evaluate(async () => {
    const opening = indexedDB.open('promscope-files');
    await new Promise((resolve) => (opening.onsuccess = resolve));
    const store = opening.result.transaction('files', 'readwrite').objectStore('files');
    const hold = () => (store.count().onsuccess = hold);
    hold();
  });
  await pick(page, file('second.prom', 'b 20\n'));
  await expect(page.getByText('the browser has not finished saving it')).toBeVisible({ timeout: 30_000 });
  await expectResult(page, 21);
});

test("the command's files open without being saved, and files come back after the worker crashes", async ({
  page,
  expectedErrors,
}) => {
  expectedErrors.push(/Simulated crash/);
  const folder = mkdtempSync(join(tmpdir(), 'promscope-files-'));
  const path = join(folder, 'given.prom');
  writeFileSync(path, 'a 1\n');
  utimesSync(path, 1_700_000_000, 1_700_000_000);
  const app = await startPromscope([path]);
  const crash = async () => {
    await page
      .workers()[0]
      .evaluate(() => void setTimeout(() => self.reportError(new Error('Simulated crash'))));
    await expect(page.getByText(/The background worker stopped.*A new one takes/).first()).toBeVisible();
  };
  try {
    await page.goto(app.url + queryLink('sum(timestamp(a))'));
    await expectResult(page, 1_700_000_000);
    await open(page, file('dropped.prom', 'b 20\n'));
    await crash();
    await expectValue(page, 'sum({__name__=~".+"})', 21);
    await showFiles(page);
    await expect(dialog(page)).toContainText('from the command line, not saved');
    await page.reload();
    await expectResult(page, 21);

    await page.goto(queryLink('sum(c)'));
    await open(page, file('saved.prom', 'c 300\n'));
    await crash();
    await expectValue(page, 'max(c)', 300);
  } finally {
    await app.stop();
    rmSync(folder, { recursive: true });
  }
});
