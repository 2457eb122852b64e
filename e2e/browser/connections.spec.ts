import { chromiumLaunchOptions } from '../support/chromium';
import { afterEachPage, expect, expectAccessible, test } from '../support/browser';
import { chooseFromSourceMenu, connectTo } from '../support/connect';
import { stoppedAfter } from '../support/per-test';
import { freePort } from '../support/processes';
import { linkParams } from '../support/query-page';
import { startStandIn, vectorReply } from '../support/stand-in';

// Neither real server can both ask for a token and let a browser send it, as a gateway in front of one does.
const CORS = {
  'access-control-allow-origin': '*',
  'access-control-allow-headers': 'authorization, x-scope-orgid',
};
const TOKEN = 'token-a1b2';
const started = stoppedAfter(afterEachPage);

async function gateway(token) {
  const server = await startStandIn(({ method, headers }) => {
    const refused = token && method !== 'OPTIONS' && headers.authorization !== `Bearer ${token}`;
    return { headers: CORS, ...(refused ? { status: 401, body: 'bad <b>token</b>' } : vectorReply()) };
  });
  return started(server);
}

const button = (page, name) => page.getByRole('button', { name, exact: true });
const source = (page) => page.getByRole('button', { name: /^Source:/ });
const linkTo = (url) => `/#/relabel?server=${encodeURIComponent(url)}`;
const storage = (page, name) => page.evaluate((name) => JSON.stringify({ ...window[name] }), name);

async function connectWithToken(page, url, { remember = false } = {}) {
  await chooseFromSourceMenu(page, 'Connect to a server…');
  await page.getByLabel('Address').fill(url);
  await page.getByLabel('Name', { exact: true }).fill('Prod <b>');
  await page.getByText('Bearer token').click();
  await page.getByLabel('Token', { exact: true }).fill(TOKEN);
  await page.getByLabel('Keep the credentials').setChecked(remember);
  await button(page, 'Connect').click();
  await expect(source(page)).toHaveAccessibleName('Source: Prod <b>');
}

test('a link to a new server asks before any contact, and takes only its address', async ({ page }) => {
  const server = await gateway();
  await page.goto(linkTo(`${server.url.replace('//', '//me:secret@')}?extra=1`));
  const dialog = page.getByRole('dialog', { name: 'Connect to this server?' });
  await expect(dialog).toContainText(`127.0.0.1:${server.port}`);
  await expectAccessible(page);
  await button(page, 'Cancel').click();
  await expect(source(page)).toHaveAccessibleName(/Demo/);
  await expect(page).not.toHaveURL(/server=/);
  await page.goto(linkTo(server.url));
  await expect(dialog).toBeVisible();
  expect(server.requests).toEqual([]);

  await button(page, 'Connect').click();
  await expect(source(page)).toHaveAccessibleName(`Source: 127.0.0.1:${server.port}`);
  expect(server.requests[0].headers).not.toHaveProperty('authorization');
  await page.reload();
  await expect(source(page)).toHaveAccessibleName(`Source: 127.0.0.1:${server.port}`);
  await chooseFromSourceMenu(page, /Demo/);
  await expect(page).not.toHaveURL(/server=/);
});

