import { afterEachPage, expect, expectAccessible, test } from '../support/browser';
import { startPromscope } from '../support/command';
import { chooseFromSourceMenu } from '../support/connect';
import { startPrometheus } from '../support/peers';
import { stoppedAfter } from '../support/per-test';
import { expectValues, openQuery } from '../support/query-values';
import { missing } from '../support/requirements';
import { startStandIn } from '../support/stand-in';

const started = stoppedAfter(afterEachPage);

const button = (page, name) => page.getByRole('button', { name, exact: true });

test('the command records native histograms, and the saved file has the same numbers', async ({
  page,
}, testInfo) => {
  test.skip(!!missing('prometheus'));
  const target = await started(startPrometheus());
  const call = async (count) => {
    for (let i = 0; i < count; i++) await (await fetch(`${target.url}/api/v1/labels`)).text();
  };
  const durations = 'prometheus_http_request_duration_seconds{handler="/api/v1/labels"}';
  await call(3);
  const command = await started(startPromscope(['--scrape', `${target.url}/metrics`]));
  await page.goto(command.url);
  await openQuery(page, `histogram_count(${durations})`);
  await expectValues(page, ['3']);
  await call(4);
  await expectValues(page, ['7']);
  await button(page, 'Pause scraping').click();
  await openQuery(page, durations, { 'g0.tab': 'heatmap' });
  await expect(page.getByRole('img', { name: /^Heatmap/ })).toBeVisible();

  await button(page, 'Live scrape: Paused').click();
  await expectAccessible(page);
  const download = page.waitForEvent('download');
  await button(page, 'Save as a file').click();
  const file = testInfo.outputPath((await download).suggestedFilename());
  await (await download).saveAs(file);
  await button(page, 'Stop and discard').click();
  await expect(button(page, 'Resume scraping')).toBeHidden();
  await page.locator('input[type=file]').setInputFiles(file);
  await expect(page.getByRole('button', { name: /^Source:/ })).toHaveAccessibleName(/rw2/);
  await page.keyboard.press('Escape');
  await openQuery(
    page,
    `histogram_count(${durations}) * 10 + histogram_count(first_over_time(${durations}[1h]))`,
  );
  await expectValues(page, ['73']);
});

test('a target entered in the page needs CORS, and is followed through an outage', async ({ page }) => {
  let [headers, value] = [{}, 1];
  const answer = () => ({ headers, body: `queue_length{job="own"} ${value}\n` });
  const target = await started(startStandIn(answer));
  await page.goto('/#/query');
  await chooseFromSourceMenu(page, 'Scrape a target…');
  await page.getByLabel('Address').fill(`127.0.0.1:${target.port}`);
  await page.getByRole('dialog').getByText('1s', { exact: true }).click();
  await button(page, 'Start').click();
  await expect(page.getByRole('dialog').getByRole('alert')).toContainText(
    `promscope --scrape ${target.url}/metrics`,
  );

  headers = { 'access-control-allow-origin': '*' };
  await button(page, 'Start').click();
  await openQuery(page, 'queue_length{exported_job="own"} or up - 100');
  await expectValues(page, ['1', '-99']);
  expect(target.requests.at(-1).headers.accept).toMatch(/^application\/vnd.google.protobuf/);
  await target.stop();
  await expectValues(page, ['-100']);
  await expect(button(page, 'Live scrape: Target down')).toBeVisible();
  value = 2;
  await started(startStandIn(answer, target.port));
  await expectValues(page, ['2', '-99']);
  await expect(button(page, 'Live scrape: Recording')).toBeVisible();
  value = '3\nbroken{ 1';
  await button(page, 'Live scrape: Scrape has errors').click();
  await expect(page.getByRole('dialog')).toContainText(
    /Line 2, column 9: .*the rest is kept here.*broken\{ 1/,
  );
});
