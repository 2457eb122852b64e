import { expect, expectAccessible, test } from '../support/browser';
import { connectTo } from '../support/connect';
import { startPrometheus, startVictoriaMetrics } from '../support/peers';
import { editorOf, expectCounts, expectTable, linkParams, queryLink } from '../support/query-page';
import { missing } from '../support/requirements';
import { startStandIn } from '../support/stand-in';

test.skip(!!missing('prometheus', 'victoria-metrics'), 'needs real servers');

const EXPOSITION = [
  '# TYPE queue_length gauge',
  'queue_length{queue="mail",zone="a"} 3',
  'queue_length{queue="mail",zone="b"} 4',
  'queue_length{queue="print",zone="a"} 10',
  ...Array.from({ length: 2_500 }, (_, id) => `session_open{id="${id}"} 1`),
  '',
].join('\n');

let target, prometheus, front;
/** Queries that the front holds back until `release` is called. */
let held = { pattern: undefined, waiting: [] };

const queriesSent = () => front.requests.filter(({ params }) => params.has('query'));
const textsSent = (path = '/api/v1/query') =>
  queriesSent()
    .filter((request) => request.path === path)
    .map(({ params }) => params.get('query'));

function release() {
  const { waiting } = held;
  held = { pattern: undefined, waiting: [] };
  for (const resume of waiting) resume();
}

test.beforeAll(async () => {
  target = await startStandIn(() => ({
    headers: { 'content-type': 'text/plain; version=0.0.4' },
    body: EXPOSITION,
  }));
  const job = { job_name: 'app', static_configs: [{ targets: [`127.0.0.1:${target.port}`] }] };
  prometheus = await startPrometheus({
    config: () => ({ global: { scrape_interval: '2s' }, scrape_configs: [job] }),
    flags: ['--scrape.discovery-reload-interval=100ms'],
  });
  // Passes requests on to Prometheus, but like its releases before 3.2 it knows no `limit`.
  front = await startStandIn(async ({ path, params }) => {
    if (path === held.unavailable)
      return { status: 503, headers: { 'access-control-allow-origin': '*' }, body: 'busy' };
    if (held.pattern?.test(params.get('query') ?? ''))
      await new Promise((resume) => held.waiting.push(resume));
    const passed = new URLSearchParams([...params].filter(([name]) => name !== 'limit'));
    const reply = await fetch(`${prometheus.url}${path}?${passed}`);
    const headers = { 'content-type': 'application/json', 'access-control-allow-origin': '*' };
    return { status: reply.status, headers, body: await reply.text() };
  });
  const scrapes = () => fetch(`${prometheus.url}/api/v1/query?query=count_over_time(queue_length[1h])>1`);
  await expect
    .poll(async () => (await (await scrapes()).json()).data.result.length, { timeout: 60_000 })
    .toBe(3);
});

test.afterAll(async () => {
  await Promise.all([front?.stop(), prometheus?.stop(), target?.stop()]);
});

test.beforeEach(async ({ page }) => {
  release();
  await page.goto(queryLink(''));
  await connectTo(page, front.url);
  await expect(page.getByRole('list', { name: 'Example queries' })).toBeVisible();
  front.requests.length = 0;
});

async function run(page, query) {
  await editorOf(page).fill(query);
  await page.getByRole('button', { name: 'Run', exact: true }).click();
}

test('an empty page suggests queries that work on the server', async ({ page }) => {
  await expectAccessible(page);
  await page.getByRole('button', { name: /topk\(5, queue_length\)/ }).click();
  await expectCounts(page, [3, undefined, 3]);
});

