import { expect, test } from '../support/browser';
import { editorOf, expectTable, queryLink } from '../support/query-page';

/** Within the limits, but minutes of work. */
const SLOW = 'max_over_time(mad_over_time(vector(time())[1h:1s])[1h:10ms])';

test('a slow query on a file gives way to Stop and to a newer query, and the file stays open', async ({
  page,
}) => {
  const result = page.getByRole('region', { name: 'Result' });
  const stop = page.getByRole('button', { name: 'Stop' });
  const run = async (query) => {
    await editorOf(page).fill(query);
    await page.keyboard.press('Enter');
  };
  await page.goto(queryLink('sum(jobs)', { tab: 'table' }));
  const buffer = Buffer.from(`jobs{queue="${'a'.repeat(200)}!"} 3\njobs{queue="aaa"} 4\n`);
  await page
    .locator('input[type=file]')
    .first()
    .setInputFiles({ name: 'jobs.prom', mimeType: 'text/plain', buffer });
  await expectTable(page, [['{}', 7]]);

  await run(SLOW);
  await stop.click();
  await expect(result).toContainText('Stopped');

  await run(`${SLOW} + 1`);
  await expect(stop).toBeVisible();
  await run('sum(jobs{queue=~"(a+)+$"})');
  await expectTable(page, [['{}', 4]]);

  await run('jobs[100y:1ms]');
  await expect(result).toContainText('subquery points a series, and the limit is 1,000,000');
  await run('count(jobs)');
  await expectTable(page, [['{}', 2]]);
});
