// Uses a built release as a user would, and keeps what it stored, saved and linked as the fixtures of these tests:
//   npx tsx e2e/compatibility/capture.ts BUILT_CHECKOUT RELEASE_NAME
// Then add the name to RELEASES. The fixtures of a release are never edited or captured again.
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { chromium, expect } from '@playwright/test';
import { chromiumLaunchOptions } from '../support/chromium';
import { chooseFromSourceMenu } from '../support/connect';
import { startProcess, waitFor } from '../support/processes';
import { editorOf } from '../support/query-page';
import { startStandIn } from '../support/stand-in';
import { startGateway } from './gateway';
import { delimited, writeInputs } from './inputs';
import { dumpProfile, fixturePath } from './profile';

const [checkout, release] = process.argv.slice(2);
if (!release) throw new Error('Give the folder of a built release, and a name for it.');
mkdirSync(fixturePath(release, ''));

const inputs = writeInputs();
const browser = await chromium.launch(chromiumLaunchOptions());

const save = (name: string, data) =>
  writeFileSync(fixturePath(release, `${name}.json`), `${JSON.stringify(data, null, 2)}\n`);
const button = (page, name) => page.getByRole('button', { name, exact: true });
/** The page gives no sign that a change has reached storage or the link. */
const settle = (page) => page.waitForTimeout(700);

function startRelease(args: string[]) {
  return startProcess(
    process.execPath,
    [join(checkout, 'dist/cli/promscope.js'), '--no-open', '--port', '0', ...args],
    (output) => /Promscope is at (http:\S+)\//.exec(output)?.[1],
  );
}

/** Runs `use` in a fresh profile, and saves the profile with whatever it returns. */
async function capture(name: string, args: string[], use) {
  const app = await startRelease(args);
  const page = await browser.newPage({ viewport: { width: 1440, height: 900 }, timezoneId: 'UTC' });
  // tsx wraps named functions in this helper, also those that are sent to the page.
  await page.addInitScript('globalThis.__name = (named) => named');
  await page.goto(`${app.value}/#/query?g0.expr=1`);
  await expect(page.getByRole('button', { name: /^Source: (?!Starting)/ })).toBeVisible();
  const facts = await use(page);
  await settle(page);
  save(name, { ...facts, ...(await dumpProfile(page)) });
  await page.close();
  await app.stop();
}

async function openFiles(page, ...paths: string[]) {
  await page.locator('input[type=file]').setInputFiles(paths);
  await expect(page.getByText(/^Opened /).last()).toBeVisible();
  await settle(page);
}

async function enter(page, label: string, text: string) {
  await page.getByLabel(label, { exact: true }).fill(text);
  await page.keyboard.press('Enter');
  await settle(page);
}

async function choose(page, label: string, value: string) {
  await page.getByRole('combobox', { name: label }).selectOption(value);
  await settle(page);
}

async function tick(page, name: string) {
  await page.getByRole('checkbox', { name }).click();
  await settle(page);
}

async function showFiles(page, tab: string) {
  await button(page, 'File reports and options').click();
  await page.getByRole('tab', { name: tab }).click();
}

const showReport = (page, name: string) =>
  page.getByRole('list', { name: 'Open files' }).getByText(name).click();

await capture('file-options', [], async (page) => {
  await openFiles(
    page,
    ...['jobs-a.prom', 'jobs-b.prom', 'cart.json', 'delay.prom.gz', 'early.prom'].map(inputs.path),
  );
  await showFiles(page, 'Options');
  await choose(page, 'Several files are', 'scrapes');
  await enter(page, 'Interval', '45s');
  await choose(page, 'Timestamps in text files are', 'seconds');
  await enter(page, 'Promoted resource attributes', 'k8s.pod.name');
  for (const name of ['Space files by', 'Convert classic', 'Keep names', 'Add scope']) await tick(page, name);
});

await capture('file-choices', [], async (page) => {
  await openFiles(page, ...['jobs-a.prom', 'jobs-b.prom', 'jobs-c.prom', 'early.prom'].map(inputs.path));
  await showFiles(page, 'Options');
  await choose(page, 'Several files are', 'targets');
  await page.getByRole('tab', { name: 'Reports' }).click();
  await showReport(page, 'jobs-a.prom');
  await enter(page, 'Instance', 'shop');
  await showReport(page, 'jobs-b.prom');
  await enter(page, 'Instance', 'shop');
  await showReport(page, 'early.prom');
  await choose(page, 'Format', 'openmetrics1');
  await tick(page, 'Query jobs-c.prom');
});

