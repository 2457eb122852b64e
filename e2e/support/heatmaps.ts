import { expect } from '@playwright/test';
import { readFileSync } from 'node:fs';
import { parseFloatText } from '../../src/model/text/numbers';

export const heatmapsOn = (page) => page.getByRole('img', { name: /^Heatmap/ });

export const region = (page, name: string) => page.getByRole('region', { name, exact: true });

/** Picks a file, given as a path or as `{ text }`, on the Histograms page. */
export async function openInGallery(page, file) {
  await page.goto('/#/histograms');
  const made = { name: 'metrics.txt', mimeType: 'text/plain', buffer: Buffer.from(file.text ?? '') };
  await page
    .locator('input[type=file]')
    .first()
    .setInputFiles(file.text ? made : file);
  await expect(page.getByText(/^Opened /)).toBeVisible({ timeout: 60_000 });
}

/** Follows a link without reloading. */
export async function follow(page, path: string, params) {
  await page.evaluate((hash) => (location.hash = hash), `#/${path}?${new URLSearchParams(params)}`);
}

/** Waits for the view that the link names, rather than the one that stands in for it. */
export async function viewLoaded(page) {
  await expect(region(page, 'Heatmap')).toBeVisible();
  await expect(page.locator('[aria-busy=true]')).toHaveCount(0);
}

export async function downloadFrom(page, button) {
  const [download] = await Promise.all([page.waitForEvent('download'), button.click()]);
  return readFileSync(await download.path());
}

/** The cells of the one heatmap in `scope`, as `[x, lower, upper, count]`. */
export async function downloadCells(page, scope = page) {
  const csv = await downloadFrom(page, scope.getByRole('button', { name: 'Download CSV' }));
  const [header, ...rows] = String(csv).trimEnd().split('\n');
  expect(header).toBe('x,lower,upper,count');
  return rows.map((row) => {
    const [, x, ...numbers] = /^(.*),(.*),(.*),(.*)$/.exec(row);
    return [x.replace(/^"|"$/g, '').replaceAll('""', '"'), ...numbers.map(parseFloatText)];
  });
}

/** The page's coordinates of a place among a heatmap's cells, from 0 to 1 across and up. */
export async function pointIn(heatmap, across: number, up: number): Promise<[number, number]> {
  const { x, y, width, height } = await heatmap.locator('.u-over').boundingBox();
  return [x + across * width, y + (1 - up) * height];
}

export async function drag(page, from: [number, number], to: [number, number]) {
  await page.mouse.move(...from);
  await page.mouse.down();
  await page.mouse.move(...to, { steps: 4 });
  await page.mouse.up();
}

/** The colour on the canvas at such a place, as `[red, green, blue, alpha]`. */
export async function pixelAt(heatmap, across: number, up: number) {
  return heatmap.locator('canvas').evaluate(
    (canvas, [x, y]) => {
      const { left, top, width } = canvas.getBoundingClientRect();
      const ratio = canvas.width / width;
      return [...canvas.getContext('2d').getImageData((x - left) * ratio, (y - top) * ratio, 1, 1).data];
    },
    await pointIn(heatmap, across, up),
  );
}
