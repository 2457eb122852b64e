import { expect, expectAccessible, test } from '../support/browser';
import { connectTo } from '../support/connect';
import { startPrometheus } from '../support/peers';
import { waitFor } from '../support/processes';
import { missing, sharedData } from '../support/requirements';

const open = (page, config, labels = undefined) =>
  page.goto(
    `/#/relabel?${new URLSearchParams({ config, ...(labels && { labels: JSON.stringify(labels) }) })}`,
  );
const outcome = (page) => page.getByRole('region', { name: 'Outcome' });
const editor = (page, name) => page.getByRole('textbox', { name, exact: true });
const linked = (page, name) => new URLSearchParams(page.url().split('?')[1]).get(name);
const row = (page, table, text) =>
  page.getByRole('table', { name: table }).getByRole('row').filter({ hasText: text });

async function paste(page, name, text) {
  await editor(page, name).press('ControlOrMeta+a');
  await page.keyboard.insertText(text);
}

async function chooseExample(page, name) {
  await page.getByRole('button', { name: 'Examples' }).click();
  await page.getByRole('menuitem', { name }).click();
}

test('the first visit follows a pod and its series through every step', async ({ page }) => {
  await page.goto('/#/relabel');
  await expect(outcome(page)).toContainText('app="checkout" instance="10.4.1.17:9102" job="kubernetes-pods"');
  await expect(outcome(page)).toContainText('http://10.4.1.17:9102/metrics');
  await expect(outcome(page)).toContainText('exported_app="cart"');
  await expect(page.getByRole('region', { name: 'relabel_configs', exact: true })).toContainText(
    '"10.4.1.17:8080;9102" $1 "10.4.1.17" $2 "9102"',
  );
  await expect(page.getByRole('listitem').getByText('"true"').first()).toHaveCSS('display', 'inline');
  await expect(page.getByRole('region', { name: 'Findings' })).toBeHidden();
  await expectAccessible(page);

  // By keyboard, from the list to the reason.
  await page.getByRole('tab', { name: 'Steps' }).press('ArrowRight');
  await expect(row(page, 'Targets', 'migrate')).toContainText('Dropped by rule 2');
  await expectAccessible(page);
  await page.getByRole('button', { name: /migrate/ }).press('Enter');
  await expect(outcome(page)).toContainText('Dropped by rule 2');
  await expect(outcome(page)).toContainText('__meta_kubernetes_pod_phase is "Succeeded"');
  await expect(page.getByRole('tabpanel', { name: 'Steps' })).toBeFocused();
});

test('a link opens a case, and holds the edits and the rules that are off', async ({ page }) => {
  await open(page, '- action: Drop\n  source_labels: [skip]\n  regex: true\n', { skip: 'true' });
  await expect(outcome(page)).toContainText('Dropped by rule 1');
  await page.getByRole('switch', { name: 'Apply rule 1' }).press('Space');
  await expect(outcome(page)).toContainText('skip="true"');

  await editor(page, 'Rules').press('ControlOrMeta+Home');
  await page.keyboard.insertText('- {target_label: version, replacement: 1.10}\n');
  await expect(outcome(page)).toContainText('skip="true" version="1.10"');
  await expect.poll(() => linked(page, 'off')).toBe('target.2');
  await page.reload();
  await expect(outcome(page)).toContainText('skip="true" version="1.10"');
  await expect(page.getByRole('switch', { name: 'Apply rule 2' })).not.toBeChecked();

  await chooseExample(page, 'Blackbox');
  await expect(outcome(page)).toContainText('/probe?module=http_2xx&target=https%3A%2F%2Fexample.com');
  await expect.poll(() => linked(page, 'config')).toContain('blackbox');
  await page.goBack();
  await expect(outcome(page)).toContainText('version="1.10"');
});

test('errors are underlined, and they and the findings have fixes', async ({ page }) => {
  await open(
    page,
    '- source_label: [tags]\n  regex: ",app:(.*),"\n  target_label: app\n  replacement: $1x\n',
    { tags: ',env:stage,app:web,' },
  );
  await expect(outcome(page)).toContainText('Prometheus would refuse rule 1');
  await expect(page.locator('.cm-error')).toHaveText('source_label');
  await expectAccessible(page);
  await page.getByRole('button', { name: 'Write source_labels' }).click();

  const findings = page.getByRole('region', { name: 'Findings' });
  await findings.getByRole('button', { name: 'Write .*,app:([^,]*),.*' }).click();
  await findings.getByRole('button', { name: 'Write ${1}x' }).click();
  await expect(outcome(page)).toContainText('app="webx"');
  await expect(findings).toBeHidden();
});

