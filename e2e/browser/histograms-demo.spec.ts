import { expect, expectAccessible, test } from '../support/browser';
import { downloadCells, drag, heatmapsOn, pointIn, region, viewLoaded } from '../support/heatmaps';

const CLASSIC = '/#/histograms?metric=http_request_duration_seconds&filter.job=checkout';
const param = (page, name) => new URLSearchParams(page.url().split('?')[1]).get(name);
const figuresOf = (scope) =>
  scope.locator('data').evaluateAll((all) => all.map(({ value }) => Number(value)));

test('the gallery leads to small multiples that add up to the whole', async ({ page }) => {
  await page.goto('/#/histograms');
  await expect(heatmapsOn(page)).toHaveCount(3);
  await expect(page.getByText('NHCB')).toBeVisible();
  await expectAccessible(page);
  await page.getByRole('link', { name: 'http_request_duration_native_seconds' }).click();
  await viewLoaded(page);
  const sum = (cells) => cells.reduce((total, cell) => total + cell[3], 0);
  const whole = sum(await downloadCells(page));
  await page.getByLabel('Split by label').selectOption('job');
  await expect(heatmapsOn(page)).toHaveCount(3);
  let parts = 0;
  for (const job of ['checkout', 'frontend', 'payments'])
    parts += sum(
      await downloadCells(page, page.getByRole('button', { name: `{job="${job}"}` }).locator('..')),
    );
  expect(parts / whole).toBeCloseTo(1, 9);
  await expectAccessible(page);
});

test('a drag zooms, Back undoes it, and the PromQL draws the same cells on the Query page', async ({
  page,
}) => {
  await page.goto(CLASSIC);
  await viewLoaded(page);
  const before = await downloadCells(page);
  const heatmap = heatmapsOn(page);
  await page.getByLabel('Display options').click();
  await page.getByLabel('Show exemplars').uncheck();
  await page.keyboard.press('Escape');
  await drag(page, await pointIn(heatmap, 0.5, 0.2), await pointIn(heatmap, 0.75, 0.2));
  await expect.poll(() => param(page, 'range_input')).toMatch(/^(29|30)m/);
  await viewLoaded(page);
  const times = (await downloadCells(page)).map(([x]) => Date.parse(x));
  expect((times.at(-1) - times[0]) / 60_000).toBeCloseTo(29.6, 0);
  await page.goBack();
  await viewLoaded(page);
  expect(await downloadCells(page)).toEqual(before);

  await region(page, 'PromQL').getByRole('group', { name: 'Heatmap' }).getByRole('link').click();
  await expect(heatmap).toHaveAccessibleName(/sum by \(le\)/);
  expect(await downloadCells(page)).toEqual(before);
  await expect(page.getByText('“count” is a rate')).toBeVisible();
});

test("the Query page's heatmap has the same panels, and keeps them in the link", async ({ page }) => {
  await page.goto(`${CLASSIC}&threshold=0.5`);
  await viewLoaded(page);
  await expect(page.getByRole('group', { name: 'Legend' })).toContainText('counter reset');
  const threshold = region(page, 'Threshold and SLO');
  const [share] = await figuresOf(threshold);
  await region(page, 'PromQL').getByRole('group', { name: 'Heatmap' }).getByRole('link').click();
  await expect(heatmapsOn(page)).toHaveAccessibleName(/sum by \(le\)/);
  await threshold.getByLabel('Threshold value').fill('500 ms');
  await page.keyboard.press('Enter');
  await expect(threshold).toContainText('Overspent');
  expect((await figuresOf(threshold))[0]).toBeCloseTo(share, 2);
  await page.getByLabel('Axis', { exact: true }).selectOption('rows');
  await page.getByRole('button', { name: 'Compare' }).click();
  await page.getByLabel('Display options').click();
  await page.getByLabel('Show exemplars').check();
  expect(param(page, 'g0.heatmap.axis')).toBe('rows');

  await page.reload();
  await expect(page.getByLabel('Axis', { exact: true })).toHaveValue('rows');
  await expect(region(page, 'Comparison').getByRole('row', { name: /^≤ 500 ms/ })).toContainText('100%exact');
  await expect(region(page, 'Bucket layout')).toContainText('Error at p99');
  await expect(page.getByRole('button', { name: /^Exemplar of/ }).first()).toBeVisible();
  await expectAccessible(page);
});

