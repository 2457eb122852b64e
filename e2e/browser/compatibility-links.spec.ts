// Links and exports that people have kept. They are written out here as released, and must go on meaning the same.
import { readFileSync } from 'node:fs';
import { startGateway } from '../compatibility/gateway';
import { NOON, writeInputs } from '../compatibility/inputs';
import { expectResult, follow } from '../compatibility/page';
import { readFixture, RELEASES } from '../compatibility/profile';
import { afterEachPage, test as base, expect } from '../support/browser';
import { startPromscope } from '../support/command';
import { stoppedAfter } from '../support/per-test';
import { downloaded, editorOf, expectTable } from '../support/query-page';

const test = base.extend({
  inputs: [
    async ({ browserName: _ }, provide) => {
      const inputs = writeInputs();
      await provide(inputs);
      inputs.remove();
    },
    { scope: 'worker' },
  ],
  appUrl: [
    async ({ inputs }, provide) => {
      const app = await startPromscope([inputs.path('shop.om')]);
      await provide(app.url);
      await app.stop();
    },
    { scope: 'worker' },
  ],
});

// The times in a link are in UTC wherever it is opened.
test.use({ timezoneId: 'Asia/Tokyo' });

const started = stoppedAfter(afterEachPage);

const region = (page, name) => page.getByRole('region', { name, exact: true });
const field = (page, name) => page.getByRole('textbox', { name, exact: true });
const select = (page, name) => page.getByRole('combobox', { name, exact: true });
const expectTab = (scope, name) => expect(scope.getByRole('tab', { selected: true })).toHaveText(name);
const expectChosen = (page, name) => expect(page.getByRole('radio', { name, exact: true })).toBeChecked();

/** Long fractions are cut to 12 digits, past which `rate` rounds. */
function expectCsv(page, lines: string[]) {
  const rounded = (csv: string) => csv.replace(/\d+\.\d{12,}/g, (long) => `${+Number(long).toPrecision(12)}`);
  return expect
    .poll(async () => rounded(await downloaded(page, 'Download CSV')).split('\n'))
    .toEqual([...lines, '']);
}

async function download(page, button: string) {
  const [file] = await Promise.all([
    page.waitForEvent('download'),
    page.getByRole('button', { name: button }).click(),
  ]);
  return file;
}

async function inMenu(page, name: string, check) {
  await page.getByRole('button', { name }).click();
  await check(page.getByRole('dialog'));
  await page.keyboard.press('Escape');
  await expect(page.getByRole('dialog')).toBeHidden();
}