test('credentials stay in the editor and out of the link, even while the text is broken', async ({
  page,
}) => {
  const links = [];
  page.on('framenavigated', () => links.push(page.url()));
  await page.goto('/#/relabel');
  const config = 'job_name: pasted\nbasic_auth: {password: hunter2}\nparams: {token: [hunter2]}\n';
  await paste(page, 'Rules', `${config}  - [`);
  await expect(outcome(page)).toContainText('not valid YAML');
  await paste(page, 'Rules', config);
  await paste(page, 'Target labels', '{__address__="a:1", __param_password="hunter2"}');
  await expect(outcome(page)).toContainText('password=hunter2&token=hunter2');
  await expect.poll(() => linked(page, 'labels')).toBe('{"__address__":"a:1","__param_password":"<secret>"}');
  expect(linked(page, 'config')).toContain('job_name: pasted');
  await page.getByText('link holds these rules and labels').press('Enter');
  await expect(page.getByText('A secret under any other name stays in it')).toBeVisible();

  await page.getByRole('link', { name: 'Metrics' }).click();
  await page.getByRole('link', { name: 'Relabel' }).click();
  await expect(editor(page, 'Rules')).toContainText('password: hunter2');
  expect(
    links.join() + (await page.evaluate(() => JSON.stringify([localStorage, sessionStorage]))),
  ).not.toContain('hunter2');
});

test("a pasted configuration brings its own targets in place of the example's", async ({ page }) => {
  await page.goto('/#/relabel');
  await paste(page, 'Rules', 'scrape_configs:\n- job_name: node\n  static_configs: [{targets: [db:9100]}]');
  await expect(outcome(page)).toContainText('instance="db:9100" job="node"');
  await page.getByRole('button', { name: 'Edit a copy' }).click();
  await expect(editor(page, 'Target labels')).toHaveText('__address__="db:9100"');
});

test('labels stay text', async ({ page }) => {
  const labels = Object.fromEntries([
    ['__proto__', '<img src=x>'],
    ['constructor', 'a"\\\nb'],
  ]);
  await open(page, '- {action: labelmap, regex: __(.+)__, replacement: <b>$1}', labels);
  await expect(outcome(page)).toContainText(
    '"<b>proto"="<img src=x>" __proto__="<img src=x>" constructor="a\\"\\\\\\nb"',
  );
});

test('a broken link says what is wrong', async ({ page }) => {
  await page.goto('/#/relabel?config=-+action:+drop&labels=%7B%22a%22:%22b');
  await expect(outcome(page)).toContainText('The labels cannot be read');
  await paste(page, 'Target labels', 'a: b');
  await expect(outcome(page)).toContainText('Dropped by rule 1');
});

test('bulk rows open their steps: shards, metrics and collisions', async ({ page }) => {
  await page.goto('/#/relabel');
  await chooseExample(page, 'Sharding');
  await page.getByRole('tab', { name: 'All targets' }).click();
  await page.getByRole('button', { name: /^Shard 1 / }).click();
  await expect(outcome(page)).toContainText('Dropped by rule 2');
  await page.getByRole('button', { name: 'Next target' }).click();
  await expect(page.getByRole('group', { name: 'Chosen target' })).toContainText(/2 of \d+ in shard 1/);
  await expect(outcome(page)).toContainText('__tmp_shard is "1"');

  await chooseExample(page, 'Dropping');
  await page.getByRole('tab', { name: 'All series' }).click();
  await expect(page.getByText('14 series 7 stored 6 sent 6 dropped 2 lost to collisions')).toBeVisible();
  await expect(row(page, 'Metrics', 'request_seconds_bucket').getByRole('cell')).toHaveText([
    /./,
    '5',
    '3',
    '3',
  ]);
  await page.getByText('Collisions (1)').click();
  await expect(row(page, 'Collisions', 'requests_total')).toContainText('rule 3');
  await row(page, 'Collisions', 'requests_total').click();
  await expect(outcome(page)).toContainText('cluster="eu-1"');
  await expect(page.getByRole('group', { name: 'Chosen series' })).toContainText('1 of 3 that collide');
});

