import { load } from '../../src/formats/load.testing';
import { expect, expectAccessible, test } from '../support/browser';
import { connectTo } from '../support/connect';
import { downloadCells, follow, heatmapsOn, pixelAt, region, viewLoaded } from '../support/heatmaps';
import { watchLoad, writeHistogram } from '../support/histogram-fleet';
import { scrapingItself, startPrometheus, startVictoriaMetrics } from '../support/peers';
import { remoteWrite } from '../support/remote-write';
import { missing } from '../support/requirements';

async function ask(server, path, params) {
  const reply = await fetch(`${server.url}/api/v1/${path}?${new URLSearchParams(params)}`);
  return (await reply.json()).data.result;
}

const shownQuery = (page, name) =>
  region(page, 'PromQL').getByRole('group', { name }).locator('code').textContent();

/** The p99 of the selected column. */
const shownP99 = async (page) =>
  Number(await region(page, 'Distribution').locator('data').nth(2).getAttribute('value'));

test("a real Prometheus's native histogram has its cells and its quantiles", async ({ page }) => {
  test.skip(!!missing('prometheus'));
  const server = await startPrometheus({ config: scrapingItself });
  try {
    const metric = 'prometheus_http_request_duration_seconds';
    const scrapes = async () =>
      Number(
        (await ask(server, 'query', { query: `max(count_over_time(${metric}[5m]))` }))[0]?.value[1] ?? 0,
      );
    await expect.poll(scrapes, { timeout: 60_000, intervals: [250] }).toBeGreaterThanOrEqual(6);
    const end = Math.floor(Number((await ask(server, 'query', { query: 'max(timestamp(up))' }))[0].value[1]));

    await page.goto('/#/histograms');
    await connectTo(page, server.url);
    await page.getByRole('searchbox').fill(metric);
    await expect(page.getByRole('list', { name: 'Histograms' }).getByRole('listitem')).toHaveText([
      /native/,
      /classic/,
    ]);
    await follow(page, 'histograms', {
      server: server.url,
      metric,
      end_input: end,
      range_input: '20s',
      at: end,
    });
    await viewLoaded(page);

    const query = await shownQuery(page, 'Heatmap');
    expect(query).toMatch(/^sum\(rate\(prometheus_http_request_duration_seconds\[\d+s\]\)\)$/);
    const [{ histograms }] = await ask(server, 'query_range', { query, start: end - 19, end, step: 1 });
    const expected = histograms.flatMap(([time, { buckets = [] }]) =>
      buckets.map(([, ...numbers]) => [
        time * 1000,
        ...numbers.map((number) => expect.closeTo(Number(number), 12)),
      ]),
    );
    expect(expected.length).toBeGreaterThan(5);
    expect((await downloadCells(page)).map(([x, ...cell]) => [Date.parse(x), ...cell])).toEqual(expected);
    const [{ value }] = await ask(server, 'query', { query: await shownQuery(page, 'p99'), time: end });
    expect(await shownP99(page)).toBeCloseTo(Number(value[1]), 12);
  } finally {
    await server.stop();
  }
});

