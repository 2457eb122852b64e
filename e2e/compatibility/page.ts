import { expect } from '@playwright/test';
import { downloaded } from '../support/query-page';

/** Follows a link within the app, with no reload. */
export const follow = (page, link: string) => page.evaluate((link) => (location.hash = link), link);

/** Runs `check` on the result that Download JSON gives, until it passes: the last query's may still be on show. */
export function expectResult(page, check) {
  return expect(async () => check(JSON.parse(await downloaded(page, 'Download JSON')).data.result)).toPass({
    timeout: 20_000,
    intervals: [250],
  });
}