test.describe('Query', () => {
  test("Prometheus's own links, on each of its paths", async ({ page }) => {
    const paths = ['/graph', '/graph/', '/graph/index.html', '/query', '/', '/#/graph', '/#/'];
    for (const [i, path] of paths.entries()) {
      await page.goto(
        `${path}?g0.expr=sum(http_connections)&g0.tab=1&g0.show_tree=0&g0.moment_input=2024-05-01%2011%3A5${i}%3A00`,
      );
      await expectTable(page, [['{}', 100 + i]]);
      await expect(page.getByRole('treeitem')).toHaveCount(2);
    }
  });

  test('several panels, each with its tab', async ({ page }) => {
    await page.goto(
      '/#/query?g1.expr=http_connections&g1.tab=0&g0.expr=sum(http_connections)&g0.tab=table&g0.end_input=2024-05-01+11:53:00' +
        '&g2.expr=sum(http_connections)&g2.tab=explain&g3.expr=wait_seconds_bucket&g3.tab=graph&g3.display_mode=heatmap',
    );
    for (const [i, tab] of ['Table', 'Graph', 'Explain', 'Heatmap'].entries())
      await expectTab(region(page, `Query panel ${i + 1}`), tab);
    await expectTable(region(page, 'Query panel 1'), [['{}', 103]]);
  });

  test('range, end and step', async ({ page }) => {
    const link =
      '#/query?g0.expr=sum(http_connections)&g0.tab=graph&g0.range_input=4m&g0.end_input=2024-05-01+11:58:00';
    await page.goto(`/${link}`);
    for (const [step, minutes] of [
      ['g0.res_type=custom&g0.res_step=120', [4, 6, 8]],
      ['g0.step_input=240', [4, 8]],
      ['g0.res_type=auto&g0.res_step=120', [4, 5, 6, 7, 8]],
    ]) {
      await follow(page, `${link}&${step}`);
      const values = minutes.map((i) => [NOON - 600 + 60 * i, String(100 + i)]);
      await expectResult(page, (result) => expect(result).toEqual([{ metric: {}, values }]));
    }
  });

  test("the graph's settings", async ({ page }) => {
    const link = '#/query?g0.expr=http_requests_total&g0.tab=graph';
    await page.goto(`/${link}&g0.stacked=1&g0.show_exemplars=1&g0.y_axis_min=-50`);
    await expectChosen(page, 'Stacked');
    await inMenu(page, 'Graph options', async (menu) => {
      await expect(menu.getByRole('checkbox', { name: 'exemplars' })).toBeChecked();
      await expect(menu.getByRole('checkbox', { name: '-50' })).toBeChecked();
    });
    const series = (labels) => `&g0.series=${encodeURIComponent(`http_requests_total{${labels}}`)}`;
    await follow(
      page,
      `${link}&g0.display_mode=lines${series('code="200", job="web"')}${series('code="500", job="api"')}`,
    );
    await expectChosen(page, 'Lines');
    const legend = page.getByRole('listbox', { name: 'Legend' });
    await expect(legend.getByRole('option', { selected: true })).toHaveText([/web/, /500/]);
    await follow(page, `${link}&g0.display_mode=stacked`);
    await expectChosen(page, 'Stacked');

    // A series for each second of four minutes is more than are drawn unasked.
    const many =
      '#/query?g0.tab=graph&g0.range_input=4m&g0.res_step=1&g0.expr=count_values("t", vector(time()))';
    await follow(page, many);
    await expect(page.getByRole('img', { name: /graph of 200 series/i })).toBeVisible();
    await follow(page, `${many}&g0.show_all=1`);
    await expect(page.getByRole('img', { name: /graph of 241 series/i })).toBeVisible();
  });

  test("the tree's and the table's settings, and variables", async ({ page }) => {
    const row = (code, job, value) => ['http_requests_total', code, job, value];
    const [api, errors, web] = [row('200', 'api', 600), row('500', 'api', 300), row('200', 'web', 1200)];
    const link = '#/query?g0.expr=sum(http_connections)/sum(http_requests_total)&g0.tab=table&g0.node=1.0';
    await page.goto(`/${link}&g0.collapsed=0&g0.sort=-value`);
    await expectTable(page, [web, api, errors]);
    await expect(page.getByRole('treeitem')).toHaveCount(4);
    await expect(page.getByRole('treeitem', { selected: true })).toContainText('http_requests_total');
    await follow(page, `${link}&g0.exact=1`);
    await expect(page.getByRole('cell', { name: '1200', exact: true })).toBeVisible();
    for (const [settings, rows] of [
      ['g0.sort=value', [errors, api, web]],
      ['g0.sort=-series', [errors, web, api]],
      ['g0.sort=label:job', [api, errors, web]],
      ['g0.filter=job%3Dapi+-code%3D200', [errors]],
    ]) {
      await follow(page, `${link}&${settings}`);
      await expectTable(page, rows);
    }
    for (const [variables, total] of [
      ['g0.var-job=api&g0.var-code=200', 600],
      ['g0.var-job=api&g0.var-job=web&g0.var-code=200', 1800],
      ['g0.var-job=api&g0.var-code=$__all', 900],
    ]) {
      await follow(
        page,
        `#/query?g0.expr=sum(http_requests_total{job=~"$job",code="$code"})&g0.tab=table&g0.hide_tree=1&${variables}`,
      );
      await expectTable(page, [['{}', total]]);
      await expect(page.getByRole('tree')).toBeHidden();
    }
  });

  test('CSV and JSON downloads', async ({ page, inputs }) => {
    await page.goto('/#/query?g0.expr=http_requests_total&g0.tab=table&g0.filter=api');
    await expectCsv(page, [
      '__name__,code,job,time,value',
      'http_requests_total,200,api,2024-05-01T12:00:00Z,600',
      'http_requests_total,500,api,2024-05-01T12:00:00Z,300',
    ]);
    await follow(
      page,
      '#/query?g0.tab=graph&g0.range_input=1m&g0.res_step=60&g0.expr=label_replace(sum(http_connections),"value","=a,b","","")',
    );
    await expectCsv(page, [
      'value (label),time,value',
      `"'=a,b",2024-05-01T11:59:00Z,109`,
      `"'=a,b",2024-05-01T12:00:00Z,110`,
    ]);
    await follow(page, '#/query?g0.expr=sum by (job) (http_connections)&g0.tab=table');
    await expectTable(page, [['api', 110]]);
    expect(JSON.parse(await downloaded(page, 'Download JSON'))).toEqual({
      status: 'success',
      data: { resultType: 'vector', result: [{ metric: { job: 'api' }, value: [NOON, '110'] }] },
    });
    await follow(page, '#/query?g0.expr=parcels&g0.tab=table');
    await page.locator('input[type=file]').setInputFiles(inputs.path('native.txt'));
    await expectCsv(page, [
      '__name__,time,value,count,sum,buckets',
      'parcels,2024-05-01T12:00:00Z,,3,7,"(1,2]:1 (2,4]:2"',
    ]);
  });

  test('a server that is new to the browser, with auto-refresh', async ({ page, appUrl }) => {
    const server = await started(startGateway(appUrl));
    await page.goto(
      `/#/query?server=${server.url}&g0.expr=sum(http_connections @ ${NOON})&g0.tab=table&g0.refresh=30s`,
    );
    await expect(page.getByLabel('Address')).toHaveValue(server.url);
    expect(server.requests).toEqual([]);
    await page.getByRole('button', { name: 'Connect', exact: true }).click();
    await expect(select(page, 'Auto-refresh').locator(':checked')).toHaveText('30s');
    await expect
      .poll(() => server.requests.map(({ params }) => params.get('query')))
      .toContain(`sum(http_connections @ ${NOON})`);
    await expectTable(page, [['{}', 110]]);
  });

  test('a pasted Prometheus link', async ({ page }) => {
    await page.goto('/#/query?g0.expr=1');
    await editorOf(page).press('ControlOrMeta+a');
    await editorOf(page).evaluate((editor) => {
      const clipboardData = new DataTransfer();
      clipboardData.setData(
        'text/plain',
        'http://prometheus.example/graph?g0.expr=sum%28http_connections%29&g0.tab=1',
      );
      editor.dispatchEvent(new ClipboardEvent('paste', { clipboardData, bubbles: true, cancelable: true }));
    });
    await expectTable(page, [['{}', 110]]);
  });
});

