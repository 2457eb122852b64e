import { expect } from '@playwright/test';
import { editorOf, queryLink } from './query-page';

/** Opens the Query page with the cursor at the end of a query, once completion has loaded. */
export async function editQuery(page, query = '', base = '') {
  await page.goto(base + queryLink(query));
  const editor = editorOf(page);
  await editor.press('Control+End');
  await expect(editor).toHaveAttribute('aria-autocomplete', 'list');
  return editor;
}
