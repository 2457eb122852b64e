import { expect } from '@playwright/test';

/** Picks an entry of the header's source menu. */
export async function chooseFromSourceMenu(page, name) {
  await page.getByRole('button', { name: /^Source:/ }).click();
  await page.getByRole('menuitem', { name }).click();
}

/** Enters a server's address as a user does, on a page that is open already. */
export async function connectTo(page, url: string) {
  await chooseFromSourceMenu(page, 'Connect to a server…');
  await page.getByLabel('Address').fill(url);
  await page.getByRole('button', { name: 'Connect', exact: true }).click();
  await expect(page.getByRole('dialog')).toBeHidden();
}
