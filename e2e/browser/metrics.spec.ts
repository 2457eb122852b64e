import { labelsFromObject } from '../../src/model/labels/labels';
import { Store } from '../../src/store/store';
import { afterEachPage, expect, expectAccessible, test } from '../support/browser';
import { chooseFromSourceMenu, connectTo } from '../support/connect';
import { startPrometheus } from '../support/peers';
import { remoteWrite } from '../support/remote-write';
import { missing, sharedData } from '../support/requirements';
import { startStandIn } from '../support/stand-in';

const rows = (page, list = 'metrics') =>
  page.getByRole('listbox', { name: list, exact: true }).getByRole('option');
const region = (page, name) => page.getByRole('region', { name, exact: true });
const cellsOf = (panel, name) =>
  panel
    .getByRole('row')
    .filter({ has: panel.page().getByRole('button', { name, exact: true }) })
    .getByRole('cell');

async function openFile(page, file) {
  await page.goto('/');
  await page.locator('input[type=file]').first().setInputFiles(file);
  await expect(page.getByRole('button', { name: /^Source:.*\.prom/ })).toBeVisible();
  await page.goto('/#/metrics');
}

test('metrics are searched by name and help, filtered by type and grouped by prefix', async ({ page }) => {
  await page.goto('/#/metrics');
  const search = page.getByRole('combobox', { name: 'Search metrics' });
  await search.fill('dbquery');
  await expect(rows(page)).toHaveText([/^db_query_duration_seconds20 seriessummary · seconds · /]);
  await search.fill('duration_seconds_bucket');
  await expect(rows(page)).toHaveText([/^http_request_duration_seconds\d+ serieshistogram/]);
  await search.fill('nothing like it');
  await page.getByRole('button', { name: 'Show all metrics' }).click();

  await page.getByLabel('Type').selectOption('counter');
  await expect(rows(page)).toHaveText([/^http_requests_total/, /^process_cpu_seconds_total7 series/]);
  await page.getByLabel('Type').selectOption('');
  await page.getByRole('button', { name: 'Group by prefix' }).click();
  await rows(page)
    .filter({ hasText: /^process_…21 series3 metrics/ })
    .click();
  await expect(rows(page)).toHaveText([/^process_cpu/, /^process_resident/, /^process_start/]);
  await expectAccessible(page);
  await page.goBack();
  await expect(rows(page).filter({ hasText: 'process_…' })).toBeVisible();
});

test('a metric’s labels and values narrow as matchers are added, and a starter query opens', async ({
  page,
}) => {
  await page.goto('/#/metrics?metric=process_cpu_seconds_total');
  const labels = region(page, 'Labels');
  await expect(cellsOf(labels, 'instance')).toHaveText(['7', '3', '57%']);
  await expect(region(page, 'Preview').getByRole('img', { name: /^Graph of 3 series/ })).toBeVisible();
  await labels.getByRole('button', { name: 'job' }).click();
  await expect(rows(page, 'values of job')).toHaveText([
    'frontend3 series',
    'checkout2 series',
    'payments2 series',
  ]);
  await page.getByText('Left out').click();
  await rows(page, 'values of job').first().click();
  await expect(cellsOf(labels, 'instance')).toHaveText(['4', '2', '50%']);

  await page.getByLabel('Add a matcher').fill('instance=~"(');
  await page.keyboard.press('Enter');
  await expect(page.getByRole('tooltip')).toContainText('unterminated quoted string');
  await page.getByLabel('Add a matcher').fill('instance=~".*-1:.*"');
  await page.keyboard.press('Enter');
  await page.reload();
  await expect(page.getByRole('group', { name: 'Matchers' }).getByRole('status')).toHaveText('2 series');
  await expectAccessible(page);
  await page.getByRole('button', { name: 'Remove job!="frontend"' }).click();
  await page.getByRole('link', { name: /^With labels from build_info/ }).click();
  await expect(page.getByRole('treeitem').first()).toContainText('3 series');
});

test('a histogram is one family with a heatmap', async ({ page }) => {
  await page.goto('/#/metrics?metric=http_request_duration_seconds_bucket');
  await expect(
    page.getByRole('heading', { name: 'http_request_duration_seconds', exact: true }),
  ).toBeVisible();
  await expect(page.getByRole('group', { name: 'Matchers' })).toContainText(
    /\(\d+ _bucket, 14 _count, 14 _sum\)/,
  );
  await expect(region(page, 'Preview').getByRole('img', { name: /^Heatmap/ })).toBeVisible();
  await expect(region(page, 'Starter queries').getByRole('link').first()).toContainText(
    'histogram_quantile(0.95, sum by (le, job) (rate(http_request_duration_seconds_bucket[5m])))',
  );
});

