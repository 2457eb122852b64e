import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, test } from '../support/browser';
import { startPromscope } from '../support/command';
import { expectTable, queryLink } from '../support/query-page';

test("the page reads the command's files as the command does", async ({ page }) => {
  const folder = mkdtempSync(join(tmpdir(), 'promscope-'));
  const files = ['a"><b>.prom', 'b.prom'].map((name) => join(folder, name));
  files.forEach((file, i) => writeFileSync(file, `orders_total ${30 * i}\n`));
  const app = await startPromscope([...files, '--interval', '10s']);
  try {
    const query = 'irate(orders_total[1m])';
    await page.goto(app.url + queryLink(query, { tab: 'table' }));
    await expectTable(page, [['{}', 3]]);
    const reply = await (await fetch(`${app.url}/api/v1/query?query=${query}`)).json();
    expect(reply.data.result[0].value[1]).toBe('3');
  } finally {
    await app.stop();
    rmSync(folder, { recursive: true });
  }
});
