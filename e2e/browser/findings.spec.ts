import { expect, expectAccessible, test } from '../support/browser';
import { connectTo } from '../support/connect';
import { scrapingItself, startPrometheus } from '../support/peers';
import { editorOf, linkParams, queryLink } from '../support/query-page';
import { expectValues, openQuery } from '../support/query-values';
import { missing, sharedData } from '../support/requirements';

const findingsOf = (page) => page.getByRole('region', { name: 'Findings' });
const fix = (page, name) => findingsOf(page).getByRole('button', { name });
const rootOf = (page) => page.getByRole('treeitem').first();

async function expectQuery(page, query: string) {
  await expect.poll(() => linkParams(page)['g0.expr']).toBe(query);
}

test('an empty join is fixed by keyboard, one finding at a time, and keeps its comment and variable', async ({
  page,
}) => {
  const query = (name, clause) =>
    `# how full\n${name}{mode="used", job=~"$job"} /${clause} ${name}{mode="total"}`;
  await page.goto(queryLink(query('disk_capacity_byte', '')));
  await expect(findingsOf(page)).toContainText('No metric is named disk_capacity_byte');
  await fix(page, 'Use disk_capacity_bytes fixes this subexpression').press('Enter');
  await expectQuery(page, query('disk_capacity_bytes', ''));

  await expect(findingsOf(page)).toContainText('mode is "used" on the left, and "total" on the right');
  await expectAccessible(page);
  await expect(findingsOf(page)).toBeFocused();
  await page.keyboard.press('Tab');
  await expect(fix(page, 'Match with ignoring (mode) gives 7 series')).toBeFocused();
  await page.keyboard.press('Enter');
  await expectQuery(page, query('disk_capacity_bytes', ' ignoring (mode)'));
  await expect(rootOf(page)).toContainText('7 series');
  await expect(findingsOf(page)).toHaveText('No findings');

  await page.goBack();
  await expect(findingsOf(page)).toContainText('so no series has a partner');
});

test('a fix can move the time or set a variable, and a finding leads to its node', async ({ page }) => {
  await page.goto(queryLink('sum(build_info{instance="checkout-2:8080", version="2.3.1"})'));
  await fix(page, 'Show in the tree').first().click();
  await expect(page.getByRole('treeitem', { selected: true })).toContainText('build_info');
  await fix(page, /^Go to .* gives 1 series$/).click();
  await expect(rootOf(page)).toContainText('1 series');
  expect(linkParams(page)).toHaveProperty(['g0.end_input']);

  await openQuery(page, 'up{job="$job"}', { 'g0.var-job': 'chekout' });
  await fix(page, 'Set $job to checkout').click();
  await expect(rootOf(page)).toContainText('2 series');
  await expectQuery(page, 'up{job="$job"}');
});

test('a link’s repeated variable keeps every value, and one that needs a value says so', async ({ page }) => {
  const link = queryLink('count(up{job=~"$job"})', { tab: 'table' });
  await page.goto(`${link}&g0.var-job=checkout&g0.var-job=frontend`);
  await expectValues(page, ['5']);
  await expect(page.getByRole('combobox', { name: '$job' })).toHaveValue('checkout|frontend');
  await page.goto(`${link}&g0.var-job=%24__all`);
  await expectValues(page, ['7']);

  await openQuery(page, 'count(${prefix}_request_duration_seconds_bucket{le="$le"})');
  await fix(page, 'Set $prefix to http').click();
  await expect(findingsOf(page)).toContainText('$le has no value, so every bucket is selected');
  await fix(page, 'Set $le to 0.5').click();
  await expectValues(page, ['14']);
  await expect(findingsOf(page)).toHaveText('No findings');
});

test('lint speaks where there is a result, and where the query is not valid', async ({ page }) => {
  await page.goto(queryLink('sum by (job) (http_requests_total)', { tab: 'table' }));
  await expect(findingsOf(page)).toHaveText('No findings');
  await page.getByRole('tab', { name: 'Graph' }).click();
  await fix(page, 'Graph its rate gives 3 series').click();
  await expectQuery(page, 'sum by (job) (rate(http_requests_total[5m]))');

  await editorOf(page).fill('holt_winters(up[10m], 0.5, 0.5)');
  await fix(page, 'Use double_exponential_smoothing gives 7 series').click();
  await expectQuery(page, 'double_exponential_smoothing(up[10m], 0.5, 0.5)');
});

test('a real single scrape has no rate, and its totals are offered', async ({ page }) => {
  test.skip(!!missing('expositions'));
  await page.goto('/');
  await page.locator('input[type=file]').first().setInputFiles(sharedData('expositions/coredns.prom'));
  await expect(page.getByRole('button', { name: /^Source:.*coredns/ })).toBeVisible();
  await openQuery(
    page,
    'histogram_quantile(0.9, sum by (le) (rate(coredns_dns_request_duration_seconds_bucket[5m])))',
  );
  await expect(findingsOf(page)).toContainText('A single scrape has no rate');
  await fix(page, 'Use the totals instead gives 1 series').click();
  await expectQuery(
    page,
    'histogram_quantile(0.9, sum by (le) (coredns_dns_request_duration_seconds_bucket))',
  );
  await expect(findingsOf(page)).toHaveText('No findings');
});

test('names and values from the data stay text', async ({ page }) => {
  await page.goto('/');
  const buffer = Buffer.from('odd{__proto__="<img src=x> \\"quoted\\" $name\\\\"} 1\n');
  await page
    .locator('input[type=file]')
    .first()
    .setInputFiles({ name: 'odd.prom', mimeType: 'text/plain', buffer });
  await expect(page.getByRole('button', { name: /^Source:.*odd/ })).toBeVisible();
  await openQuery(page, String.raw`odd{__proto__="<img src=x> \"quotet\" \x24name\\"}`);
  await expect(findingsOf(page)).toContainText(
    String.raw`The nearest value is "<img src=x> \"quoted\" $name\\"`,
  );
  await expect(findingsOf(page).locator('img')).toHaveCount(0);
  await fix(page, /^Use __proto__/).click();
  await expect(rootOf(page)).toContainText('1 series');
});

test('a join that a real Prometheus refuses is explained and fixed', async ({ page, expectedErrors }) => {
  test.skip(!!missing('prometheus'));
  expectedErrors.push(/status of 422/);
  const prometheus = await startPrometheus({
    config: scrapingItself,
    flags: ['--scrape.discovery-reload-interval=100ms'],
  });
  try {
    const scraped = async () =>
      (await (await fetch(`${prometheus.url}/api/v1/query?query=up offset 2s`)).json()).data.result.length;
    await expect.poll(scraped, { timeout: 60_000 }).toBe(1);
    await page.goto('/');
    await connectTo(page, prometheus.url);
    await openQuery(page, 'go_gc_duration_seconds * on (instance) up');
    await expect(findingsOf(page)).toContainText('the left has 5 series, which differ in quantile');
    await fix(page, 'Add group_left gives 5 series').click();
    await expect(rootOf(page)).toContainText('5 series');
    await expect(findingsOf(page)).toHaveText('No findings');
  } finally {
    await page.close();
    await prometheus.stop();
  }
});
