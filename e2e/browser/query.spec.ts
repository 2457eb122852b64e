import { expect, expectAccessible, test } from '../support/browser';
import {
  downloaded,
  editorOf,
  expectCounts,
  expectTable,
  linkParams,
  queryLink,
  tableRows,
} from '../support/query-page';

const START = 1_700_000_000;
const END = START + 600;
const ODD = '=1+1 "<b>x</b>" \\ $job';

/** Ten minutes at 15 s. `valueAt(i)` may leave a sample out. */
function samples(series, valueAt, exemplarAt = () => '') {
  return Array.from({ length: 41 }, (_, i) => [valueAt(i), START + 15 * i, exemplarAt(i)])
    .filter(([value]) => value !== undefined)
    .map((parts) => `${series} ${parts.join(' ').trim()}`);
}

const FILE = [
  '# TYPE hits counter',
  ...samples(
    'hits_total{job="api",pod="a"}',
    (i) => 15 * i,
    (i) => (i === 30 ? `# {trace_id="abc123"} 4 ${START + 450}` : ''),
  ),
  ...samples('hits_total{job="api",pod="b"}', (i) => 30 * i),
  ...samples('hits_total{job="db",pod="c"}', (i) => 75 * i),
  '# TYPE owner gauge',
  ...samples('owner{job="api",team="web"}', () => 1),
  ...samples('owner{job="db",team="data"}', () => 1),
  '# TYPE level gauge',
  ...samples('level{tank="x"}', (i) => (i > 10 && i < 30 ? 'NaN' : 5)),
  '# TYPE odd gauge',
  `odd{__proto__=${JSON.stringify(ODD)},constructor="c"} 1.25 ${END}`,
  `odd{__proto__="plain",constructor="c"} 2 ${END}`,
  '# TYPE many gauge',
  ...Array.from({ length: 250 }, (_, i) => `many{id="${i}"} ${i} ${END}`),
  '# EOF\n',
].join('\n');

async function openFile(page, name, text) {
  await page
    .locator('input[type=file]')
    .setInputFiles({ name, mimeType: 'text/plain', buffer: Buffer.from(text) });
  await expect(page.getByText(`Opened ${name}`)).toBeVisible();
  await page.getByRole('button', { name: 'Dismiss' }).click();
}

async function openOnFile(page, expr, settings = {}) {
  await page.goto(queryLink(''));
  await openFile(page, 'known.om', FILE);
  await page.goto(queryLink(expr, settings));
}

const row = (page, index) => page.getByRole('treeitem').nth(index);
const select = (page, index) => row(page, index).locator('code').first().click();

test('the first visit shows a tree and a graph of the demo, both in view', async ({ page }) => {
  await page.goto('/');
  await expect(row(page, 0)).toHaveAccessibleName(/^histogram_quantile instant vector 3 series/);
  await expect(row(page, 0)).toContainText('drops le');
  await expect(page.getByRole('img', { name: /^Graph of 3 series, from \d+ ms to/ })).toBeInViewport({
    ratio: 1,
  });
  await expect(page.getByRole('treeitem').last()).toBeInViewport({ ratio: 1 });
  expect(await page.evaluate(() => document.documentElement.scrollHeight)).toBe(900);
  await expectAccessible(page);

  await select(page, 2);
  await expect(page.getByRole('tab')).toHaveText(['Heatmap', 'Table', 'Graph', 'Explain']);
  await page.getByRole('tab', { name: 'Heatmap' }).click();
  await expect(page.getByRole('img', { name: /^Heatmap/ }).first()).toBeVisible();
  await select(page, 0);
  await expect(page.getByRole('tab', { name: 'Graph' })).toHaveAttribute('aria-selected', 'true');

  await page.setViewportSize({ width: 390, height: 844 });
  await expect.poll(() => page.evaluate(() => document.documentElement.scrollWidth)).toBe(390);
});

test('the first visit leads on to other examples', async ({ page }) => {
  await page.goto('/');
  await page.getByRole('link', { name: 'Why is this empty?' }).click();
  await expect(row(page, 0)).toContainText(' 0 series');
  await expect(page.getByRole('region', { name: 'Findings' })).toContainText('mode');
  await page.goBack();
  await page.getByRole('link', { name: /as a heatmap/ }).click();
  await expect(page.getByRole('img', { name: /^Heatmap/ }).first()).toBeVisible();
});