test("a real VictoriaMetrics's vmrange histogram has its cells and its quantiles", async ({
  page,
  expectedErrors,
}) => {
  test.skip(!!missing('victoria-metrics'));
  // It lets no page read its metadata.
  expectedErrors.push(/CORS|ERR_FAILED/);
  const server = await startVictoriaMetrics();
  try {
    const end = Math.floor(Date.now() / 60_000) * 60 - 60;
    const rates = { '0...1.000e-09': 1, '1.000e-01...1.136e-01': 6, '8.799e-01...1.000e+00': 3 };
    const lines = Array.from({ length: 41 }, (_, i) =>
      Object.entries(rates).map(
        ([range, rate]) =>
          `job_seconds_bucket{vmrange="${range}"} ${rate * i * 15} ${(end - 600 + i * 15) * 1000}\n`,
      ),
    );
    // A burst of 600 into a bucket that had no series before, which neither `rate` nor `increase` sees.
    for (let time = end - 180; time <= end; time += 15)
      lines.push([`job_seconds_bucket{vmrange="8.799e+00...1.000e+01"} 600 ${time * 1000}\n`]);
    // A histogram whose only observation came before its first sample.
    for (let time = end - 180; time <= end; time += 15)
      lines.push([`rare_bucket{le="+Inf"} 1 ${time * 1000}\n`]);
    await fetch(`${server.url}/api/v1/import/prometheus`, { method: 'POST', body: lines.flat().join('') });
    const stored = async () => {
      await fetch(`${server.url}/internal/force_flush`);
      return (await ask(server, 'query', { query: 'job_seconds_bucket', time: end })).length;
    };
    await expect.poll(stored).toBe(4);

    await page.goto('/#/histograms');
    await connectTo(page, server.url);
    await expect(page.getByRole('listitem').filter({ hasText: 'job_seconds' })).toContainText('vmrange');
    await follow(page, 'histograms', {
      server: server.url,
      metric: 'job_seconds',
      end_input: end,
      range_input: '5m',
      res_step: 15,
      axis: 'rows',
      at: end,
    });
    await viewLoaded(page);
    const cells = await downloadCells(page);
    expect(cells).toHaveLength(20 * 3 + 4);
    await expect(page.getByText('had already counted')).toHaveCount(0);
    expect(cells.filter(([, , upper]) => upper === 10).map((cell) => cell[3])).toEqual([10, 10, 10, 10]);
    expect(cells.slice(-3).map((cell) => cell.slice(1))).toEqual([
      [0, 1e-9, 1],
      [0.1, 0.1136, 6],
      [0.8799, 1, 3],
    ]);
    const opacities = await Promise.all(
      [0.07, 0.2, 0.35, 0.52].map(async (up) => (await pixelAt(heatmapsOn(page), 0.25, up))[3]),
    );
    expect(opacities).toEqual([255, 0, 255, 0]);
    const [{ value }] = await ask(server, 'query', { query: await shownQuery(page, 'p99'), time: end });
    expect(await shownP99(page)).toBeCloseTo(Number(value[1]), 12);

    const panel = region(page, 'Threshold and SLO');
    await panel.getByLabel('Threshold value').fill('0.9');
    await page.keyboard.press('Enter');
    await panel.getByText('MetricsQL for these').click();
    const query = await panel
      .getByRole('group', { name: 'Share', exact: true })
      .locator('code')
      .textContent();
    const [share] = await ask(server, 'query', { query, time: end });
    expect(Number(await panel.locator('data').first().getAttribute('value'))).toBeCloseTo(
      Number(share.value[1]),
      12,
    );

    await page.getByText('By series').click();
    await expect(heatmapsOn(page)).toHaveAccessibleName(/a column a series/);
    expect((await downloadCells(page)).map(([x, , , count]) => [x, count])).toEqual(
      [300, 1800, 900, 600].map((count) => ['{}', count]),
    );

    await follow(page, 'histograms', { server: server.url, metric: 'rare', end_input: end });
    await expect(page.getByText('That has no rate, so it is in no cell.')).toBeVisible();
  } finally {
    await server.stop();
  }
});