test.describe('Histograms', () => {
  const WAITS = '#/histograms?metric=wait_seconds';
  const heatmaps = (page) => page.getByRole('img', { name: /^Heatmap/ });
  const total = (page) => region(page, 'Distribution').getByRole('definition').first();
  const cells = (x, counts) =>
    ['-Inf,0.1', '0.1,1', '1,+Inf'].flatMap((bounds, i) => (counts[i] ? `${x},${bounds},${counts[i]}` : []));

  test('the gallery', async ({ page }) => {
    await page.goto('/#/histograms?search=queue');
    await expect(heatmaps(page)).toHaveCount(1);
    await expect(heatmaps(page)).toHaveAccessibleName(/wait_seconds/);
  });

  test('the gallery of a forwarded server, with every metric tested', async ({ page, inputs }) => {
    const server = await started(startPromscope([inputs.path('shop.om'), inputs.path('native.txt')]));
    const forwarder = await started(
      startPromscope(['--prometheus', `${server.url}/other`, '--prometheus', server.url]),
    );
    // No metadata says that `parcels` is a histogram, and nor does its name.
    const link = `#/histograms?server=${server.url}&range_input=10m&end_input=2024-05-01+12:00:00`;
    await page.goto(`${forwarder.url}/${link}`);
    const listed = page.getByRole('list', { name: 'Histograms' }).getByRole('link');
    await expect(listed).toHaveText(['size_bytes', 'wait_seconds']);
    await follow(page, `${link}&thorough=1`);
    await expect(listed).toHaveText(['parcels', 'size_bytes', 'wait_seconds']);
  });

  test('which data is drawn, and its CSV', async ({ page }) => {
    const time = 'range_input=2m&end_input=2024-05-01+11:58:00';
    const at = (minute) => `2024-05-01T11:${minute}:00Z`;
    const [api, web] = ['api', 'web'].map((job) => `"wait_seconds_bucket{job=""${job}""}"`);
    await page.goto(`/${WAITS}`);
    for (const [link, ...rows] of [
      [`${WAITS}&${time}&filter.job=api`, cells(at(57), [6, 18, 6]), cells(at(58), [6, 18, 6])],
      [
        `${WAITS}_bucket&${time}&filter.job=api&filter.job=web`,
        cells(at(57), [60, 24, 6]),
        cells(at(58), [60, 24, 6]),
      ],
      [`${WAITS}&${time}&across=series&order=labels`, cells(api, [12, 36, 12]), cells(web, [108, 12])],
      [
        `${WAITS}&${time}&across=series&order=median&lifetime=1`,
        cells(web, [432, 48]),
        cells(api, [48, 144, 48]),
      ],
      [`${WAITS}&${time}&across=series&order=labels&columns=1_2`, cells(web, [108, 12])],
      [`${WAITS}&${time}&filter.job=web&gauge=1&res_step=120`, cells(at(58), [432, 48])],
      [`${WAITS}&${time}&filter.job=web&gauge=0&res_step=120&window=3m`, cells(at(58), [0.9, 0.1])],
    ]) {
      await follow(page, link);
      await expectCsv(page, ['x,lower,upper,count', ...rows.flat()]);
    }
    await inMenu(page, 'Display options', (menu) => expect(field(menu, /window/i)).toHaveValue('3m'));
    expect((await download(page, 'Download CSV')).suggestedFilename()).toMatch(/-per-second\.csv$/);
    expect(readFileSync(await (await download(page, 'Download PNG')).path(), 'latin1')).toMatch(/^\x89PNG/);
    await follow(page, `${WAITS}&across=series&order=count`);
    await inMenu(page, 'Display options', (menu) => expectChosen(menu, 'By count'));
  });

  for (const [name, link, prefix] of [
    ['the page', WAITS, ''],
    [
      'the Heatmap tab',
      '#/query?g0.expr=increase(wait_seconds_bucket[2m])&g0.tab=heatmap&g0.range_input=6m&g0.res_step=60',
      'g0.heatmap.',
    ],
  ]) {
    test(`how it is drawn, on ${name}`, async ({ page }) => {
      const withSettings = (settings: string) => `${link}&${settings}`.replace(/&(?!g0\.)/g, `&${prefix}`);
      await page.goto(`/${link}`);
      for (const [axis, color, scale, on] of [
        ['log', 'Density', 'Log', 1],
        ['linear', 'Count', 'Linear', 0],
      ]) {
        const colors = `color=${color}&color_scale=${scale}`.toLowerCase();
        const exemplars = prefix ? 'g0.show_exemplars' : 'exemplars';
        await follow(page, withSettings(`axis=${axis}&${colors}&normalize=${on}&${exemplars}=${on}`));
        await expect(select(page, 'Axis')).toHaveValue(axis);
        await inMenu(page, 'Display options', async (menu) => {
          await expectChosen(menu, color);
          await expectChosen(menu, scale);
          await expect(menu.getByRole('checkbox', { name: /^Normali/ })).toBeChecked({ checked: !!on });
          await expect(menu.getByRole('checkbox', { name: 'exemplars' })).toBeChecked({ checked: !!on });
        });
      }
      await follow(
        page,
        withSettings('axis=symlog&quantiles=0.25+0.999&split=job&panel=web&threshold=0.1&objective=0.95'),
      );
      await expect(select(page, 'Axis')).toHaveValue('symlog');
      await expect(field(page, 'Quantiles')).toHaveValue('p25 p99.9');
      await expect(heatmaps(page)).toHaveCount(2);
      // Of web's waits 90% are within the threshold, which spends a budget of 5% twice over.
      await expect(page.getByRole('region', { name: /^Threshold/ }).getByRole('definition')).toContainText([
        '90%',
        '-100%',
        '2×',
      ]);
      await follow(page, withSettings(`axis=rows&split=job&panel=api&at=${NOON - 120}`));
      await expect(select(page, 'Axis')).toHaveValue('rows');
      await expect(region(page, 'Distribution')).toContainText('20:58:00');
      await expect(total(page)).toHaveText(prefix ? '60' : '30');

      await follow(page, withSettings(`a=${NOON - 300}_${NOON - 180}&b=${NOON - 180}_${NOON}`));
      await expect(page.locator('main')).toContainText(/A.*20:55:00 – 20:57:00.*B.*20:57:00 – 21:00:00/);

      // The middle row holds 24 of each 90 waits, and the lowest, zoomed to here, 60.
      await follow(page, withSettings('axis=rows&values=-Inf_0.1'));
      await expect(async () => {
        await heatmaps(page).hover({ force: true });
        await expect(page.getByRole('tooltip')).toContainText('66.7%', { timeout: 500 });
      }).toPass({ timeout: 20_000 });
    });
  }
});