test('each node has its count, labels and result, at the chosen time', async ({ page }) => {
  await openOnFile(page, 'sum by (job) (rate(hits_total[1m])) * on (job) group_left (team) owner');
  await expectCounts(page, [2, 2, 3, 3, 2]);
  await expectTable(page, [
    ['api', 'web', 3],
    ['db', 'data', 5],
  ]);
  await expect(row(page, 0).getByRole('button', { name: 'adds team: 2 values' })).toBeVisible();
  await expect(row(page, 1)).toContainText(/job 2 drops pod/);
  await expect(row(page, 2)).toContainText(/ <?\d+(\.\d+)? m?s job 2 pod 3 drops __name__/);
  await expect(row(page, 2).getByTitle('Values: 0.25 to 5')).toBeVisible();

  await select(page, 3);
  await expect(page.getByRole('button', { name: 'last 3 of 4 samples' })).toHaveCount(3);
  await page.getByLabel(/^Evaluation time/).fill(`${START + 150}`);
  await page.keyboard.press('Enter');
  await expect
    .poll(async () => (await tableRows(page)).map((cells) => cells.at(-1)))
    .toEqual([150, 300, 750]);
  await expectAccessible(page);

  await page.reload();
  await expect(row(page, 3)).toHaveAttribute('aria-selected', 'true');
  await expect(editorOf(page).locator('mark')).toHaveText('hits_total[1m]');
  await row(page, 4).hover();
  await expect(editorOf(page).locator('mark')).toHaveText('owner');
  await editorOf(page).getByText('rate').hover();
  await expect(row(page, 2)).toHaveAttribute('data-pointed');
});

test('a subexpression inside a subquery is shown at the time when the subquery last evaluates it', async ({
  page,
}) => {
  await openOnFile(page, 'sum(hits_total) - last_over_time(sum(hits_total)[2m:1m] offset 5m)', {
    node: '1.0.0',
  });
  // The window ends at START + 300, and the last whole minute in it is 20 s earlier. Its sample is of START + 270.
  await expectTable(page, [['{}', 8 * 270]]);
  await expect(row(page, 5)).toContainText('at 2023-11-14 22:18:00');
  await expect(page.getByRole('region', { name: 'Result' })).toContainText('the last of the 2 steps');
  await page.getByRole('tab', { name: 'Graph' }).click();
  await expect(page.getByRole('img', { name: 'Graph of 1 series, from 0 to 2.4k' })).toBeVisible();
  await page.getByRole('tab', { name: 'Table' }).click();
  await select(page, 1);
  await expectTable(page, [['{}', 8 * 600]]);
  await select(page, 0);
  await expectTable(page, [['{}', 8 * 330]]);
});

test('the tree follows typing, survives errors, and Back returns to the last query', async ({ page }) => {
  await openOnFile(page, 'owner');
  await expectCounts(page, [2]);
  await editorOf(page).fill('count(hits_total)');
  await expectTable(page, [['{}', 3]]);
  await editorOf(page).fill('count(hits_total) +');
  await expect(page.getByText('the one before it is still shown')).toBeVisible();
  await expectCounts(page, [1, 3]);
  await editorOf(page).fill('count(hits_total) + rate(owner)');
  await expect(row(page, 3)).toContainText(/invalid.*range vector/);
  await expectCounts(page, [undefined, 1, 3, undefined, 2]);
  await expect(page.getByText('This query cannot be run')).toBeVisible();

  await page.goBack();
  await expect(editorOf(page)).toHaveText('owner');
  await expectCounts(page, [2]);
  await page.goForward();
  await expect(editorOf(page)).toHaveText('count(hits_total) + rate(owner)');
});

test('the tree and its edits work by keyboard, and each edit can be undone', async ({ page }) => {
  const source = 'sum(hits_total{job=~"$job"}) # all';
  await openOnFile(page, source, { 'var-job': 'api' });
  await expectTable(page, [['{}', 1800]]);
  await page.getByLabel('$job').first().fill('db');
  await page.keyboard.press('Enter');
  await expectTable(page, [['{}', 3000]]);
  expect(linkParams(page)['g0.var-job']).toBe('db');
  await page.goBack();
  await expectTable(page, [['{}', 1800]]);
  const press = async (...keys) => {
    for (const key of keys) await page.keyboard.press(key);
  };
  await row(page, 0).focus();
  await press('ArrowLeft');
  await expectCounts(page, [1]);
  await press('ArrowRight', 'ArrowRight', 'e');
  await page.getByRole('textbox', { name: 'Find a function' }).pressSequentially('rate');
  await press('Enter');
  await expect(editorOf(page)).toHaveText('sum(rate(hits_total{job=~"$job"}[5m])) # all');
  await expect(row(page, 1)).toBeFocused();

  await press('Home', 'Enter', 'e');
  await page
    .getByRole('group', { name: 'Grouping labels' })
    .getByRole('button', { name: 'pod' })
    .press('Space');
  await expectTable(page, [
    ['a', 1],
    ['b', 2],
  ]);
  await expectAccessible(page);
  await press('Escape', 'Tab', 'Enter');
  await expect(page.getByRole('button', { name: 'Add pod="a"' })).toBeFocused();
  await press('Tab', 'Enter');
  await expect(editorOf(page)).toHaveText('sum by (pod) (rate(hits_total{job=~"$job", pod!="a"}[5m])) # all');
  await expectTable(page, [['b', 2]]);

  await press('e');
  await page.getByRole('button', { name: 'Unwrap' }).press('Enter');
  await expectTable(page, [['api', 'b', 2]]);
  await page.getByRole('button', { name: 'Undo' }).click();
  await row(page, 0).focus();
  await press('Control+z', 'Control+z', 'Control+z');
  await expect(editorOf(page)).toHaveText(source);
  await expect(page.getByRole('button', { name: 'Undo' })).toBeHidden();
});