test('the keyboard selects a column and compares two ranges', async ({ page }) => {
  await page.goto(CLASSIC);
  await viewLoaded(page);
  const distribution = region(page, 'Distribution');
  await heatmapsOn(page).press('ArrowLeft');
  await page.keyboard.press('Enter');
  await expect(distribution).toContainText(/Rate[\d.]+\/s/);
  await expectAccessible(page);
  await page.keyboard.press('Escape');
  await expect(distribution).toContainText('The whole 2h');
  await page.keyboard.press('Shift+ArrowUp');
  await page.keyboard.press('Enter');
  await expect.poll(() => param(page, 'values')).toMatch(/^0\.05\d*_0\.249/);
  await page.goBack();

  await page.getByRole('button', { name: 'Compare' }).press('Enter');
  const comparison = region(page, 'Comparison');
  await expect(comparison.getByRole('row', { name: /^p99/ })).toBeVisible();
  const halves = await figuresOf(comparison);
  await heatmapsOn(page).press('Home');
  await page.keyboard.press('Shift+PageDown');
  await page.keyboard.press('Enter');
  const [start, end] = param(page, 'a').split('_');
  expect(end - start).toBe(11 * 30);
  await expect.poll(() => figuresOf(comparison)).not.toEqual(halves);
  // The incident is in the second hour.
  const [calm, troubled] = (await figuresOf(comparison)).slice(-2);
  expect(troubled).toBeGreaterThan(2 * calm);
  await expectAccessible(page);
});

test('the threshold is dragged, and an exemplar gives its trace ID', async ({ page, context }) => {
  await context.grantPermissions(['clipboard-read', 'clipboard-write']);
  await page.goto(CLASSIC);
  await viewLoaded(page);
  const panel = region(page, 'Threshold and SLO');
  await expect(panel).toContainText('if this were your threshold');
  const [before] = await figuresOf(panel);
  const { x, y } = await page.getByRole('slider', { name: 'Threshold' }).boundingBox();
  await drag(page, [x + 9, y + 9], [x + 9, (await pointIn(heatmapsOn(page), 0, 0.45))[1]]);
  await expect.poll(() => Number(param(page, 'threshold') ?? Infinity)).toBeLessThan(1);
  const [share, left, burnRate] = await figuresOf(panel);
  await expect(panel).not.toContainText('if this were your threshold');
  expect(share).toBeLessThan(before);
  expect(burnRate).toBeCloseTo((1 - share) / 0.01, 6);
  expect(left).toBeCloseTo(1 - burnRate, 6);

  await page
    .getByRole('button', { name: /^Exemplar of/ })
    .last()
    .click();
  const card = page.getByRole('dialog', { name: 'Exemplar' });
  await card.getByRole('button', { name: 'Copy trace ID' }).click();
  const copied = await page.evaluate(() => navigator.clipboard.readText());
  expect(copied).toMatch(/^[0-9a-f]{16,32}$/);
  await expect(card).toContainText(copied);
});

test('a native histogram in a table expands', async ({ page }) => {
  await page.goto('/#/query?g0.expr=sum(http_request_duration_custom_seconds)&g0.tab=table');
  const cell = page.getByRole('button', { name: /^count .* sum/ });
  await cell.click();
  const [count] = await figuresOf(cell);
  await expect(page.getByRole('dialog')).toContainText(`Count${count.toLocaleString('en-US')}`);
  await expectAccessible(page);
});

test('the Bucket layout panel keeps to the whole range when a column is selected', async ({ page }) => {
  await page.goto('/#/histograms?metric=http_request_duration_seconds');
  const advice = page.getByRole('region', { name: 'Bucket layout' });
  await expect(advice).toContainText('Never used');
  const before = await advice.textContent();
  const heatmap = page.getByLabel('Heatmap of http_request_duration_seconds');
  await heatmap.press('End');
  await heatmap.press('Enter');
  await expect(page.getByText('These are for the selection.')).toBeVisible();
  await expect(advice).toHaveText(before);
});

test('the mean of increases over time is not called a total', async ({ page }) => {
  const query = 'sum by (le) (increase(http_request_duration_seconds_bucket[5m]))';
  await page.goto(`/#/query?${new URLSearchParams({ 'g0.expr': query, 'g0.tab': 'heatmap' })}`);
  await expect(region(page, 'Distribution')).toContainText('Column mean');
  await heatmapsOn(page).press('End');
  await page.keyboard.press('Enter');
  await expect(region(page, 'Distribution')).toContainText('Total');
});