test("the command's flags for reading files reach the page", async ({ page, inputs }) => {
  const files = ['cart.json', 'delay.prom.gz'].map(inputs.path);
  const flags = ['--convert-classic', '--keep-otlp-names', '--promote', 'host.name', '--promote-scope'];
  const { url } = await started(startPromscope([...files, ...flags]));
  const query = 'sum(histogram_count(delay)) * sum({"cart.age", "host.name"="h1", otel_scope_name="meter"})';
  await page.goto(`${url}/#/query?g0.tab=table&g0.expr=${query}`);
  await expectTable(page, [['{}', 5 * 7]]);
});

test('Metrics', async ({ page }) => {
  const names = (list) => page.getByRole('listbox', { name: list, exact: true }).locator('code');
  await page.goto('/#/metrics');
  for (const [settings, listed] of [
    ['search=queue', ['wait_seconds']],
    ['type=histogram', ['size_bytes', 'wait_seconds']],
    ['prefix=http_', [/connections$/, /requests_total$/]],
    ['sort=series', ['wait_seconds', 'http_requests_total', 'size_bytes', 'http_connections']],
    ['group=prefix', [/^http_\W*$/, 'size_bytes', 'wait_seconds']],
  ]) {
    await follow(page, `#/metrics?${settings}`);
    await expect(names('metrics')).toHaveText(listed);
  }
  await follow(page, '#/metrics?metric=wait_seconds_count');
  await expect(page.getByRole('heading', { level: 2 })).toHaveText('wait_seconds');
  await follow(
    page,
    '#/metrics?metric=http_requests_total&label=code&match=job%3D%22api%22%2Ccode%3D~%225..%22',
  );
  await expect(names('values of code')).toHaveText(['500']);
  await follow(page, '#/metrics?label=le');
  await expect(names('metrics with it')).toHaveText([/^wait_seconds/, /^size_bytes/]);
});