test('matching labels can be changed until a join works', async ({ page }) => {
  await openOnFile(page, 'hits_total * owner');
  await expectCounts(page, [0, 3, 2]);
  await row(page, 0).getByRole('button', { name: 'Edit' }).click();
  const dialog = page.getByRole('dialog');
  await dialog.getByRole('button', { name: 'on', exact: true }).click();
  await dialog.getByRole('button', { name: 'job' }).click();
  await dialog.getByRole('button', { name: 'group_left' }).click();
  await dialog.getByRole('group', { name: 'Labels to copy' }).getByRole('button', { name: 'team' }).click();
  await expect(editorOf(page)).toHaveText('hits_total * on (job) group_left (team) owner');
  await page.goBack();
  await expect(dialog).toBeHidden();
  await page.goForward();
  await expectTable(page, [
    ['api', 'a', 'web', 600],
    ['api', 'b', 'web', 1200],
    ['db', 'c', 'data', 3000],
  ]);
});

test('the table sorts, filters and exports, and odd labels stay text', async ({ page }) => {
  await openOnFile(page, 'odd');
  await page.getByRole('button', { name: 'Value', exact: true }).click();
  await expectTable(page, [
    ['odd', 'plain', 'c', 2],
    ['odd', ODD, 'c', 1.25],
  ]);
  await page.getByRole('textbox', { name: 'Filter series' }).fill('-plain');
  expect(await downloaded(page, 'Download CSV')).toBe(
    `__name__,__proto__,constructor,time,value\nodd,"'${ODD.replaceAll('"', '""')}",c,2023-11-14T22:23:20Z,1.25\n`,
  );
  const [sample, ...others] = JSON.parse(await downloaded(page, 'Download JSON')).data.result;
  expect([Object.values(sample.metric), sample.value, others]).toEqual([
    ['odd', ODD, 'c'],
    [END, '1.25'],
    [],
  ]);

  await page.setViewportSize({ width: 450, height: 900 });
  await expect(page.getByText('In every row odd{constructor="c"}')).toBeVisible();
  await expectTable(page, [[ODD, 1.25]]);
  await page.setViewportSize({ width: 1440, height: 900 });

  await page.getByRole('button', { name: '__proto__: 2 values' }).click();
  await page.getByRole('button', { name: /^Add __proto__="=1/ }).click();
  await expectCounts(page, [1]);
  await expectTable(page, [['odd', ODD, 'c', 1.25]]);
});

test('the graph reads out, stacks, filters, zooms and marks exemplars', async ({ page }) => {
  await openOnFile(page, 'rate(hits_total[1m])', { tab: 'graph', range_input: '5m' });
  const graph = page.getByRole('img', { name: /graph of/i });
  await expect(graph).toHaveAccessibleName('Graph of 3 series, from 1 to 5');
  const { x, y, width, height } = await graph.boundingBox();
  await page.mouse.move(x + width / 2, y + 10);
  await expect(page.getByRole('tooltip')).toHaveText(/^5 .*pod="c".*2023-11-14 22:20:50/);

  await page.getByText('Stacked').click();
  await expect(graph).toHaveAccessibleName('Stacked graph of 3 series, from 1 to 8');
  await page.getByRole('textbox', { name: 'Filter series' }).fill('job=api');
  await expect(graph).toHaveAccessibleName('Stacked graph of 2 series, from 1 to 3');
  await page.getByRole('option', { name: /pod="b"/ }).click();
  await expect(graph).toHaveAccessibleName('Stacked graph of 1 series, from 2 to 2');
  await expectAccessible(page);
  await page.getByRole('listbox', { name: /^Legend/ }).press('Enter');

  await page.getByRole('button', { name: 'Graph options' }).click();
  await page.getByLabel('Show exemplars').check();
  await page.getByLabel('Times in UTC').check();
  await page.keyboard.press('Escape');
  await expect(async () => {
    await page.getByRole('group', { name: /^Plot/ }).press('e');
    await expect(page.getByRole('tooltip')).toHaveText(/^4 .*trace_id: abc123.*22:20:50 UTC/, {
      timeout: 500,
    });
  }).toPass();
  await page.keyboard.press('Escape');

  const area = await graph.boundingBox();
  await page.mouse.move(area.x + area.width * 0.2, y + height / 2);
  await page.mouse.down();
  await page.mouse.move(area.x + area.width * 0.6, y + height / 2, { steps: 3 });
  await page.mouse.up();
  await expect
    .poll(() => linkParams(page))
    .toMatchObject({ 'g0.range_input': '2m', 'g0.end_input': '2023-11-14 22:21:20' });
  await page.goBack();
  await expect(page.getByRole('textbox', { name: 'Range' })).toHaveValue('5m');
});

test('the graph leaves gaps, and draws a part of many series until asked', async ({ page }) => {
  await openOnFile(page, 'level', { tab: 'graph' });
  const graph = page.getByRole('img', { name: /^Graph of/ });
  await expect(graph).toHaveAttribute('aria-busy', 'false');
  const inked = await graph.evaluate((canvas) =>
    [0.1, 0.5, 0.9].map((share) =>
      canvas
        .getContext('2d')
        .getImageData(canvas.width * share, 0, 1, canvas.height)
        .data.some(Boolean),
    ),
  );
  expect(inked).toEqual([true, false, true]);

  await editorOf(page).fill('level / 0');
  await expect(page.getByText('Every value is NaN or infinite')).toBeVisible();

  await editorOf(page).fill('many');
  await expect(page.getByText('Drawing the first 200 of 250 series.')).toBeVisible();
  await page.getByRole('button', { name: 'Show all' }).click();
  await expect(graph).toHaveAccessibleName('Graph of 250 series, from 0 to 249');
  const legend = page.getByRole('listbox', { name: /^Legend/ });
  await expect(async () => {
    await legend.press('End');
    expect(await legend.getByRole('option').count()).toBe(250);
  }).toPass({ intervals: [50] });
});

test('a warning names its place in the text as typed', async ({ page }) => {
  await openOnFile(page, 'sum(owner{job=~"$job"}) +\nsum(quantile(2, owner))', {
    node: '1',
    'var-job': 'api|db|web',
  });
  const annotations = page.getByRole('group', { name: 'Annotations' });
  await expect(annotations).toContainText(/between 0 and 1.*at 2:14 2$/);
  await annotations.getByRole('button').click();
  await expect(row(page, 5)).toHaveAttribute('aria-selected', 'true');
});

test('an old Prometheus link, pasted, opens its panels', async ({ page }) => {
  await openOnFile(page, 'owner');
  const link =
    'http://prometheus.example/graph?g0.expr=hits_total&g0.tab=0&g0.stacked=1&g0.range_input=2m&g1.expr=count%28owner%29&g1.tab=1';
  await editorOf(page).evaluate((editor, text) => {
    const clipboardData = new DataTransfer();
    clipboardData.setData('text/plain', text);
    editor.dispatchEvent(new ClipboardEvent('paste', { clipboardData, bubbles: true, cancelable: true }));
  }, link);
  const second = page.getByRole('region', { name: 'Query panel 2' });
  await expect(page.getByRole('img', { name: 'Stacked graph of 3 series, from 480 to 4.8k' })).toBeVisible();
  await expectTable(second, [['{}', 2]]);
  await expectAccessible(page);

  await page.getByRole('button', { name: 'Panel options' }).first().click();
  await page.getByRole('menuitem', { name: 'Remove this panel' }).click();
  await page.getByRole('button', { name: 'Add query' }).click();
  await editorOf(page, 'Query 2').fill('sum(level)');
  await expectTable(second, [['{}', 5]]);
  expect(linkParams(page)).toEqual({ 'g0.expr': 'count(owner)', 'g0.tab': '1', 'g1.expr': 'sum(level)' });
});

test('a large single scrape gets suggestions without a rate, and says when a result is cut', async ({
  page,
}) => {
  await page.goto(queryLink(''));
  const scrape = Array.from({ length: 10_050 }, (_, i) => `jobs_total{id="${i}"} 2\n`).join('');
  await openFile(page, 'scrape.prom', scrape);
  await page.getByRole('button', { name: 'A counter sum(jobs_total)' }).click();
  await expectCounts(page, [1, 10_050]);
  await expectTable(page, [['{}', 20_100]]);
  await select(page, 1);
  const annotations = page.getByRole('group', { name: 'Annotations' });
  await expect(annotations).toHaveText('Only the first 10,000 series were fetched.Fetch them all');
  await annotations.getByRole('button').click();
  await expect(page.getByRole('table', { name: 'Series' })).toHaveAttribute('aria-rowcount', '10051');
});
