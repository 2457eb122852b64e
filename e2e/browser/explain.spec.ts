import { expect, expectAccessible, test } from '../support/browser';
import { queryLink } from '../support/query-page';
import { expectValues, openQuery } from '../support/query-values';

const explain = (page, query: string) => openQuery(page, query, { 'g0.tab': 'explain' });
const resultOf = (page) => page.getByRole('region', { name: 'Result' });

/** The last number in the calculation, unrounded. */
function workedValue(page) {
  return page.getByRole('list', { name: 'Calculation' }).locator('data').last().getAttribute('value');
}

async function expectInTable(page, value: string) {
  await page.getByRole('tab', { name: 'Table' }).click();
  await expectValues(page, [value]);
}

test('a rate is drawn with its reset, and worked through to the value in the table', async ({ page }) => {
  await page.goto(queryLink('rate(process_cpu_seconds_total{job="checkout"}[30m])', { tab: 'explain' }));
  await expect(page.getByRole('img', { name: /^120 samples in the window, 1 reset/ })).toBeVisible();
  const worked = await workedValue(page);
  await expectAccessible(page);

  await page.getByRole('combobox', { name: 'Series (2)' }).fill('checkout-1');
  await page.keyboard.press('ArrowDown');
  await page.keyboard.press('Enter');
  await expect(page.getByRole('img', { name: /^120 samples in the window, 0 resets/ })).toBeVisible();

  await explain(page, 'rate(process_cpu_seconds_total{instance="checkout-2:8080"}[30m])');
  await expectInTable(page, worked);
});

for (const [kind, input, method] of [
  ['classic', 'sum by (le) (rate(http_request_duration_seconds_bucket[1h]))', 'linear'],
  ['native', 'sum(rate(http_request_duration_native_seconds[1h]))', 'exponential'],
]) {
  test(`a ${kind} quantile is drawn, and worked through to the value in the table`, async ({ page }) => {
    await page.goto(queryLink(`histogram_quantile(0.95, ${input})`, { tab: 'explain' }));
    await expect(page.getByRole('img', { name: /^\d+ buckets, marked at/ })).toBeVisible();
    await expect(page.getByRole('img', { name: `Interpolation, ${method}` })).toBeVisible();
    await expectInTable(page, await workedValue(page));
  });
}

test('an operator shows its match groups, also when it fails', async ({ page }) => {
  const groups = page.getByRole('list', { name: 'Match groups' }).locator('> li');
  await page.goto(queryLink('up{job!="payments"} unless up{job!="frontend"}', { tab: 'explain' }));
  await expect(groups).toHaveCount(7);
  await expect(resultOf(page)).toContainText('Left: 5 series, 3 with no partner');
  await page.getByText('Matched 2').click();
  await expect(groups.getByRole('group', { name: 'result' })).toHaveText(['dropped', 'dropped']);

  await explain(page, 'sum by (job) (up) / on (job) group_left up');
  await expect(groups.filter({ hasText: 'Duplicates' })).toHaveCount(3);
  await expect(groups.first().getByRole('group', { name: 'right' }).getByRole('listitem')).toHaveText([
    '{instance="checkout-1:8080"}1',
    '{instance="checkout-2:8080"}1',
  ]);
  await expectAccessible(page);
});

test('a match group breaks its lines between labels, never inside one', async ({ page }) => {
  await page.goto(
    queryLink('process_resident_memory_bytes{instance=~".*-1:8080"} * on (job) sum by (job) (up)', {
      tab: 'explain',
    }),
  );
  const labels = page.getByRole('list', { name: 'Match groups' }).getByText(/^\w+=".*"$/);
  await expect(labels.first()).toBeVisible();
  const heights = await labels.evaluateAll((all) => all.map((one) => one.getBoundingClientRect().height));
  expect(Math.max(...heights)).toBeLessThan(1.5 * Math.min(...heights));
});

test('every other kind of node shows its own data', async ({ page }) => {
  await page.goto('/');
  for (const [query, ...texts] of [
    [
      'up{job="checkout", instance=~".*-1:8080"}',
      /The name is up\s*7.*job is "checkout"\s*2.*-1:8080"\s*1/,
      'It gives 1.',
    ],
    ['up{job="x"}[5m]', 'removes the last series'],
    ['sum by (job) (up)', '7 series in 3 groups', '{job="frontend"}3 series →3'],
    ['topk(1, sum by (job) (up))', '{job="frontend"}kept3'],
    ['sum by (job) (up) > 2', '3 series in, 2 dropped'],
    ['-up', 'Flips the sign', '7 series in'],
    ['label_replace(up, "host", "$1", "instance", "(pay.*):.*")', '"payments-1"', 'no match, unchanged'],
    ['sum(up)[10m:1m]', 'That makes 10 steps', 'The window holds 10 samples'],
    ['count_over_time(up[1m])', 'count_over_time gives 4'],
    ['irate(process_cpu_seconds_total[1m])', 'Only the last two of the 4 samples count'],
    [
      'histogram_fraction(0, 0.1, rate(http_request_duration_custom_seconds[5m]))',
      'The share between them is',
    ],
    ['absent(up)', '7 series in. The result is empty.'],
    ['scalar(sum(up)) * 2', 'scalar(sum(up)) is 7', 'The result is 14'],
    ['5m', '5m is 300 seconds'],
    ['sum(up / on (job) up)', 'An input of this subexpression fails'],
    ['sum(nothing)', 'No series comes in'],
  ]) {
    await explain(page, query);
    for (const text of texts) await expect(resultOf(page)).toContainText(text);
  }
});
