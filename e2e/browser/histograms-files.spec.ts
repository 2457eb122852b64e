import { readFileSync } from 'node:fs';
import { expect, expectAccessible, test } from '../support/browser';
import {
  downloadCells,
  downloadFrom,
  follow,
  heatmapsOn,
  openInGallery,
  pixelAt,
  pointIn,
  region,
  viewLoaded,
} from '../support/heatmaps';
import { missing, sharedData } from '../support/requirements';

const Inf = Infinity;
const EMPTY = [0, 0, 0, 0];
const brightness = ([red, green, blue]) => red + green + blue;

test.describe('real scrapes', () => {
  test.skip(!!missing('expositions'));

  test('node-exporter.prom has no histogram, says so, and can be queried', async ({ page }) => {
    await openInGallery(page, sharedData('expositions/node-exporter.prom'));
    await expect(page.getByText(/^No histograms in/)).toBeVisible();
    await expect(page.getByText('It has 1 summary')).toBeVisible();
    await follow(page, 'query', {
      'g0.expr': 'count(node_cpu_seconds_total) + sum(node_load1)',
      'g0.tab': 'table',
    });
    await expect(page.getByRole('cell', { name: '64.21' })).toBeVisible();
  });

  test('kube-apiserver has 18, with a column a series and the numbers of the file', async ({ page }) => {
    const path = sharedData('expositions/kube-apiserver-1.35.truncated.prom');
    const name = 'apiserver_request_duration_seconds';
    const lines = readFileSync(path, 'utf8').split('\n');
    const valuesOf = (start, part = '') =>
      lines
        .filter((line) => line.startsWith(start) && line.includes(part))
        .map((line) => Number(line.split(' ').at(-1)));
    const sum = (numbers) => numbers.reduce((a, b) => a + b, 0);
    const counts = valuesOf(`${name}_count`);

    await openInGallery(page, path);
    const cards = page.getByRole('list', { name: 'Histograms' }).getByRole('listitem');
    await expect(cards).toHaveCount(18);
    await expect(heatmapsOn(cards.first())).toBeVisible();
    await expect(heatmapsOn(cards.last())).toHaveCount(0);
    await cards.last().scrollIntoViewIfNeeded();
    await expect(heatmapsOn(cards.last())).toBeVisible();
    const filtered = sum(valuesOf('apiserver_request_filter_duration_seconds_count'));
    await expect(cards.last().locator('data')).toHaveAttribute('value', String(filtered));

    await page.getByRole('searchbox', { name: 'Search histograms' }).fill('apiserver_request_dur');
    await expect(cards).toHaveCount(1);
    await cards.getByRole('link', { name }).click();
    await viewLoaded(page);
    const cells = await downloadCells(page);
    const bySeries = new Map();
    for (const [x, , , count] of cells) bySeries.set(x, (bySeries.get(x) ?? 0) + count);
    expect([...bySeries.values()].sort()).toEqual(counts.filter(Boolean).sort());
    expect(sum(cells.filter(([, , upper]) => upper <= 0.05).map((cell) => cell[3]))).toBe(
      sum(valuesOf(`${name}_bucket`, 'le="0.05"')),
    );
    await expect(region(page, 'Distribution')).toContainText(`Count${sum(counts).toLocaleString('en-US')}`);

    await page.getByRole('button', { name: 'verb all' }).click();
    await page.getByRole('option', { name: 'LIST' }).click();
    await expect(region(page, 'Distribution')).toContainText(
      `Count${sum(valuesOf(`${name}_count`, 'verb="LIST"')).toLocaleString('en-US')}`,
    );

    await follow(page, 'histograms', { metric: name, threshold: 0.4 });
    await expect(region(page, 'Bucket layout')).toContainText('drop 600 ms, 800 ms, 4 s, 8 s');
  });

  test("kong-lua's two layouts are each judged by their own bounds", async ({ page }) => {
    await openInGallery(page, sharedData('expositions/kong-lua.prom'));
    await follow(page, 'histograms', { metric: 'kong_latency', threshold: 400 });
    await expect(region(page, 'Bucket layout')).toContainText(
      '+Inf33.3%Never used2 of 6 buckets in 2 layouts',
    );
    await expect(region(page, 'Distribution')).toContainText('Minimumat most 1p50');
    await expect(region(page, 'Distribution')).toContainText('p99 above 400Maximumabove 400');
    const threshold = region(page, 'Threshold and SLO');
    await expect(threshold).toContainText('≥ 66.7%between 66.7% and 83.3%');
  });
});