test.describe('Relabel', () => {
  const outcome = (page) => region(page, 'Outcome');

  /** In a new document: the page rewrites its link a moment after it opens, and could overwrite the next one. */
  async function open(page, link: string) {
    await page.goto('about:blank');
    await page.goto(`/${link}`);
  }

  test('a link written by hand', async ({ page }) => {
    const config = encodeURIComponent('- {source_labels: [a], target_label: b}');
    await open(page, `#/relabel?config=${config}&labels={"__address__":"h:1","a":"target"}`);
    await expect(outcome(page)).toContainText('a="target" b="target" instance="h:1"');
    await open(page, `#/relabel?config=${config}&labels={"__name__":"m","a":"series"}&stage=metric`);
    await expect(outcome(page)).toContainText('a="series" b="series"');
    await expect(select(page, 'Run the rules as')).toHaveValue('metric');
  });

  for (const release of RELEASES) {
    test(`links made by ${release}`, async ({ page }) => {
      const { links } = readFixture(release, 'relabel');
      await open(page, links.first);
      await expect(outcome(page)).toContainText(
        'instance="a:1" job="shop" n="1" region="eu" tier="gold" via="one" zone="x"',
      );
      await open(page, links.chosen);
      await expect(outcome(page)).toContainText(
        'instance="b:2" job="shop" n="2" region="eu" tier="gold" via="two" zone="y"',
      );
      await open(page, links.detached);
      await expect(outcome(page)).toContainText('n="2" region="eu" tier="gold" via="two"');
      await expect(outcome(page)).not.toContainText('via="two" zone="y"');
      for (const view of ['targets', 'series']) {
        await open(page, links[view]);
        await expectTab(page, new RegExp(view));
      }
      await open(page, links.list);
      await expect(select(page, 'Run the rules as')).toHaveValue('write');
      await expect(outcome(page)).toContainText('via="list"');
    });
  }
});