test('a crashed worker leads to a message and a way on', async ({ page, expectedErrors }) => {
  expectedErrors.push(/out of luck/);
  const started = page.waitForEvent(
    'worker',
    async (worker) => (await worker.evaluate(() => self.name)) === 'relabel',
  );
  await page.goto('/#/relabel');
  await page.getByRole('tab', { name: 'All targets' }).click();
  await expect(page.getByText('4 targets 2 kept 2 dropped')).toBeVisible();
  await (
    await started
  ).evaluate(() => {
    self.postMessage = () => reportError(new Error('out of luck'));
  });
  await page.getByRole('switch', { name: 'Apply rule 2' }).press('Space');
  await expect(page.getByRole('alert').filter({ hasText: 'out of luck' })).toBeVisible();
  await page.getByRole('button', { name: 'Try again' }).click();
  await expect(page.getByText('4 targets 3 kept 1 dropped')).toBeVisible();
});

test('a scrape that is opened on the page is run there', async ({ page }) => {
  test.skip(!!missing('expositions'));
  await page.goto('/#/relabel');
  await expect(outcome(page)).toContainText('kubernetes-pods');
  await page.locator('input[type=file]').setInputFiles(sharedData('expositions', 'node-exporter.prom'));
  await expect(row(page, 'Metrics', 'node_cpu_seconds_total').getByRole('cell')).toHaveText([
    /./,
    '64',
    '64',
  ]);
  await paste(page, 'Rules', '- {action: labeldrop, regex: mode}');
  // Eight modes on each of eight processors.
  await expect(row(page, 'Metrics', 'node_cpu_seconds_total').getByRole('cell')).toHaveText([/./, '64', '8']);

  await page.getByRole('tab', { name: 'All targets' }).click();
  await page.getByRole('button', { name: 'Run them on targets' }).click();
  await expect(page.getByRole('combobox', { name: 'Run the rules as' })).toHaveValue('target');
});

test('a saved targets reply can be run', async ({ page }) => {
  test.skip(!!missing('api'));
  await open(
    page,
    'job_name: node\nrelabel_configs: [{action: drop, source_labels: [__address__], regex: .*9100}]',
  );
  const chooser = page.waitForEvent('filechooser');
  await page.getByRole('button', { name: 'Open a saved targets reply' }).click();
  await (await chooser).setFiles(sharedData('api', 'targets.docs-excerpt.json'));
  await expect(row(page, 'Targets', '127.0.0.1:9100')).toContainText('Dropped by rule 1');
  await expect(page.getByText('1 target belongs to none of these jobs.')).toBeVisible();

  await paste(page, 'Rules', '[{job_name: node, relabel_configs: [{action: drop}]}, {job_name: prometheus}]');
  await page.getByRole('searchbox', { name: 'Filter targets' }).fill('address__=127.0.0.1:9090');
  await page.getByRole('button', { name: 'prometheus (1)' }).click();
  await expect(row(page, 'Targets', '127.0.0.1:9090')).toContainText('job="prometheus"');
});

