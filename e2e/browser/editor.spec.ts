import { expect, expectAccessible, test } from '../support/browser';
import { editQuery } from '../support/editor';
import { editorOf, expectTable } from '../support/query-page';

const completions = (page) => page.getByRole('listbox', { name: 'Completions' }).getByRole('option');
const rootNode = (page) => page.getByRole('treeitem').first();
const expectQuery = (page, query: string) =>
  expect
    .poll(async () => (await editorOf(page).locator('.cm-line').allTextContents()).join('\n'))
    .toBe(query);

async function complete(page, typed: string, first: string | RegExp) {
  await page.keyboard.type(typed);
  await expect(completions(page).first()).toHaveText(first);
  const before = await editorOf(page).textContent();
  await page.keyboard.press('Enter');
  // The list may still be refreshing, and typing on would take the Enter back.
  await expect(editorOf(page)).not.toHaveText(before);
}

test('each kind of token has its own colour', async ({ page }) => {
  const editor = await editQuery(page, 'sum by (job) (up{code="a$x"}) > 5 # note');
  const colourOf = (text) =>
    editor.getByText(text, { exact: true }).evaluate((element) => getComputedStyle(element).color);
  const colours = await Promise.all(['sum', 'by', 'job', '"a$x"', '$x', '5', '# note'].map(colourOf));
  expect(new Set(colours).size).toBe(7);
});

test('an error is underlined and named as it is typed', async ({ page }) => {
  const editor = await editQuery(page);
  await page.keyboard.type('sum(rate(up))');
  await expect(editor.locator('.cm-error')).toHaveText('up');
  await expect(editor).toHaveAccessibleDescription(/expected type range vector in call to function "rate"/);
  await expectAccessible(page);
  await editor.fill('sum(rate(up[5m]))');
  await expect(editor.locator('.cm-error')).toHaveCount(0);
  await expect(editor).toHaveAttribute('aria-invalid', 'false');
});

test('a query past a limit is refused, and a long generated rule works', async ({ page }) => {
  const editor = await editQuery(page);
  await editor.fill(`${'('.repeat(10_000)}1${')'.repeat(10_000)}`);
  await expect(editor).toHaveAccessibleDescription(/deeper than the limit of 200/);
  await page.keyboard.press('Control+a');
  await page.keyboard.insertText(
    Array.from({ length: 500 }, (_, i) => `up{instance="checkout-${i}:8080"}`).join(' or '),
  );
  await expect(rootNode(page)).toContainText('2 series');
});

test('a whole query is written by completion, each list narrowed by what is there', async ({ page }) => {
  await editQuery(page);
  await complete(page, 'su', /^sum\s*aggregation$/);
  await complete(page, 'ra', /^rate\s*function$/);
  await page.keyboard.type('reqtot');
  await expect(completions(page)).toHaveText([/^http_requests_total\s*counter$/]);
  await expect(page.locator('.cm-completionInfo')).toContainText(/requests/i);
  await page.keyboard.press('Tab');
  await page.keyboard.type('{');
  await expect(completions(page)).toHaveText(
    ['code', 'instance', 'job', 'method', 'route'].map((name) => `${name}label`),
  );
  await complete(page, 'j', 'joblabel');
  await complete(page, '=pay', 'payments');
  await page.keyboard.type(', route=~"');
  await expect(completions(page)).toHaveText(['/charge', '/refund']);
  await expectAccessible(page);
  await complete(page, 'ch', '/charge');
  await complete(page, '|ref', '/refund');
  await page.keyboard.type('"}');
  await complete(page, '[', '5m');
  await page.keyboard.press('End');
  await complete(page, ' b', 'bykeyword');
  await complete(page, 'ro', 'routelabel');
  await expectQuery(
    page,
    'sum(rate(http_requests_total{job="payments", route=~"/charge|/refund"}[5m])) by (route)',
  );
  await expect(rootNode(page)).toContainText('2 series');
});

test('keys that come before the page has caught up act on all that was typed', async ({ page }) => {
  const editor = await editQuery(page);
  // In one task, as keys that queue up behind a busy page are.
  const burst = (text, ...keys) =>
    editor.evaluate(
      async (content, [text, keys]) => {
        document.execCommand('insertText', false, text);
        await Promise.resolve();
        const press = (key) => new KeyboardEvent('keydown', { key, bubbles: true, cancelable: true });
        return keys.map((key) => (content.dispatchEvent(press(key)) ? 'passed on' : 'taken'));
      },
      [text, keys],
    );
  expect(await burst('coun', 'Tab')).toEqual(['taken']);
  await expectQuery(page, 'count()');
  await page.keyboard.type('up{job="');
  await expect(completions(page).first()).toHaveText('checkout');
  await burst('e', 'ArrowDown', 'ArrowUp', 'Enter');
  await expect(editor).toHaveText(/^count\(up\{job="\w{3,}"\}\)$/);

  await editor.fill('40 + ');
  await burst('2', 'Enter');
  await expectTable(page, [['{}', 42]]);
  await expectQuery(page, '40 + 2');
  expect(await burst(' + u', 'Tab', 'Tab')).toEqual(['taken', 'passed on']);
});

