// What earlier releases stored must open whole. If one of these fails, migrate the data; do not touch the fixtures.
import { startGateway } from '../compatibility/gateway';
import { NOON, writeInputs } from '../compatibility/inputs';
import { expectResult, follow } from '../compatibility/page';
import { fixturePath, readFixture, RELEASES, restoreProfile } from '../compatibility/profile';
import { RECORDED, recordedSeries, withoutTimes } from '../compatibility/recording';
import { afterEachPage, expect, test } from '../support/browser';
import { startPromscope } from '../support/command';
import { chooseFromSourceMenu } from '../support/connect';
import { stoppedAfter } from '../support/per-test';
import { expectTable, queryLink } from '../support/query-page';

const started = stoppedAfter(afterEachPage);

let inputs;
test.beforeAll(() => void (inputs = writeInputs()));
test.afterAll(() => inputs.remove());

const source = (page) => page.getByRole('button', { name: /^Source:/ });
const tableOf = (query: string) => queryLink(query, { tab: 'table' });

async function expectNothingLost(page) {
  await expect(page.getByRole('alert')).toHaveCount(0);
  const keys = await page.evaluate(() => [...Object.keys(localStorage), ...Object.keys(sessionStorage)]);
  expect(keys.filter((key) => key.includes('unreadable'))).toEqual([]);
}

/** Checks again after a reload, which reads whatever the first visit has rewritten. */
async function visitTwice(page, link: string, check) {
  for (const visit of [() => page.goto(link), () => page.reload()]) {
    await visit();
    await check();
    await expectNothingLost(page);
  }
}

const EVERYTHING = '{__name__=~".+"}[100y]';

function expectSeries(page, series) {
  return expectResult(page, (result) => {
    expect(result).toEqual(expect.arrayContaining(series));
    expect(result).toHaveLength(series.length);
  });
}

/** The list of files, as whether each is ticked. */
async function expectFiles(page, ticked) {
  await page.getByRole('button', { name: 'File reports and options' }).click();
  const list = page.getByRole('list', { name: 'Open files' });
  await expect(list.getByRole('checkbox')).toHaveCount(Object.keys(ticked).length);
  for (const [name, checked] of Object.entries(ticked))
    await expect(list.getByRole('checkbox', { name })).toBeChecked({ checked });
}

const series = (name: string, labels, ...values) => ({ metric: { __name__: name, ...labels }, values });

