import { expect, test } from '../support/browser';
import { PLAIN_HOST } from '../support/chromium';
import { expectCounts, expectTable, queryLink } from '../support/query-page';
import { gzippedKilobytes, watchScripts } from '../support/scripts';
import { startStaticHost } from '../support/static-host';

let host;
test.beforeAll(async () => (host = await startStaticHost('/tools/promscope')));
test.afterAll(() => host.stop());

test('every page works from a sub-path of a static host, and asks nobody else for anything', async ({
  page,
}) => {
  const requested = [];
  page.context().on('request', (request) => requested.push(request.url()));
  await page.goto(host.url);
  await expectCounts(page, [3, undefined, 36, 168, 168]);
  await page.getByRole('link', { name: 'Histograms' }).click();
  await expect(page.getByRole('img', { name: /^Heatmap/ })).toHaveCount(3);
  await page.getByRole('link', { name: 'Metrics' }).click();
  await expect(page.getByText('http_requests_total').first()).toBeVisible();
  await page.getByRole('link', { name: 'Relabel' }).click();
  await expect(page.getByRole('region', { name: 'Outcome' })).toContainText('job=');

  expect(requested.filter((url) => !url.startsWith(host.url) && !/^(data|blob):/.test(url))).toEqual([]);
});

test('a link to a graph loads at most 450 kB of gzipped JavaScript, with the worker', async ({ page }) => {
  const scripts = watchScripts(page.context());
  await page.goto(queryLink('sum by (job) (rate(http_requests_total{code=~"2.."}[5m]))', { tab: 'graph' }));
  await expect(page.locator('.uplot canvas')).toBeVisible();
  await expect(page.getByRole('region', { name: 'Findings' })).toHaveText('No findings');
  await page.waitForLoadState('networkidle');
  expect([...scripts]).toContainEqual(expect.stringContaining('/engine-'));
  expect(await gzippedKilobytes(scripts)).toBeLessThanOrEqual(450);
});

test('files open and text copies over plain HTTP, where browsers withhold some features', async ({
  page,
}) => {
  await page.goto(host.url.replace('127.0.0.1', PLAIN_HOST));
  expect(await page.evaluate(() => isSecureContext)).toBe(false);
  const buffer = Buffer.from('wait_bucket{le="1"} 2\nwait_bucket{le="+Inf"} 3\nwait_count 3\n');
  await page.locator('input[type=file]').setInputFiles({ name: 'a.prom', mimeType: 'text/plain', buffer });
  await page.getByRole('link', { name: /^wait/ }).click();
  await page.getByRole('button', { name: /^Copy.*bounds/ }).click();
  await expect(page.getByRole('button', { name: 'Copied' })).toBeVisible();
  await page.getByRole('link', { name: 'Metrics' }).click();
  const search = page.getByRole('combobox', { name: /Search/ });
  await search.press('ControlOrMeta+v');
  await expect(search).toHaveValue('1, 2, 5, 10');
});

test("Prometheus's own links open there too", async ({ page }) => {
  await page.goto(`${host.url}graph/?g0.expr=count(up)&g0.tab=1`);
  await expectTable(page, [['{}', 7]]);
  expect(page.url()).toContain('/tools/promscope/#/query?g0.expr=count');
});

test('the security policy comes with the page, and forbids inline script, eval and WebAssembly', async ({
  page,
  expectedErrors,
}) => {
  expectedErrors.push(/Content Security Policy/i);
  await page.goto(host.url);
  const outcomes = await page.evaluate(async () => {
    // The test's own script is exempt from the policy until it yields.
    await new Promise((resolve) => setTimeout(resolve));
    const outcome = (attempt) =>
      Promise.resolve()
        .then(attempt)
        .then(
          () => 'ran',
          ({ name }) => name,
        );
    document.head.append(
      Object.assign(document.createElement('script'), { text: 'window.inlineRan = true' }),
    );
    return {
      inline: 'inlineRan' in window,
      eval: await outcome(() => Reflect.construct(Function, ['return 1'])),
      wasm: await outcome(() => WebAssembly.compile(new Uint8Array([0, 97, 115, 109, 1, 0, 0, 0]))),
    };
  });
  expect(outcomes).toEqual({ inline: false, eval: 'EvalError', wasm: 'CompileError' });
});
