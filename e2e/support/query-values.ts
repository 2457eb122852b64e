import { expect } from '@playwright/test';

/** Opens a query's table on the selected source, without a reload. */
export async function openQuery(page, query: string, params = {}) {
  await expect(page.getByRole('dialog')).toBeHidden();
  const link = `#/query?${new URLSearchParams({ 'g0.expr': query, 'g0.tab': 'table', ...params })}`;
  await page.evaluate((link) => (location.hash = link), link);
}

/** Waits until the result's table holds exactly these values. */
export async function expectValues(page, values: string[]) {
  const cells = page.getByRole('region', { name: 'Result' }).locator('data');
  await expect.poll(() => cells.evaluateAll((all) => all.map((cell) => cell.value))).toEqual(values);
}