test("a real Prometheus's new series and mixed layouts are owned up to, as is a slow answer", async ({
  page,
  context,
}) => {
  test.skip(!!missing('prometheus'));
  const server = await startPrometheus();
  try {
    const end = Math.floor(Date.now() / 60_000) * 60 - 60;
    const lines = Array.from({ length: 41 }, (_, i) =>
      [
        `{v="old",le="1"} ${99 * i}`,
        `{v="old",le="+Inf"} ${100 * i}`,
        `{v="new",le="1"} ${400 * i}`,
        `{v="new",le="10"} ${900 * i}`,
        `{v="new",le="+Inf"} ${900 * i}`,
        ...(i < 30 ? [] : ['{v="late",le="1"} 0', '{v="late",le="+Inf"} 500']),
      ].map((sample) => `x_bucket${sample} ${(end - 600 + i * 15) * 1000}\n`),
    );
    await remoteWrite(server.url, (await load(lines.flat().join(''))).store);
    await page.goto('/#/histograms');
    await connectTo(page, server.url);
    const link = { server: server.url, metric: 'x', end_input: end, range_input: '5m', threshold: 10 };
    await follow(page, 'histograms', link);
    await expect(page.getByText('had already counted observations: 500 in all')).toBeVisible();
    await expect(region(page, 'Bucket layout')).toContainText('unknown; at most 50.1%');
    const panel = region(page, 'Threshold and SLO');
    await expect(panel).toContainText('the buckets cannot tell');

    let release;
    const held = new Promise((resolve) => (release = resolve));
    await context.route(`${server.url}/**`, (route) => held.then(() => route.continue()));
    await page.getByLabel('Split by label').selectOption('v');
    await expect(page.getByRole('status').filter({ hasText: 'Loading…' })).toBeVisible();
    await expect(page.locator('[aria-busy=true] > *').filter({ has: panel })).toHaveCSS('opacity', '0.4');
    release();
    await viewLoaded(page);

    await expect(panel).toContainText('≥ 99.9%between 99.9% and 100%');
    await panel.getByText('PromQL for these').click();
    for (const [name, share] of Object.entries({
      Share: 0.999,
      'Minimum share': 0.999,
      'Maximum share': 1,
    })) {
      const query = await panel.getByRole('group', { name, exact: true }).locator('code').textContent();
      const [{ value }] = await ask(server, 'query', { query, time: end });
      expect(Number(value[1]), name).toBeCloseTo(share, 9);
    }
  } finally {
    await server.stop();
  }
});

test('previews on a real Prometheus read little unasked, and the rest on request', async ({
  page,
  context,
}) => {
  test.skip(!!missing('prometheus'));
  test.slow();
  const server = await startPrometheus();
  try {
    const end = Date.now();
    const write = (name, options) => writeHistogram(server.url, name, { end, minutes: 20, ...options });
    // A preview of one of these is just cheap enough, but all seven are not.
    for (let i = 0; i < 7; i++) await write(`small_${i}_seconds`, { pods: 50, minutes: 10 });
    await write('large_seconds', { pods: 400 });
    await write('ended_seconds', { pods: 250, minutes: 5, end: end - 15 * 60_000 });
    await write('native_seconds', { pods: 100, native: true, minutes: 5 });
    const card = (name) => page.getByRole('listitem').filter({ hasText: name });
    const buttons = page.getByRole('button', { name: /^Load preview/ });

    await page.clock.setFixedTime(end);
    await page.setViewportSize({ width: 1440, height: 1200 });
    await page.goto('/#/histograms');
    await expect(heatmapsOn(page).first()).toBeVisible();
    const load = await watchLoad(context, server.url);
    await connectTo(page, server.url);
    await expect(buttons).toHaveCount(4);
    await expect(heatmapsOn(page)).toHaveCount(6);
    await expect(card('large')).toContainText('4,000 seriesA preview would read about 6.2M samples.');
    await expect(card('ended')).toContainText(/Over 2,000 series.*if scraped every 15s/);
    await expect(card('native')).toContainText('100 series');
    await expect(page.getByText('used up this page’s limit')).toHaveCount(1);
    // Those six hold a sixth of the hour that they were allowed 5 million for. The large one alone would be 1.9 million.
    const unasked = await load.samplesRead();
    expect(unasked).toBeLessThan(1_000_000);
    await expectAccessible(page);

    await card('large').getByRole('button').click();
    await expect(heatmapsOn(card('large'))).toBeVisible();
    expect(await load.samplesRead()).toBeGreaterThan(unasked + 1_000_000);
    expect(load.maxInFlight).toBeLessThanOrEqual(4);

    // Consent to an hour is not consent to a week, over which the small ones are large too.
    load.requests.length = 0;
    await follow(page, 'histograms', { server: server.url, range_input: '7d' });
    await expect(buttons).toHaveCount(10);
    await follow(page, 'metrics', { server: server.url, metric: 'large_seconds_bucket' });
    await expect(buttons).toHaveCount(1);
    expect(load.requests.filter((request) => /rate%28|increase%28|rate\(|increase\(/.test(request))).toEqual(
      [],
    );
    await buttons.click();
    await expect(heatmapsOn(page)).toBeVisible();

    // Nor is it consent for another source, be it the same server.
    await connectTo(page, server.url.replace('127.0.0.1', 'localhost'));
    await expect(buttons).toHaveCount(1);
  } finally {
    await server.stop();
  }
});
