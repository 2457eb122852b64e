import { expect, test } from '../support/browser';

test('the value axis is labelled for values of any size', async ({ page }) => {
  // The labels are on a canvas.
  await page.addInitScript(() => {
    const { fillText } = CanvasRenderingContext2D.prototype;
    const drawn = (window['drawnText'] = []);
    CanvasRenderingContext2D.prototype.fillText = function (text, ...place) {
      drawn.push(text);
      fillText.call(this, text, ...place);
    };
  });
  for (const [size, label] of [
    ['0.0013', '0.001'],
    ['0.031', '0.02'],
    ['13000', '10k'],
  ]) {
    const query = `abs(sin(vector(time() / 600))) * ${size}`;
    await page.goto(`/#/query?${new URLSearchParams({ 'g0.expr': query, 'g0.tab': 'graph' })}`);
    await expect.poll(() => page.evaluate(() => window['drawnText'])).toContain(label);
  }
});
