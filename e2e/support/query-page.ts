import { expect } from '@playwright/test';

/** A link to one panel: `queryLink('up', {tab: 'graph'})`. */
export function queryLink(expr: string, settings = {}) {
  const params = Object.entries({ expr, ...settings }).map(([name, value]) => [`g0.${name}`, value]);
  return `/#/query?${new URLSearchParams(params)}`;
}

export function linkParams(page) {
  return Object.fromEntries(new URLSearchParams(page.url().split('?')[1]));
}

export function editorOf(page, name = 'Query') {
  return page.getByRole('textbox', { name, exact: true });
}

/** Waits for each row of the tree to state its number of series; `undefined` is a row that states none. */
export async function expectCounts(scope, counts) {
  const read = async () =>
    (await scope.getByRole('treeitem').allTextContents()).map((text) => {
      const count = /([\d,]+) series/.exec(text)?.[1];
      return count && Number(count.replaceAll(',', ''));
    });
  await expect.poll(read).toEqual(counts);
}

/** The table's rows in view: their label values, then the value to 12 digits, past which `rate` rounds. */
export function tableRows(scope) {
  return scope
    .locator('table[aria-label=Series] tbody tr[aria-rowindex]')
    .evaluateAll((rows) =>
      rows.map((row) => [
        ...[...row.cells].slice(0, -2).map((cell) => cell.textContent),
        Number(Number([...row.querySelectorAll('data')].at(-1)?.value).toPrecision(12)),
      ]),
    );
}

export async function expectTable(scope, rows) {
  await expect.poll(() => tableRows(scope)).toEqual(rows);
}

export async function downloaded(page, button: string) {
  const [download] = await Promise.all([
    page.waitForEvent('download'),
    page.getByRole('button', { name: button }).click(),
  ]);
  return Buffer.concat(await (await download.createReadStream()).toArray()).toString();
}
