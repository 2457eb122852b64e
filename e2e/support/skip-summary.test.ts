import { expect, it } from 'vitest';
import { skipSummary } from './skip-summary';

it.each([
  [{ Vitest: 0, Playwright: 0 }, [], 'Nothing was skipped.'],
  [{ Vitest: 0, Playwright: undefined }, [], 'Skipped 0 tests (0 in Vitest, Playwright did not run).'],
  [{ Vitest: 0, Playwright: 1 }, [], 'Skipped 1 test (0 in Vitest, 1 in Playwright).'],
  [
    { Vitest: 0, Playwright: 0 },
    ['axe scan'],
    'Skipped 0 tests (0 in Vitest, 0 in Playwright) and 1 repeated axe scan. To add them: npm test -- --full',
  ],
  [
    { Vitest: 30, Playwright: 4 },
    ['promql', 'axe scan', 'promtool', 'full run', 'otlp', 'promql', 'prometheus', 'axe scan'],
    'Skipped 34 tests (30 in Vitest, 4 in Playwright) and 2 repeated axe scans: no prometheus, promtool; ' +
      'no data for otlp, promql; packaging is slow. ' +
      'To add them: npm run setup:peers && npm run setup:data && npm test -- --full',
  ],
])('the closing line for %j and %j', (skipped, reasons, line) => {
  expect(skipSummary(skipped, reasons)).toBe(line);
});