test('keystrokes send nothing, and equal subtrees share their requests', async ({ page }) => {
  await page.clock.install();
  await page.clock.pauseAt(Date.now() + 60_000);
  await editorOf(page).pressSequentially('sum by (queue) (queue_length) / sum(queue_length)by(queue)');
  await expect(page.getByRole('treeitem')).toHaveCount(5);
  expect(queriesSent()).toEqual([]);
  await page.clock.resume();
  await expectCounts(page, [2, 2, 3, 2, 3]);
  await expect(page.getByRole('tree').locator('svg path[d*=h0]')).not.toHaveCount(0);
  const times = (query) => textsSent().filter((text) => text === query).length;
  expect(['count(queue_length)', 'queue_length', 'sum by (queue) (queue_length)'].map(times)).toEqual([
    1, 1, 1,
  ]);

  await page
    .getByRole('treeitem')
    .nth(1)
    .click({ position: { x: 60, y: 12 } });
  await page.getByRole('button', { name: 'queue', exact: true }).click();
  await expectTable(page, [
    ['mail', 7],
    ['print', 10],
  ]);
  expect(times('sum by (queue) (queue_length)')).toBe(1);
});

test('few requests run at once, and stale or stopped ones are cancelled', async ({ page }) => {
  const cancelled = [];
  page.on('requestfailed', (request) => cancelled.push(request));
  const many = (prefix) =>
    Array.from({ length: 10 }, (_, i) => `queue_length{zone!="${prefix}${i}"}`).join(' or ');
  const sent = (prefix) => textsSent().filter((text) => text.includes(prefix)).length;
  held.pattern = /zone!=/;
  await run(page, many('first'));
  await expect(page.getByRole('button', { name: 'Stop' })).toBeVisible();
  await expect.poll(() => sent('first')).toBe(3);

  // The fourth place is free for completion.
  await editorOf(page).fill('');
  await editorOf(page).pressSequentially('queue_length{zo');
  await expect(page.getByRole('option', { name: /^zone/ })).toBeVisible();
  await page.keyboard.press('Escape');

  await run(page, many('second'));
  await expect.poll(() => sent('second')).toBe(3);
  await expect.poll(() => cancelled.length).toBe(3);
  expect(sent('first')).toBe(3);

  await page.getByRole('button', { name: 'Stop' }).click();
  await expect.poll(() => cancelled.length).toBe(6);
  await expect(page.getByRole('region', { name: 'Result' })).toContainText('Stopped');
  expect(sent('second')).toBe(3);

  release();
  await page.getByRole('button', { name: 'Run again' }).click();
  await expectCounts(page, Array(19).fill(3));
});

test('Stop is there while only the findings or the Explain tab wait', async ({ page }) => {
  const stop = page.getByRole('button', { name: 'Stop' });
  held.pattern = /zone="a"|topk/;
  await run(page, 'queue_length{zone="A"}');
  await expectCounts(page, [0]);
  await expect.poll(() => held.waiting.length).toBe(1);
  await Promise.all([page.waitForEvent('requestfailed'), stop.click()]);
  await expect(page.getByText('Stopped. Run the query to go on.')).toBeVisible();

  // Only the Explain tab, which applies the matchers one at a time, counts the bare name.
  held.pattern = /^count\(queue_length\)$/;
  await run(page, 'queue_length{zone="a"}');
  await expect(page.getByText('No findings')).toBeVisible();
  await expect(stop).toBeHidden();
  await page.getByRole('tab', { name: 'Explain' }).click();
  await expect.poll(() => held.waiting.length).toBe(2);
  await stop.click();
  await expect(page.getByRole('region', { name: 'Result' })).toContainText('Stopped');
});

test('a stopped row does not keep the labels of the query before', async ({ page }) => {
  const root = page.getByRole('treeitem').first();
  await run(page, 'sum(queue_length)');
  await expect(root).toContainText('drops');
  held.pattern = /abs/;
  await run(page, 'sum(abs(queue_length))');
  await page.getByRole('button', { name: 'Stop' }).click();
  await expect(root).toContainText('stopped');
  await expect(root).not.toContainText('drops');
});