await capture('formats', [], async (page) => {
  await openFiles(page, ...['shop.om', 'remote-write1'].map(inputs.path));
  await chooseFromSourceMenu(page, 'Type or paste series…');
  await page.getByRole('textbox', { name: 'Series notation' }).fill('typed{by="händ"} 1+2x2');
  await page.keyboard.press('Control+Enter');
  await expect(page.getByRole('dialog')).toBeHidden();
});

await capture('beside', [inputs.path('shop.om')], (page) => openFiles(page, inputs.path('jobs-b.prom')));

await capture('interrupted', [], async (page) => {
  await openFiles(page, inputs.path('jobs-b.prom'));
  // Reading never ends from here on, so the tab is left while the next file is opening.
  await page.workers()[0].evaluate('Blob.prototype.stream = () => new ReadableStream()');
  await page.locator('input[type=file]').setInputFiles(inputs.path('shop.om'));
});

await capture('preferences', [], async (page) => {
  for (const query of ['vector(1)', 'sum by (job) (\n  up{job=~"$job|größe"}\n)', 'time()']) {
    await editorOf(page).press('ControlOrMeta+a');
    await page.keyboard.insertText(query);
    await page.keyboard.press('Control+Enter');
    await settle(page);
  }
  await button(page, 'Colour scheme and time zone').click();
  for (const choice of ['Dark', 'UTC'])
    await page.getByRole('dialog').getByText(choice, { exact: true }).click();
});

await capture('connections', [], async (page) => {
  const api = await startRelease([inputs.path('shop.om')]);
  const gateway = await startGateway(api.value);
  const connect = async (name, path, { auth, fields = {}, Header = {}, Parameter = {}, keep = false }) => {
    await chooseFromSourceMenu(page, 'Connect to a server…');
    await page.getByLabel('Address').fill(gateway.url + path);
    await page.getByLabel('Name', { exact: true }).fill(name);
    await page.getByRole('dialog').getByText(auth, { exact: true }).click();
    for (const [label, text] of Object.entries(fields))
      await page.getByLabel(label, { exact: true }).fill(text);
    for (const [noun, pairs] of Object.entries({ Header, Parameter })) {
      for (const [i, [key, value]] of Object.entries(pairs).entries()) {
        await button(page, `Add a ${noun.toLowerCase()}`).click();
        await page.getByLabel(`${noun} ${i + 1} name`).fill(key);
        await page.getByLabel(`${noun} ${i + 1} value`).fill(value);
      }
    }
    if (keep) await tick(page, 'Keep the credentials');
    await button(page, 'Connect').click();
    await expect(page.getByRole('dialog')).toBeHidden();
  };
  await connect('Plain', '/plain', { auth: 'None', Parameter: { dedup: 'false' } });
  await connect('This tab', '/tenants', {
    auth: 'Bearer token',
    fields: { Token: 'made-up-token' },
    Header: { 'X-Scope-OrgID': 'team-b' },
    Parameter: { api_key: 'made-up-key', dedup: 'true' },
  });
  await connect('Remembered', '/tenants', {
    auth: 'Basic',
    fields: { 'User name': 'reader', Password: 'made-up-password' },
    Header: { 'X-Scope-OrgID': 'team-a' },
    Parameter: { extra_label: 'env=prod' },
    keep: true,
  });
  // This tab ends on one tenant, and another tab then chooses the other.
  await chooseFromSourceMenu(page, /^This tab/);
  const [other] = await Promise.all([
    page.waitForEvent('popup'),
    page.evaluate(() => void open(location.origin, '', 'noopener')),
  ]);
  await expect(other.getByRole('dialog')).toBeVisible();
  await other.keyboard.press('Escape');
  await chooseFromSourceMenu(other, /^Remembered/);
  await settle(other);
  await other.close();
  await Promise.all([gateway.stop(), api.stop()]);
  return { server: gateway.url };
});