test('two clicks find why a real server dropped a target', async ({ page }) => {
  test.skip(!!missing('prometheus'));
  const prometheus = await startPrometheus({
    flags: ['--scrape.discovery-reload-interval=200ms'],
    config: (address) => ({
      scrape_configs: [
        { job_name: 'self', static_configs: [{ targets: [address] }] },
        {
          job_name: 'shop',
          basic_auth: { username: 'someone', password: 'hunter2' },
          static_configs: ['prod', 'staging'].map((env) => ({
            targets: [address],
            labels: { env, team: 'a', job: 'renamed' },
          })),
          relabel_configs: [
            { target_label: 'team', replacement: '' },
            { action: 'keep', source_labels: ['env'], regex: 'prod' },
          ],
        },
      ],
    }),
  });
  try {
    await waitFor('the targets', async () => {
      const { data } = await (await fetch(`${prometheus.url}/api/v1/targets`)).json();
      return data.activeTargets.length === 2 && data.droppedTargets.length === 1;
    });
    await page.goto('/#/relabel');
    await connectTo(page, prometheus.url);
    await page.getByRole('button', { name: 'Load targets and rules from server' }).press('Enter');
    await expect(page.getByRole('button', { name: 'Load again' })).toBeFocused();
    await row(page, 'Targets', 'Dropped by rule 2 on "staging"').click();
    await expect(outcome(page)).toContainText('env is "staging", which the regex does not match');
    await expect(outcome(page)).toContainText('The server drops it too.');

    await page.getByRole('button', { name: 'Previous target' }).click();
    await expect(outcome(page)).toContainText('The server gives it the same labels.');
    await expect.poll(() => linked(page, 'job')).toBe('shop');
    expect(page.url()).not.toMatch(/basic_auth|someone/);

    await page.getByRole('combobox', { name: 'Job' }).click();
    await page.getByRole('option', { name: 'self 1 active, 0 dropped' }).click();
    await expect(outcome(page)).toContainText(`instance="${prometheus.address}" job="self"`);
  } finally {
    await prometheus.stop();
  }
});

test('a server’s series are listed afresh once the clock has moved', async ({ page }) => {
  test.skip(!!missing('prometheus'));
  const prometheus = await startPrometheus();
  try {
    await page.goto('/#/relabel');
    await connectTo(page, prometheus.url);
    const listed = () =>
      page.waitForRequest(/api\/v1\/series/).then((request) => {
        const params = new URLSearchParams(request.postData() ?? new URL(request.url()).search);
        return Date.parse(params.get('end'));
      });
    const first = listed();
    await page.getByRole('radiogroup', { name: 'Where the series come from' }).getByText('127.0.0.1').click();
    const end = await first;

    await page.clock.setFixedTime(Date.now() + 600_000);
    await page.getByRole('link', { name: 'Query' }).click();
    await expect(editor(page, 'Query')).toBeVisible();
    const second = listed();
    await page.goBack();
    expect((await second) - end).toBeGreaterThanOrEqual(600_000);
  } finally {
    await prometheus.stop();
  }
});

test('files opened on the page load as rules, targets or metrics by their content', async ({ page }) => {
  const pick = (...texts) =>
    page.getByLabel('Open files', { exact: true }).setInputFiles(
      texts.map((text, i) => ({
        name: `file-${i + 1}`,
        mimeType: 'text/plain',
        buffer: Buffer.from(`\uFEFF${text.replaceAll('\n', '\r\n')}`, 'utf16le'),
      })),
    );
  const config = `scrape_configs:
  - job_name: db
    static_configs: [{targets: ['db-1:9187']}]
    relabel_configs: [{source_labels: [env], regex: test, action: drop}]
`;
  await page.goto('/#/relabel');
  await expect(outcome(page)).toContainText('kubernetes-pods');
  await pick(config, '- action: labeldrop\n');
  await expect(outcome(page)).toContainText('http://db-1:9187/metrics');
  await expect(page.getByText('Opened file-1, but not file-2.')).toBeVisible();
  await expect(page.getByRole('button', { name: 'File reports and options' })).toBeHidden();

  const dropped = { discoveredLabels: { __address__: 'db-2:9187', job: 'db', env: 'test' } };
  await pick(JSON.stringify({ status: 'success', data: { droppedTargets: [dropped] } }), 'up 1\n');
  await expect(row(page, 'Targets', 'db-2')).toContainText('Dropped by rule 1');
  await expect(page.getByText('Opened file-2: 1 series')).toBeVisible();

  await pick('metricRelabelings: [{action: labeldrop, regex: a}]\n');
  await expect(page.getByText("The operator's own rules are not run here")).toBeVisible();
});

test('on a narrow page the verdict stays in sight of the rules, and leads to the outcome', async ({
  page,
}) => {
  await page.setViewportSize({ width: 390, height: 600 });
  await page.goto('/#/relabel');
  await expect(page.getByRole('button', { name: 'Kept' })).toBeInViewport();
  await paste(page, 'Rules', '- action: drop');
  await expectAccessible(page);
  await page.getByRole('button', { name: 'Dropped by rule 1' }).click();
  await expect(outcome(page)).toBeInViewport();
});