test('one scrape says what it can and cannot know', async ({ page }) => {
  const buckets = Object.entries({ '+Inf': 100, 0.5: 95, '1.0': 95, 2.5: 100, 5: 100 });
  const label = '<b>$x\\"\\n</b>';
  await openInGallery(page, {
    text: buckets
      .map(([le, count]) => `wait_seconds_bucket{__proto__="${label}",le="${le}"} ${count}\n`)
      .join(''),
  });
  await page.getByRole('link', { name: 'wait_seconds' }).click();
  const distribution = region(page, 'Distribution');
  await expect(distribution).toContainText('2.2 s estimated; between 1 s and 2.5 s');
  await expect(distribution).toContainText('Minimumat most 500 ms');
  await expect(distribution).toContainText('Maximumbetween 1 s and 2.5 s');
  await expect(region(page, 'Bucket layout')).toContainText('up to 120% in (1 s, 2.5 s]');
  const x = `wait_seconds_bucket{__proto__="${label}"}`;
  expect(await downloadCells(page)).toEqual([
    [x, -Inf, 0.5, 95],
    [x, 1, 2.5, 5],
  ]);

  const threshold = region(page, 'Threshold and SLO');
  await threshold.getByLabel('Threshold value').fill('1600 ms');
  await page.keyboard.press('Enter');
  await expect(threshold).toContainText('97%estimated; between 95% and 100%');
  await expect(threshold).toContainText('Error budget left-200%');
  await expect(threshold).toContainText(
    'May be overspent; the buckets cannot tell. Between 0% and 5% are over',
  );
  await page.getByRole('slider', { name: 'Threshold' }).press('ArrowDown');
  await expect(threshold).toContainText('95%exact');
  await expect(threshold).toContainText('Burn rate5×');
  await expect(threshold).toContainText('Overspent: 5% are over');

  await heatmapsOn(page).press('ArrowUp');
  await page.keyboard.press('ArrowUp');
  await expect(page.getByRole('tooltip').filter({ hasText: '(1 s, 2.5 s] 5' })).toContainText(
    `__proto__="${label}"`,
  );
  await page.keyboard.press('Enter');
  await threshold.getByText('PromQL for these').click();
  await expect(threshold.getByRole('group', { name: 'Burn rate' })).toContainText('le="1.0"');
  await expectAccessible(page);
  await threshold.getByRole('group', { name: 'Share', exact: true }).getByRole('link').click();
  await expect(page.getByRole('cell', { name: '0.95' })).toBeVisible();
});

test('a zero bucket with 80% shows it, beside the negative buckets', async ({ page }) => {
  await openInGallery(page, {
    text: 'load 1m\n  offset_seconds {{schema:0 count:100 sum:9 z_bucket:80 z_bucket_w:0.001 offset:1 buckets:[15] n_offset:1 n_buckets:[5]}}\n',
  });
  await follow(page, 'histograms', { metric: 'offset_seconds', axis: 'rows', quantiles: '' });
  await viewLoaded(page);
  expect((await downloadCells(page)).map((cell) => cell.slice(1))).toEqual([
    [-2, -1, 5],
    [-0.001, 0.001, 80],
    [1, 2, 15],
  ]);
  const heatmap = heatmapsOn(page);
  const [negative, hole, zero, , positive] = await Promise.all(
    [0.1, 0.3, 0.47, 0.7, 0.9].map((up) => pixelAt(heatmap, 0.5, up)),
  );
  expect(hole).toEqual(EMPTY);
  expect(brightness(zero)).toBeLessThan(brightness(positive));
  expect(brightness(positive)).toBeLessThan(brightness(negative));
  await page.mouse.move(...(await pointIn(heatmap, 0.5, 0.47)));
  await expect(region(page, 'Heatmap').getByRole('tooltip')).toContainText('[-1 ms, 1 ms] 8080% of 100');
  const png = await downloadFrom(page, page.getByRole('button', { name: 'Download PNG' }));
  expect(String(png.subarray(1, 4))).toBe('PNG');
  expect(png.readUInt32BE(16)).toBeGreaterThan((await heatmap.boundingBox()).width);
});