test('names and values that need it are quoted, and markup stays text', async ({ page }) => {
  await page.goto('/');
  const scrape = String.raw`# HELP "http.server.active" <img src=x> requests
# TYPE "http.server.active" gauge
{"http.server.active","service.name"="<b>a.\"\\$x",__proto__="p"} 7
`;
  await page
    .locator('input[type=file]')
    .first()
    .setInputFiles({ name: 'utf8.prom', mimeType: 'text/plain', buffer: Buffer.from(scrape) });
  await expect(page.getByRole('button', { name: /^Source:.*utf8/ })).toBeVisible();
  await editQuery(page);
  await page.keyboard.type('http.ser');
  await expect(page.locator('.cm-completionInfo')).toContainText('<img src=x> requests');
  await page.keyboard.press('Tab');
  await expectQuery(page, '{"http.server.active"}');
  await page.keyboard.press('ArrowLeft');
  await complete(page, ', serv', 'service.namelabel');
  await complete(page, '=~', '<b>a."\\$x');
  await expectQuery(page, String.raw`{"http.server.active", "service.name"=~"<b>a\\.\"\\\\\\\x24x"}`);
  await expect(rootNode(page)).toContainText('1 series');
});

test('help shows on hover, and at the cursor for the keyboard', async ({ page }) => {
  const editor = await editQuery(page, 'histogram_quantile(0.9, up) or up');
  await editor.getByText('histogram_quantile').hover();
  const tooltip = page.locator('.cm-tooltip-hover');
  await expect(tooltip).toContainText('histogram_quantile(quantile: scalar, histogram: instant vector)');
  await expect(tooltip).toContainText('rate(http_request_duration_seconds_bucket[5m])');
  await expect(page.getByText(/^up: gauge · /)).toBeVisible();
  for (let i = 0; i < 3; i++) await page.keyboard.press('ArrowLeft');
  await expect(page.getByText(/^or · Keeps all series on the left/)).toBeVisible();
});

test('Format keeps variables and comments, can be undone, and says why it cannot', async ({ page }) => {
  const typed = '# Busy\nSUM(rate(http_requests_total{job="$job"}[$__rate_interval]))BY(job)';
  const editor = await editQuery(page, typed);
  await page.getByRole('button', { name: 'Format' }).click();
  await expectQuery(page, '# Busy\nsum by (job) (rate(http_requests_total{job="$job"}[$__rate_interval]))');
  await editor.press('Control+z');
  await expectQuery(page, typed);
  await editor.fill('sum(up');
  await editor.press('Shift+Alt+f');
  await expect(editor).toHaveAccessibleDescription('Cannot format: unclosed left parenthesis');
});

test('the history outlasts a reload, and is searched and cleared by keyboard', async ({ page }) => {
  const editor = await editQuery(page);
  for (const query of ['count(up)', 'max(up)', 'up']) {
    await editor.fill(query);
    await editor.press('Enter');
  }
  await page.reload();
  await page.getByRole('button', { name: 'History' }).press('Enter');
  const past = page.getByRole('listbox', { name: 'Past queries' }).getByRole('option');
  await expect(past).toHaveText([/^up/, /^max\(up\)/, /^count\(up\)/]);
  await expectAccessible(page);
  await page.keyboard.type('cou');
  await page.keyboard.press('ArrowDown');
  await page.keyboard.press('Enter');
  await expectQuery(page, 'count(up)');
  await expect(editor).toBeFocused();
  await page.getByRole('button', { name: 'History' }).click();
  await page.getByRole('button', { name: 'Clear history' }).click();
  await expect(past).toHaveCount(0);
});

test('a dashboard query runs as it is pasted, and its variables take suggested values', async ({ page }) => {
  const query =
    'sum by ($by) (rate(http_requests_total{job="$job", route=~"${route:regex}", cluster="[[cluster]]"}[$__rate_interval]))';
  await editQuery(page, query);
  const variables = page.getByRole('group', { name: 'Variables' });
  await expect(rootNode(page)).toContainText('3 series');
  await expect(variables).toContainText('$__rate_interval 1m');
  const choose = async (name, offered, value) => {
    await variables.getByLabel(name, { exact: true }).click();
    await expect(page.getByRole('listbox').getByRole('option')).toHaveText(offered);
    await page.getByRole('option', { name: value }).click();
  };
  await choose('$job', ['checkout', 'frontend', 'payments'], 'payments');
  await choose('$by', ['code', 'instance', 'job', 'method', 'route'], 'route');
  await expect(rootNode(page)).toContainText('2 series');
  await choose('$route', ['/charge', '/refund'], '/refund');
  await expect(rootNode(page)).toContainText('1 series');
  await expectAccessible(page);

  await page.goto(`${page.url()}&g0.res_type=custom&g0.res_step=300`);
  await page.reload();
  await expect(variables).toContainText('$__rate_interval 5m15s');
  await expect(variables.getByLabel('$job')).toHaveValue('payments');
  await expectQuery(page, query);
});

test('the picker puts a selector into the query, by keyboard', async ({ page }) => {
  const editor = await editQuery(page, 'sum(up)');
  await page.keyboard.press('ArrowLeft');
  await page.getByRole('button', { name: 'Pick a metric' }).press('Enter');
  const picker = page.getByRole('dialog', { name: 'Pick a metric' });
  await expect(picker.getByRole('combobox', { name: 'Search metrics' })).toBeFocused();
  await page.keyboard.type('disk');
  await page.keyboard.press('Enter');
  await picker.getByRole('button', { name: 'mode', exact: true }).press('Enter');
  await picker.getByRole('combobox', { name: 'Search values of mode' }).fill('used');
  await expect(picker.getByRole('listbox', { name: 'values of mode' }).getByRole('option')).toHaveCount(1);
  await page.keyboard.press('Enter');
  await expectAccessible(page);
  await picker.getByRole('button', { name: 'Insert the selector' }).press('Enter');
  await expectQuery(page, 'sum(disk_capacity_bytes{mode="used"})');
  await expect(editor).toBeFocused();

  await page.getByRole('button', { name: 'Pick a metric' }).click();
  await picker.getByRole('button', { name: /^The five highest series/ }).click();
  await expectQuery(page, 'topk(5, disk_capacity_bytes{mode="used"})');
});