test('Back and Forward undo and redo a change of source, and keep the page', async ({ page }) => {
  const server = await gateway();
  const expectOn = async (name, linkedServer) => {
    await expect(source(page)).toHaveAccessibleName(name);
    await expect.poll(() => linkParams(page).server).toBe(linkedServer);
    await expect(page).toHaveURL(/#\/relabel/);
  };
  await page.goto('/#/relabel');
  const scrape = { name: 'a.prom', mimeType: 'text/plain', buffer: Buffer.from('a 1\n') };
  await page.locator('input[type=file]').first().setInputFiles(scrape);
  await expect(source(page)).toHaveAccessibleName(/a\.prom/);
  await page.getByRole('link', { name: 'Relabel', exact: true }).click();
  await connectTo(page, server.url);
  await chooseFromSourceMenu(page, /Demo/);
  await page.goBack();
  await expectOn(/127\.0\.0\.1/, server.url);
  await page.goBack();
  await expectOn(/a\.prom/, undefined);
  await page.goForward();
  await expectOn(/127\.0\.0\.1/, server.url);
  await page.goForward();
  await expectOn(/Demo/, undefined);
});

test('a token lasts for the tab, stays out of links, and goes to no other server', async ({
  page,
  context,
}) => {
  const [server, other] = [await gateway(TOKEN), await gateway()];
  await page.goto('/#/relabel');
  await connectWithToken(page, server.url);
  await expect(page).toHaveURL(linkTo(server.url));
  expect(await storage(page, 'localStorage')).not.toContain(TOKEN);
  await page.reload();
  await expect(source(page)).toHaveAccessibleName('Source: Prod <b>');

  const tab = await context.newPage();
  await tab.goto(linkTo(server.url));
  await expect(tab.getByRole('dialog')).toContainText('Enter them again');
  await expect(tab.getByLabel('Token', { exact: true })).toBeFocused();
  await tab.keyboard.type('wrong\n');
  await expect(tab.getByRole('dialog').getByRole('alert')).toContainText(
    '401: bad <b>token</b> It did not accept the credentials',
  );
  await tab.close();

  await chooseFromSourceMenu(page, 'Edit this server…');
  await page.getByLabel('Address').fill(other.url);
  await expect(page.getByLabel('Token', { exact: true })).toHaveValue('');
  await button(page, 'Cancel').click();
  await connectTo(page, other.url);
  expect(other.requests.length).toBeGreaterThan(0);
  expect(JSON.stringify(other.requests)).not.toContain(TOKEN);
});

test('a token is kept on request, and goes when its server is forgotten', async ({ page, context }) => {
  const server = await gateway(TOKEN);
  await page.goto('/#/relabel');
  await connectWithToken(page, server.url, { remember: true });
  const tab = await context.newPage();
  await tab.goto('/#/relabel');
  await expect(source(tab)).toHaveAccessibleName('Source: Prod <b>');
  await chooseFromSourceMenu(tab, 'Edit this server…');
  await button(tab, 'Forget').click();
  await expect(source(tab)).toHaveAccessibleName(/Demo/);
  expect((await storage(tab, 'localStorage')) + (await storage(tab, 'sessionStorage'))).not.toContain(TOKEN);
});

test('a tenant header and a parameter can be set by keyboard', async ({ page }) => {
  const server = await gateway();
  await page.goto('/#/relabel');
  await chooseFromSourceMenu(page, 'Connect to a server…');
  await expect(page.getByLabel('Address')).toBeFocused();
  await page.keyboard.type(`${server.url}/prometheus?dedup=false`);
  await button(page, 'Add a header').press('Enter');
  await expect(page.getByLabel('Header 1 name')).toBeFocused();
  await page.keyboard.type('X-Scope-OrgID');
  await page.keyboard.press('Tab');
  await page.keyboard.type('team-a\n');
  await expect(source(page)).toBeFocused();
  const { path, params, headers } = server.requests.find(({ method }) => method === 'POST');
  expect([path, params.get('dedup'), headers['x-scope-orgid']]).toEqual([
    '/prometheus/api/v1/query',
    'false',
    'team-a',
  ]);
  await expect(page).toHaveURL(linkTo(`${server.url}/prometheus`));
});

test('damaged saved servers and a bad link lead to messages', async ({ page }) => {
  await page.addInitScript(() =>
    localStorage.setItem('promscope.servers', '{"version":1,"data":[{"url":7}]}'),
  );
  await page.goto(linkTo('javascript:alert(1)'));
  await expect(page.getByText('Your saved servers could not be read')).toBeVisible();
  await expect(page.getByText('not an HTTP or HTTPS URL')).toBeVisible();
  await expect(source(page)).toHaveAccessibleName(/Demo/);
});

test('a server that is down can be saved, and opens once it is back', async ({ page }) => {
  const port = await freePort();
  await page.goto('/#/query');
  await chooseFromSourceMenu(page, 'Connect to a server…');
  await page.getByLabel('Address').fill(`127.0.0.1:${port}`);
  await button(page, 'Connect').click();
  await expect(page.getByRole('dialog').getByRole('alert')).toContainText(
    `Nothing answers at 127.0.0.1:${port}.`,
  );
  await expectAccessible(page);
  await button(page, 'Save anyway').click();
  await expect(page.getByRole('main').getByRole('alert')).toContainText('Nothing answers');
  await started(startStandIn(() => ({ headers: CORS, ...vectorReply() }), port));
  await button(page, 'Try again').click();
  await expect(page.getByRole('textbox', { name: 'Query' })).toBeVisible();
});

test('Chrome’s local-network permission is named when it blocks a server', async ({ playwright, appUrl }) => {
  const server = await gateway();
  const options = chromiumLaunchOptions();
  // Makes the app count as a public site, as it would on a static host.
  options.args.push(`--ip-address-space-overrides=${new URL(appUrl).host}=public`);
  const browser = await playwright.chromium.launch(options);
  void started({ stop: () => browser.close() });
  test.skip(parseInt(browser.version()) < 142, 'This Chromium has no such permission.');
  const page = await (await browser.newContext({ permissions: [] })).newPage();
  await page.goto(appUrl + linkTo(server.url));
  await button(page, 'Connect').click();
  await expect(page.getByRole('dialog').getByRole('alert')).toContainText(
    // The page's own address is loopback, so Promscope cannot be sure that it needs the permission.
    /may be withholding its permission.*Allow local network access/,
  );
  expect(server.requests).toEqual([]);
});

test('a slow answer from the worker outlives a garbage collection in the page', async ({ page }) => {
  const server = await startStandIn(async () => {
    if (server.requests.length === 1) for (let i = 0; i < 3; i++) await page.requestGC();
    return { headers: CORS, ...vectorReply() };
  });
  await started(server);
  await page.goto('/#/relabel');
  await connectTo(page, server.url);
});