test('Run asks again for metadata that failed, so that lint recovers', async ({ page, expectedErrors }) => {
  expectedErrors.push(/503/);
  const findings = page.getByRole('region', { name: 'Findings' });
  held.unavailable = '/api/v1/metadata';
  await page.reload();
  await run(page, 'rate(queue_length[1m])');
  await expect(findings).toHaveText('No findings');
  held.unavailable = undefined;
  await page.getByRole('button', { name: 'Run', exact: true }).click();
  await expect(findings).toContainText('gauge');
});

test('a huge selector is counted, and fetched only on request', async ({ page }) => {
  await run(page, 'sum(session_open)');
  await expectCounts(page, [1, 2_500]);
  await expectTable(page, [['{}', 2_500]]);
  await page.getByRole('treeitem').last().click();
  await expect(page.getByText('2,500 series: counted, not fetched')).toBeVisible();
  expect(textsSent()).not.toContain('session_open');
  expect(textsSent('/api/v1/query_range')).toEqual([]);

  await page.getByRole('button', { name: 'Fetch them all' }).click();
  const table = page.getByRole('table', { name: 'Series' });
  await expect(table).toHaveAttribute('aria-rowcount', '2501');
  expect(await table.getByRole('row').count()).toBeLessThan(60);
  await expect(page.getByRole('button', { name: 'id: 2,500 values' })).toBeVisible();
  await page.getByRole('button', { name: 'id', exact: true }).click();
  await page.getByRole('group', { name: 'Rows' }).press('End');
  await expect(table.getByRole('row').last()).toContainText('2499');
});

test('a server’s annotations and errors are shown, with their place', async ({ page, expectedErrors }) => {
  await run(page, 'vector(1) or\n  sum(rate(queue_length[1m]))');
  const annotations = page.getByRole('group', { name: 'Annotations' });
  await expect(annotations).toContainText(/might not be a counter.*at 2:12/);

  expectedErrors.push(/422/);
  await run(page, 'abs(queue_length / on (queue) queue_length)');
  await expect(page.getByRole('alert')).toContainText('found duplicate series for the match group');
  await expect(page.getByRole('treeitem')).toHaveText([
    /because an input fails/,
    /found duplicate/,
    /3 series/,
    /3 series/,
  ]);
});

test('a query that comes by a link or by Back is evaluated at the present time', async ({ page }) => {
  await page.clock.install();
  await run(page, 'vector(time())');
  const shown = async () => Number(await page.locator('table data').getAttribute('value'));
  const before = await shown();
  await page.clock.fastForward(60_000);
  await page.evaluate(() => (location.hash = location.hash.replace('vector', '%2Bvector')));
  await expect.poll(shown).toBeGreaterThanOrEqual(before + 60);
  await page.clock.fastForward(60_000);
  await page.goBack();
  await expect.poll(shown).toBeGreaterThanOrEqual(before + 120);
});

test('auto-refresh moves the time on', async ({ page }) => {
  await page.clock.install();
  await run(page, 'vector(time())');
  const shown = async () => Number(await page.locator('table data').getAttribute('value'));
  const before = await shown();
  await page.getByRole('combobox', { name: 'Auto-refresh' }).selectOption('1m');
  expect(linkParams(page)['g0.refresh']).toBe('1m');
  await expect(async () => {
    await page.clock.fastForward(60_000);
    expect(await shown()).toBeGreaterThanOrEqual(before + 60);
  }).toPass();
});

test('MetricsQL goes to VictoriaMetrics as it is', async ({ page }) => {
  const victoria = await startVictoriaMetrics();
  try {
    await connectTo(page, victoria.url);
    await editorOf(page).fill('WITH (f(x) = x * 21) f(label_set(2, "made", "here"))');
    await page.getByRole('button', { name: 'Send it as it is' }).click();
    await expectTable(page, [['here', 42]]);
    await expect(page.getByRole('tree')).toBeHidden();
    await page.getByRole('tab', { name: 'Graph' }).click();
    await expect(page.getByRole('img', { name: 'Graph of 1 series, from 42 to 42' })).toBeVisible();
  } finally {
    await victoria.stop();
  }
});
