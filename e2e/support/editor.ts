import { expect } from '@playwright/test';

export function editorOf(page) {
  return page.getByRole('textbox', { name: 'Query', exact: true });
}

/** Opens the Query page with the cursor at the end of a query, once completion has loaded. */
export async function editQuery(page, query = '', base = '') {
  await page.goto(`${base}/#/query?${new URLSearchParams({ 'g0.expr': query })}`);
  const editor = editorOf(page);
  await editor.press('Control+End');
  await expect(editor).toHaveAttribute('aria-autocomplete', 'list');
  return editor;
}