test("a histogram's matchers go along to its full view, or the link says that they do not", async ({
  page,
}) => {
  const match = 'job="checkout",route!="/cart"';
  await page.goto(`/#/metrics?${new URLSearchParams({ metric: 'http_request_duration_seconds', match })}`);
  await page.getByRole('link', { name: 'Open in Histograms, with only the = matchers' }).click();
  await expect(page).toHaveURL(/#\/histograms\?metric=http_request_duration_seconds&filter\.job=checkout$/);
});

test('what makes a real scrape large is found from the treemap', async ({ page }) => {
  test.skip(!!missing('expositions'));
  await openFile(page, sharedData('expositions', 'kube-apiserver-1.35.truncated.prom'));
  await expect(region(page, 'Cardinality')).toContainText('8,612 series');
  await expectAccessible(page);
  await page.getByRole('button', { name: 'apiserver_request_duration_seconds: 3,770 series, 44%' }).click();
  const labels = region(page, 'Labels');
  await expect(labels.getByRole('rowheader')).toHaveText([
    'le',
    'resource',
    'verb',
    'subresource',
    'scope',
    'group',
    'version',
    'component',
  ]);
  await expect(cellsOf(labels, 'le')).toHaveText(['24', '435', '88%']);
  await expect(cellsOf(labels, 'resource')).toHaveText(['43', '1,950', '48%']);
});

test('a label is counted across all metrics, and awkward text stays text', async ({ page }) => {
  const scrape = String.raw`# HELP a <img src=x onerror=alert(1)>
a{__proto__="<b>\"$x\\\n",constructor="1"} 1
a{__proto__="two",constructor="1"} 2
b{__proto__="two"} 3
c 4
`;
  await openFile(page, { name: 'awkward.prom', mimeType: 'text/plain', buffer: Buffer.from(scrape) });
  await expect(rows(page).first()).toContainText('<img src=x onerror=alert(1)>');
  const labels = region(page, 'Labels with the most values');
  await expect(cellsOf(labels, '__proto__')).toHaveText(['2', '3', '25%']);
  await labels.getByRole('button', { name: '__proto__' }).click();
  await expect(
    page.getByText('3 series have this label, with 2 values. Without it they would be 2'),
  ).toBeVisible();
  await rows(page, 'values of __proto__').filter({ hasText: '<b>' }).click();
  await expect(rows(page, 'metrics with it')).toHaveText(['a1 series']);
  await rows(page, 'metrics with it').click();
  await page.getByRole('link', { name: 'Query its series' }).click();
  await expect(page.getByRole('treeitem').first()).toContainText('1 series');
});

test('a broken link says what is wrong and leaves a way on', async ({ page }) => {
  await page.goto('/#/metrics?metric=gone&match=a%3D');
  await expect(page.getByText(/The link’s matchers are left out/)).toBeVisible();
  await expect(page.getByText('This source has no metric named “gone”')).toBeVisible();
  await page.getByRole('button', { name: 'Back to the overview' }).click();
  await expect(region(page, 'Cardinality')).toBeVisible();
});

test.describe('on a real Prometheus', () => {
  test.skip(!!missing('prometheus'));
  let prometheus, front;
  test.beforeAll(async () => {
    prometheus = await startPrometheus();
    const store = new Store();
    const add = (labels) => store.float(store.series(labelsFromObject(labels)), Date.now() - 5_000, 1);
    for (let i = 0; i < 21_000; i++)
      add({ __name__: 'visits_total', user: `u${i % 7_000}`, page: `p${Math.floor(i / 7_000)}` });
    add({ __name__: 'up' });
    await remoteWrite(prometheus.url, store);
  });
  afterEachPage(() => front?.stop());
  test.afterAll(() => prometheus?.stop());

  /** The same server, behind a front end that notes each request and may hold it up or fail it with a status. */
  function startFrontEnd(failure = () => undefined) {
    const headers = { 'access-control-allow-origin': '*', 'content-type': 'application/json' };
    return startStandIn(async ({ path, params }) => {
      const status = await failure(path, params.get('query') ?? '');
      if (status) return { status, headers };
      const reply = await fetch(`${prometheus.url}${path}?${params}`);
      return { status: reply.status, headers, body: await reply.text() };
    });
  }

  test('a large metric is counted by the server, and its series are never fetched', async ({ page }) => {
    front = await startFrontEnd();
    await page.goto('/#/metrics');
    await connectTo(page, front.url);
    await page.getByRole('button', { name: 'visits_total: 21,000 series, >99%' }).click();
    await expect(cellsOf(region(page, 'Labels'), 'user')).toHaveText(['7,000', '3', '>99%']);
    await expect(rows(page, 'values of user').first()).toHaveText(/^u0\s*3 series$/);
    await expect(page.getByRole('button', { name: 'Preview anyway' })).toBeVisible();
    const queries = front.requests
      .flatMap(({ params }) => params.getAll('query'))
      .filter((query) => query.includes('visits_total'));
    expect(queries.length).toBeGreaterThan(4);
    expect(queries.filter((query) => !/^(count\(|topk\(\d+, count by)/.test(query))).toEqual([]);
    expect(front.requests.filter(({ path }) => path.endsWith('/series'))).toEqual([]);
  });

  test('without statistics, rows are still counted and the treemap comes on request', async ({
    page,
    expectedErrors,
  }) => {
    expectedErrors.push(/404/);
    front = await startFrontEnd((path) => (path === '/api/v1/status/tsdb' ? 404 : undefined));
    await page.goto('/#/metrics');
    await connectTo(page, front.url);
    await expect(rows(page)).toHaveText([/^up1 series/, /^visits_total21,000 seriescounter\?/]);
    await page.getByRole('button', { name: 'Count with a query' }).click();
    await expect(region(page, 'Cardinality')).toContainText('21,001 series active as of');
  });

  test('a server that is overloaded is asked again, and is not offered the heavy query', async ({
    page,
    expectedErrors,
  }) => {
    expectedErrors.push(/503/);
    let isOverloaded = true;
    front = await startFrontEnd((path) => (isOverloaded && /tsdb|metadata/.test(path) ? 503 : undefined));
    await page.goto('/#/metrics');
    await connectTo(page, front.url);
    await expect(page.getByText('No help texts, and types are guessed')).toBeVisible();
    await expect(region(page, 'Cardinality').getByRole('button')).toHaveText(['Try again']);
    isOverloaded = false;
    await page.getByRole('button', { name: 'Try again' }).click();
    await expect(region(page, 'Cardinality')).toContainText('21,001 series');
    await expect(page.getByText('No help texts')).toBeHidden();
  });

  test('while other matchers are counted, the last numbers are not shown and start no preview', async ({
    page,
  }) => {
    let release;
    const held = new Promise((resolve) => (release = resolve));
    front = await startFrontEnd((_, query) => (query === 'count(visits_total)' ? held : undefined));
    await page.goto(`/#/metrics?${new URLSearchParams({ metric: 'visits_total', match: 'user="u1"' })}`);
    await connectTo(page, front.url);
    const total = page.getByRole('group', { name: 'Matchers' }).getByRole('status');
    await expect(total).toContainText('3 series active');
    await expect(cellsOf(region(page, 'Labels'), 'page')).toHaveText(['3', '1', '67%']);

    await page.getByRole('button', { name: 'Remove user="u1"' }).click();
    await expect(cellsOf(region(page, 'Labels'), 'page')).toHaveText(['…', '…']);
    await expect(rows(page, 'values of page').first()).toHaveText(/^p0\s*… series$/);
    await expect(total).toHaveText('Counting…');
    release();
    await expect(total).toContainText('21,000 series active');
    await expect(cellsOf(region(page, 'Labels'), 'page')).toHaveText(['3', '7,000', '67%']);
    const previews = () =>
      front.requests.filter(
        ({ path, params }) => path.endsWith('/query_range') && !params.get('query').includes('u1'),
      );
    expect(previews()).toEqual([]);
    await page.getByRole('button', { name: 'Preview anyway' }).click();
    await expect.poll(previews).toHaveLength(1);
  });

  test('a change of source while counting shows only the new source’s numbers', async ({ page }) => {
    let release;
    const held = new Promise((resolve) => (release = resolve));
    front = await startFrontEnd((_, query) => (query === 'up' ? held : undefined));
    await page.goto('/#/metrics?metric=up');
    const total = page.getByRole('group', { name: 'Matchers' }).getByRole('status');
    await expect(total).toHaveText('7 series');
    await connectTo(page, front.url);
    await expect.poll(() => front.requests.some(({ params }) => params.get('query') === 'up')).toBe(true);
    await expect(total).toHaveText('');
    await chooseFromSourceMenu(page, /^Demo/);
    release();
    await expect(total).toHaveText('7 series');
  });

  test('one Try again brings back all that failed while the server was away', async ({
    page,
    expectedErrors,
  }) => {
    expectedErrors.push(/503/);
    let isAway = true;
    front = await startFrontEnd((_, query) => (isAway && /count (by|without)/.test(query) ? 503 : undefined));
    await page.goto('/#/metrics?metric=visits_total');
    await connectTo(page, front.url);
    await expect(page.getByText('The labels could not all be counted')).toBeVisible();
    await expect(page.getByText('The values could not be counted')).toBeVisible();
    isAway = false;
    await region(page, 'Labels').getByRole('button', { name: 'Try again' }).click();
    await expect(cellsOf(region(page, 'Labels'), 'user')).toHaveText(['7,000', '3', '>99%']);
    await expect(rows(page, 'values of user').first()).toHaveText(/^u0\s*3 series$/);
    await expect(page.getByRole('button', { name: 'Try again' })).toBeHidden();
  });

  test('Refresh counts the series that have come since', async ({ page }) => {
    const growing = await startPrometheus();
    const write = (pod) => {
      const store = new Store();
      store.float(store.series(labelsFromObject({ __name__: 'up', pod })), Date.now() - 1_000, 1);
      return remoteWrite(growing.url, store);
    };
    try {
      await write('a');
      await page.goto('/#/metrics?metric=up');
      await connectTo(page, growing.url);
      await expect(page.getByText(/^1 series active as of \d\d:\d\d:\d\d$/)).toBeVisible();
      await write('b');
      await page.getByRole('button', { name: 'Refresh' }).click();
      await expect(page.getByText(/^2 series active/)).toBeVisible();
      await expectAccessible(page);
    } finally {
      await growing.stop();
    }
  });
});