/** The nth scrape, from 1, in Prometheus's protobuf. `worker_busy` is gone from the third on. */
// prettier-ignore
function scrape(n: number) {
  const times = (count: number) => BigInt(count * n);
  const exemplar = (id: string, value: number) => [[1, [[1, 'trace_id'], [2, id]]], [2, value]];
  const family = (name, help, type, metric) => delimited([[1, name], [2, help], [3, type], [4, metric]]);
  return Buffer.concat([
    family('orders_total', 'Orders taken.', 0n, [[1, [[1, 'shop'], [2, 'Köln']]], [3, [[1, 10 * n], [2, exemplar(`order-${n}`, 1)]]]]),
    family('pack_seconds', 'Time to pack.', 4n, [[7, [[1, times(4)], [2, 6 * n], [3, [[1, times(3)], [2, 1]]]]]]),
    // Schema 0: n in the zero bucket, 2n in (1, 2] and 5n in (2, 4]. Signed fields are zigzag, so doubled.
    family('ship_seconds', 'Time to ship.', 4n, [[7, [
      [1, times(8)], [2, 20 * n], [5, 0n], [6, 0.001], [7, times(1)],
      [12, [[1, 2n], [2, 2n]]], [13, times(4)], [13, times(6)],
    ]]]),
    ...(n < 3 ? [family('worker_busy', 'Whether it works.', 1n, [[2, [[1, 1]]]])] : []),
  ]);
}

const scrapedAt = [];
const target = await startStandIn(() => ({
  headers: {
    'content-type':
      'application/vnd.google.protobuf; proto=io.prometheus.client.MetricFamily; encoding=delimited',
  },
  body: scrape(scrapedAt.push(Date.now() / 1000)),
}));
await capture('recording', ['--scrape', `${target.url}/metrics`], async (page) => {
  await waitFor('four scrapes', () => scrapedAt.length === 4);
  await settle(page);
  await button(page, 'Pause scraping').click();
  await button(page, 'Live scrape: Paused').click();
  const [download] = await Promise.all([
    page.waitForEvent('download'),
    button(page, 'Save as a file').click(),
  ]);
  await download.saveAs(fixturePath(release, 'recording.rw2'));
  return { instance: `127.0.0.1:${target.port}`, scrapedAt };
});
await target.stop();

const CONFIG = `global:
  external_labels: {region: eu}
scrape_configs:
- job_name: other
- job_name: shop
  relabel_configs:
  - {action: drop, source_labels: [__address__], regex: 'b:.*'}
  - {source_labels: [__meta_zone], target_label: zone}
  metric_relabel_configs:
  - {target_label: tier, replacement: gold}
  - {action: drop, source_labels: [__name__], regex: second}
remote_write:
- url: http://one.example/write
  write_relabel_configs: [{target_label: via, replacement: one}]
- url: http://two.example/write
  write_relabel_configs: [{target_label: via, replacement: two}]
`;

await capture('relabel', [], async (page) => {
  const paste = async (name: string, text: string) => {
    await editorOf(page, name).press('ControlOrMeta+a');
    await page.keyboard.insertText(text);
    await settle(page);
  };
  const link = async () => {
    await settle(page);
    return new URL(page.url()).hash;
  };
  const links = {};
  await page.getByRole('link', { name: 'Relabel' }).click();
  await paste('Rules', CONFIG);
  await page.getByRole('combobox', { name: 'Job' }).click();
  await page.getByRole('option', { name: 'shop' }).click();
  await paste('Target labels', '{__address__="a:1", __meta_zone="x"}\n{__address__="b:2", __meta_zone="y"}');
  await paste('Series labels', 'first{n="1"}\nsecond{n="2"}');
  links.first = await link();
  await button(page, 'Next target').click();
  const apply = (region: string, rule: number) =>
    page
      .getByRole('region', { name: region, exact: true })
      .getByRole('switch', { name: `Apply rule ${rule}` });
  await apply('relabel_configs', 1).press('Space');
  await button(page, 'Next series').click();
  await apply('metric_relabel_configs', 2).press('Space');
  await page.getByRole('combobox', { name: 'Remote write' }).selectOption({ index: 1 });
  links.chosen = await link();
  await tick(page, 'Scraped from the chosen target');
  links.detached = await link();
  for (const view of ['targets', 'series']) {
    await page.getByRole('tab', { name: `All ${view}` }).click();
    links[view] = await link();
  }
  await page.getByRole('tab', { name: 'Steps' }).click();
  await paste('Rules', '- {target_label: via, replacement: list}');
  await page.getByRole('combobox', { name: 'Run the rules as' }).selectOption('write');
  links.list = await link();
  return { links };
});

await browser.close();
inputs.remove();