test('a layout that changes is one cell and then two, and a gap stays a gap', async ({ page }) => {
  const text = `load 1m
    x_bucket{le="1"} 0 0 0 0 0 0 _ _ _ 0 0
    x_bucket{le="2"} _ _ _ 2 4 6 _ _ _ 8 10
    x_bucket{le="4"} 50 58 66 8 16 24 _ _ _ 32 40
    x_bucket{le="+Inf"} 50 58 66 8 16 24 _ _ _ 32 40\n`;
  await openInGallery(page, { text });
  await follow(page, 'histograms', { metric: 'x', axis: 'rows', quantiles: '', color: 'count' });
  await viewLoaded(page);
  const cells = await downloadCells(page);
  const minutes = cells.map(([x, ...cell]) => [
    (Date.parse(x) - Date.parse(cells[0][0])) / 60_000 + 1,
    ...cell,
  ]);
  const split = [3, 4, 5, 10].flatMap((minute) => [
    [minute, 1, 2, 2],
    [minute, 2, 4, 6],
  ]);
  expect(minutes).toEqual([[1, 1, 4, 8], [2, 1, 4, 8], ...split]);

  const column = (across) => Promise.all([0.1, 0.4, 0.6].map((up) => pixelAt(heatmapsOn(page), across, up)));
  const [before, after, gap] = [await column(0.15), await column(0.35), await column(0.7)];
  expect(before[0]).toEqual(EMPTY);
  expect(before[1]).toEqual(before[2]);
  expect(before[1][3]).toBe(255);
  expect(brightness(after[1])).toBeGreaterThan(brightness(after[2]));
  expect(gap).toEqual([EMPTY, EMPTY, EMPTY]);
  await expect(page.getByText('8 of them are in the totals')).toBeVisible();
});

test('odd histograms draw, and a missing +Inf is pointed out', async ({ page }) => {
  const text =
    'none_bucket{le="1"} 0\nnone_bucket{le="+Inf"} 0\none_bucket{le="+Inf"} 7\nopen_bucket{le="1"} 3\n' +
    'over_bucket{le="1"} 3\nover_bucket{le="+Inf"} 4\n';
  await openInGallery(page, { text });
  await expect(heatmapsOn(page)).toHaveCount(4);
  await expect(page.getByRole('listitem').filter({ hasText: 'none' })).toContainText('No observations');
  expect(await pixelAt(heatmapsOn(page).nth(0), 0.5, 0.3)).toEqual(EMPTY);
  expect((await pixelAt(heatmapsOn(page).nth(1), 0.5, 0.3))[3]).toBe(255);
  await expect(page.getByRole('listitem').filter({ hasText: 'open' })).toContainText('count ≥ 3');
  await page.getByRole('link', { name: 'open', exact: true }).click();
  await expect(region(page, 'Distribution')).toContainText('Countat least 3');
  await expect(region(page, 'Distribution')).toContainText('Maximumunknown');
  await expect(page.getByText('The +Inf bucket is missing')).toBeVisible();
  await follow(page, 'histograms', { metric: 'over' });
  const threshold = region(page, 'Threshold and SLO');
  await expect(threshold).toContainText('75%exactThe buckets end here');
  await expect(region(page, 'Distribution')).toContainText('> 1 histogram_quantile gives 1');
  await threshold.getByLabel('SLO', { exact: true }).fill('50%');
  await page.keyboard.press('Enter');
  await expect(threshold).toContainText('Error budget left50%');
  await follow(page, 'query', { 'g0.expr': 'one_bucket', 'g0.tab': 'heatmap' });
  await expect(heatmapsOn(page)).toHaveAccessibleName(/one_bucket, a column a series/);
  expect(await downloadCells(page)).toEqual([['one_bucket', -Inf, Inf, 7]]);
  await follow(page, 'histograms', { metric: 'absent"' });
  await expect(page.getByText('has no histogram of this name')).toBeVisible();
});

test('what a series had counted when it appeared is said to be left out', async ({ page }) => {
  const text = `load 1m
    x_bucket{code="200",le="1"} 0+100x4
    x_bucket{code="200",le="+Inf"} 0+100x4
    x_bucket{code="500",le="1"} _ _ 0 0 0
    x_bucket{code="500",le="+Inf"} _ _ 500 510 520\n`;
  await openInGallery(page, { text });
  await follow(page, 'histograms', { metric: 'x', threshold: 1 });
  await expect(page.getByText('had already counted observations: 500 in all')).toBeVisible();
  await expect(region(page, 'Threshold and SLO')).toContainText('95.2%of those counted');
});

test('the small multiple of series that lack the label is as wide as the others', async ({ page }) => {
  await openInGallery(page, { text: 'x_bucket{le="+Inf"} 1\nx_bucket{a="b",le="+Inf"} 2\n' });
  await follow(page, 'histograms', { metric: 'x', split: 'a' });
  const cells = region(page, 'Heatmap').locator('.u-over');
  await expect(cells).toHaveCount(2);
  expect((await cells.first().boundingBox()).width).toBe((await cells.last().boundingBox()).width);
});
