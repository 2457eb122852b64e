import { BASIC_AUTH, PASSWORD, USERNAME, withCredentials } from '../support/basic-auth';
import { afterEachPage, expect, test } from '../support/browser';
import { startPromscope } from '../support/command';
import { chooseFromSourceMenu, connectTo } from '../support/connect';
import { downloadCells } from '../support/heatmaps';
import { scrapingItself, startPrometheus, startVictoriaMetrics } from '../support/peers';
import { stoppedAfter } from '../support/per-test';
import { waitFor } from '../support/processes';
import { expectValues, openQuery } from '../support/query-values';
import { missing } from '../support/requirements';

const started = stoppedAfter(afterEachPage);

async function ask(url, query, time = Date.now() / 1000) {
  const reply = await fetch(`${url}/api/v1/query?${new URLSearchParams({ query, time })}`);
  return (await reply.json()).data.result.map(({ value }) => value[1]);
}

async function tryAddress(page, url) {
  await page.goto('/#/relabel');
  await chooseFromSourceMenu(page, 'Connect to a server…');
  await page.getByLabel('Address').fill(url);
  await page.keyboard.press('Enter');
  return page.getByRole('dialog').getByRole('alert');
}

test.describe('Prometheus', () => {
  test.skip(!!missing('prometheus'));

  test('scraping itself gives the tree, table and heatmap its own numbers', async ({ page }) => {
    const { url } = await started(startPrometheus({ config: scrapingItself }));
    // The page never asks for this, so its count stays at what the test makes it.
    const handler = '{handler="/api/v1/status/buildinfo"}';
    const durations = `prometheus_http_request_duration_seconds${handler}`;
    const requestBuildInfo = async (count) => {
      for (let i = 0; i < count; i++) await (await fetch(`${url}/api/v1/status/buildinfo`)).text();
    };
    await requestBuildInfo(12);
    await waitFor('a scrape', async () => (await ask(url, `histogram_count(${durations})`))[0] === '12');
    await page.goto('/#/query');
    await connectTo(page, url);

    await openQuery(page, `sum(prometheus_http_requests_total${handler}) * count(up)`);
    await expectValues(page, ['12']);
    const [buckets] = await ask(url, `count(prometheus_http_request_duration_seconds_bucket${handler})`);
    await openQuery(
      page,
      `histogram_quantile(0.9, prometheus_http_request_duration_seconds_bucket${handler})`,
    );
    await expect(page.getByRole('treeitem').first()).toContainText('1 series');
    await expect(page.getByRole('treeitem').last()).toContainText(`${buckets} series`);
    await openQuery(page, `histogram_quantile(0.9, ${durations})`);
    await expectValues(page, await ask(url, `histogram_quantile(0.9, ${durations})`));

    await openQuery(page, durations, { 'g0.tab': 'heatmap', 'g0.range_input': '1m' });
    await expect(page.getByRole('img', { name: /^Heatmap/ })).toBeVisible();
    const cells = await downloadCells(page);
    const lastColumn = cells.filter(([x]) => x === cells.at(-1)[0]);
    expect(lastColumn.reduce((sum, [, , , count]) => sum + count, 0)).toBeCloseTo(12, 9);
  });

  test('under a route prefix is found, and its refusal of a tenant header explained', async ({ page }) => {
    const { url } = await started(startPrometheus({ routePrefix: '/prometheus' }));
    const alert = await tryAddress(page, url);
    await expect(alert).toContainText(
      `The path is wrong: ${url} has no Prometheus API, but ${url}/prometheus has.`,
    );
    await page.getByRole('button', { name: 'Use that address' }).click();
    await openQuery(page, '6 * 7');
    await expectValues(page, ['42']);

    await chooseFromSourceMenu(page, 'Edit this server…');
    await page.getByRole('button', { name: 'Add a header' }).click();
    await page.getByLabel('Header 1 name').fill('X-Scope-OrgID');
    await page.getByLabel('Header 1 value').fill('team-a');
    await page.keyboard.press('Enter');
    await expect(alert).toContainText(`promscope --prometheus ${url}/prometheus --header 'X-Scope-OrgID: …'`);
  });

  test('that allows another origin gets the flag that allows this one', async ({ page, appUrl }) => {
    const { url } = await started(startPrometheus({ flags: ['--web.cors.origin=nothing'] }));
    await expect(await tryAddress(page, url)).toContainText(`--web.cors.origin=${appUrl}`);
  });

  test('with basic auth fails the preflight, and works through the command', async ({ page }) => {
    const { url } = await started(startPrometheus({ webConfig: BASIC_AUTH }));
    const alert = await tryAddress(page, withCredentials(url));
    await expect(alert).toContainText('fails the CORS preflight');
    await expect(alert).toContainText(
      `PROMSCOPE_USERNAME=… PROMSCOPE_PASSWORD=… promscope --prometheus ${url}`,
    );
    await expect(page.getByLabel('Address')).toHaveValue(url);

    const command = await started(startPromscope(['--prometheus', withCredentials(url)]));
    const seen = [];
    page.context().on('request', (request) => seen.push(request.url(), JSON.stringify(request.headers())));
    await page.goto(command.url);
    await openQuery(page, 'sum(vector(6)) * 7');
    await expectValues(page, ['42']);
    const shown = [...seen, page.url(), await page.content(), command.output()].join('\n');
    for (const secret of [PASSWORD, encodeURIComponent(PASSWORD), `${USERNAME}:`, 'Basic '])
      expect(shown).not.toContain(secret);
  });
});

test('VictoriaMetrics works though a browser cannot read its metadata', async ({ page }) => {
  test.skip(!!missing('victoria-metrics'));
  const { url } = await started(startVictoriaMetrics());
  const time = Date.now() - 60_000;
  const body = `orders_total{shop="a"} 30 ${time}\norders_total{shop="b"} 12 ${time}\n`;
  await fetch(`${url}/api/v1/import/prometheus`, { method: 'POST', body });
  await waitFor('the samples', async () => {
    await fetch(`${url}/internal/force_flush`);
    return (await ask(url, 'orders_total')).length === 2;
  });
  await page.goto('/#/query');
  await connectTo(page, url);
  await openQuery(page, 'sum(orders_total)');
  await expectValues(page, ['42']);
  await expect(page.getByRole('treeitem').last()).toContainText('2 series');
  await page.getByRole('link', { name: 'Metrics', exact: true }).click();
  await expect(page.getByRole('main').getByText('orders_total').first()).toBeVisible();
});

test('VictoriaMetrics takes basic auth from the page', async ({ page }) => {
  test.skip(!!missing('victoria-metrics'));
  const flags = [`-httpAuth.username=${USERNAME}`, `-httpAuth.password=${PASSWORD}`];
  const { url } = await started(startVictoriaMetrics({ flags }));
  await expect(await tryAddress(page, withCredentials(url, 'wrong'))).toContainText(
    'turns the credentials down',
  );
  await page.getByLabel('Password', { exact: true }).fill(PASSWORD);
  await page.keyboard.press('Enter');
  await openQuery(page, '6 * 7');
  await expectValues(page, ['42']);
});