for (const release of RELEASES) {
  test.describe(`stored by ${release}`, () => {
    const restore = (page, origin: string, name: string) =>
      restoreProfile(page, origin, readFixture(release, name));

    test('files, with every option changed', async ({ page, appUrl }) => {
      await restore(page, appUrl, 'file-options');
      const cart = { job: 'cart', 'k8s.pod.name': 'cart-0' };
      const buckets = [
        [3, '-Inf', '1', '2'],
        [0, '1', '+Inf', '3'],
      ];
      await visitTwice(page, tableOf(EVERYTHING), () =>
        expectSeries(page, [
          series('jobs_total', {}, [NOON - 45, '10'], [NOON, '40']),
          series('early', {}, [5000, '3']),
          series('cart.age', { ...cart, otel_scope_name: 'meter' }, [NOON, '7']),
          series('target_info', { job: 'cart', 'host.name': 'h1', 'k8s.pod.name': 'cart-0' }, [NOON, '1']),
          { metric: { __name__: 'delay' }, histograms: [[NOON, { count: '5', sum: '12', buckets }]] },
        ]),
      );
      // Left to itself the app would also take these files as scrapes, so only the control shows this choice.
      await page.getByRole('button', { name: 'File reports and options' }).click();
      await page.getByRole('tab', { name: 'Options' }).click();
      await expect(page.getByLabel('Several files are').locator(':checked')).toHaveText(/^Scrapes/);
    });

    test('files, each with its own time, instance, format and tick', async ({ page, appUrl }) => {
      await restore(page, appUrl, 'file-choices');
      await visitTwice(page, tableOf(EVERYTHING), async () => {
        await expectSeries(page, [
          series('jobs_total', { instance: 'shop' }, [NOON - 120, '10'], [NOON, '40']),
          series('early', { instance: 'early' }, [5000, '3']),
        ]);
        await expectFiles(page, { 'jobs-a': true, 'jobs-b': true, 'jobs-c': false, early: true });
      });
      await page.getByRole('checkbox', { name: 'jobs-c' }).click();
      await page.keyboard.press('Escape');
      await follow(page, tableOf('sum(jobs_total{instance="jobs-c"})').slice(2));
      await expectTable(page, [['{}', 900]]);
    });

    test('text, binary and typed files', async ({ page, appUrl }) => {
      await restore(page, appUrl, 'formats');
      await visitTwice(page, tableOf('{__name__=~"typed|answer|http_connections"}[3m]'), () =>
        expectSeries(page, [
          series('answer', {}, [NOON, '42']),
          series('http_connections', { job: 'api' }, [NOON - 120, '108'], [NOON - 60, '109'], [NOON, '110']),
          series('typed', { by: 'händ' }, [NOON - 120, '1'], [NOON - 60, '3'], [NOON, '5']),
        ]),
      );
      await chooseFromSourceMenu(page, 'Type or paste series…');
      await expect(page.getByRole('dialog').getByRole('textbox')).toHaveValue('typed{by="händ"} 1+2x2\n');
    });

    for (const [file, total] of [
      ['shop.om', 110 + 40],
      ['remote-write1', 42],
    ]) {
      test(`a file that was opened beside shop.om, when the command opens ${file}`, async ({ page }) => {
        const { url } = await started(startPromscope([inputs.path(file)]));
        await restore(page, url, 'beside');
        await visitTwice(
          page,
          url + tableOf('sum({__name__=~"http_connections|jobs_total|answer"})'),
          async () => {
            await expectTable(page, [['{}', total]]);
            await expectFiles(page, { [file]: true, 'jobs-b': file === 'shop.om' });
          },
        );
      });
    }

    test('a file that was still opening is named, and the other opens', async ({ page, appUrl }) => {
      await restore(page, appUrl, 'interrupted');
      await page.goto(tableOf(EVERYTHING));
      await expect(page.getByRole('alert')).toHaveText([/shop\.om/]);
      await expectSeries(page, [series('jobs_total', {}, [NOON, '40'])]);
      await page.reload();
      await expectFiles(page, { 'jobs-b': true });
      await expectNothingLost(page);
    });

    test.describe(() => {
      test.use({ timezoneId: 'Asia/Tokyo', colorScheme: 'light' });

      test('history and settings', async ({ page, appUrl }) => {
        await restore(page, appUrl, 'preferences');
        await visitTwice(page, queryLink('', { end_input: '2024-05-01 12:00:00' }), async () => {
          await expect(page.locator('html')).toHaveAttribute('data-mantine-color-scheme', 'dark');
          await page.getByRole('button', { name: 'History' }).click();
          await expect(page.getByRole('dialog').getByRole('option').locator('code')).toHaveText([
            'time()',
            'sum by (job) (\n  up{job=~"$job|größe"}\n)',
            'vector(1)',
          ]);
          await page.keyboard.press('Escape');
          await page.getByRole('button', { name: 'Colour scheme and time zone' }).click();
          await expect(page.getByRole('radio', { name: 'UTC' })).toBeChecked();
        });
      });
    });

    test.describe('connections', () => {
      const SENT = {
        Plain: { path: '/plain', params: { dedup: 'false' } },
        Remembered: {
          path: '/tenants',
          authorization: `Basic ${btoa('reader:made-up-password')}`,
          tenant: 'team-a',
          params: { extra_label: 'env=prod' },
        },
        'This tab': {
          path: '/tenants',
          authorization: 'Bearer made-up-token',
          tenant: 'team-b',
          params: { api_key: 'made-up-key', dedup: 'true' },
        },
      };

      /** Restores them with only the server's port changed. */
      async function restoreConnections(page, origin: string, changes = {}) {
        const api = await started(startPromscope([inputs.path('shop.om')]));
        const gateway = await started(startGateway(api.url));
        const profile = readFixture(release, 'connections');
        const moved = JSON.parse(JSON.stringify(profile).replaceAll(profile.server, gateway.url));
        await restoreProfile(page, origin, { ...moved, ...changes });
        return gateway;
      }

      const link = queryLink('sum(http_connections)', { tab: 'table', end_input: '2024-05-01 12:00:00' });

      async function expectConnected(page, { requests }, name: string) {
        await expect(source(page)).toHaveAccessibleName(new RegExp(name));
        const sent = () =>
          requests
            .filter(({ params }) => params.get('query') === 'sum(http_connections)')
            .map(({ path, headers, params }) => ({
              path: path.replace(/\/api\/v1.*/, ''),
              authorization: headers.authorization,
              tenant: headers['x-scope-orgid'],
              params: Object.fromEntries(
                [...params].filter(([key]) => /dedup|extra_label|api_key/.test(key)),
              ),
            }));
        await expect.poll(sent).toContainEqual(SENT[name]);
        await expectTable(page, [['{}', 110]]);
        requests.length = 0;
      }

      test('in the tab that has their credentials', async ({ page, appUrl }) => {
        const gateway = await restoreConnections(page, appUrl);
        await visitTwice(page, link, () => expectConnected(page, gateway, 'This tab'));
        for (const name of ['Plain', 'Remembered']) {
          await chooseFromSourceMenu(page, new RegExp(`^${name}`));
          await expectConnected(page, gateway, name);
        }
        expect(await page.evaluate(() => JSON.stringify(localStorage))).not.toMatch(
          /made-up-(token|key)|team-b/,
        );
      });

      test('in a new tab', async ({ page, appUrl }) => {
        const gateway = await restoreConnections(page, appUrl, { sessionStorage: {} });
        await visitTwice(page, link, () => expectConnected(page, gateway, 'Remembered'));
        await chooseFromSourceMenu(page, /^This tab/);
        await page.getByLabel('Token', { exact: true }).fill('made-up-token');
        await page.getByLabel('Header 1 value').fill('team-b');
        await page.getByLabel('Parameter 1 value').fill('made-up-key');
        await page.getByRole('button', { name: 'Connect', exact: true }).click();
        await expectConnected(page, gateway, 'This tab');
      });

      test('from a link that names the address', async ({ page, appUrl }) => {
        const gateway = await restoreConnections(page, appUrl);
        await visitTwice(page, `${link}&server=${gateway.url}/plain`, () =>
          expectConnected(page, gateway, 'Plain'),
        );
      });
    });

    test('a saved recording, in the profile that made it', async ({ page, appUrl }) => {
      const { instance, scrapedAt } = readFixture(release, 'recording');
      await restore(page, appUrl, 'recording');
      await page.goto(tableOf(RECORDED));
      await expect(source(page)).toHaveAccessibleName(/Demo/);
      await expectNothingLost(page);
      await page.locator('input[type=file]').setInputFiles(fixturePath(release, 'recording.rw2'));
      await expect(source(page)).toHaveAccessibleName(/recording\.rw2/);
      await visitTwice(page, tableOf(RECORDED), () =>
        expectResult(page, (result) => expect(withoutTimes(result)).toEqual(recordedSeries(instance))),
      );
      const afterStale = { tab: 'table', end_input: new Date((scrapedAt[2] + 1) * 1000).toISOString() };
      await page.goto(queryLink('sum({__name__=~"orders_total|worker_busy"})', afterStale));
      await expectTable(page, [['{}', 30]]);
    });
  });
}
