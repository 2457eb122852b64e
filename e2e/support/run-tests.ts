// `npm test -- [--full] [FILTER…]`: runs Vitest, then Playwright, and closes with a line on what they skipped.
import { spawnSync } from 'node:child_process';
import { existsSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { projectRoot } from './requirements';
import { skipSummary } from './skip-summary';

const args = process.argv.slice(2);
const filters = args.filter((arg) => arg !== '--full');
if (filters.some((filter) => filter.startsWith('-'))) {
  console.error(
    'Usage: npm test -- [--full] [PART-OF-A-FILE-NAME…]\nFor other options, run npx vitest or npx playwright test.',
  );
  process.exit(2);
}

const scratch = mkdtempSync(join(tmpdir(), 'promscope-test-'));
process.once('exit', () => rmSync(scratch, { recursive: true }));
const [skipLog, vitestReport, playwrightReport] = ['skips', 'vitest.json', 'playwright.json'].map((name) =>
  join(scratch, name),
);
const read = (path) => (existsSync(path) ? readFileSync(path, 'utf8') : undefined);
const env = {
  ...process.env,
  PROMSCOPE_QUICK: args.includes('--full') || process.env.CI ? '' : '1',
  PROMSCOPE_SKIP_LOG: skipLog,
  PLAYWRIGHT_JSON_OUTPUT_FILE: playwrightReport,
};

function passes(script: string, options: string[], allowEmpty: string) {
  // A filter may match the files of only one runner.
  const selection = filters.length > 0 ? [allowEmpty, ...filters] : [];
  const command = [join(projectRoot, 'node_modules', script), ...options, ...selection];
  return spawnSync(process.execPath, command, { cwd: projectRoot, env, stdio: 'inherit' }).status === 0;
}

const passed =
  passes(
    'vitest/vitest.mjs',
    ['run', '--reporter=default', '--reporter=json', `--outputFile.json=${vitestReport}`],
    '--passWithNoTests',
  ) && passes('@playwright/test/cli.js', ['test', '--reporter=list,json'], '--pass-with-no-tests');

const [vitest, playwright] = [vitestReport, playwrightReport].map((path) => JSON.parse(read(path) ?? 'null'));
const skipped = {
  Vitest: vitest ? vitest.numPendingTests + vitest.numTodoTests : undefined,
  Playwright: playwright?.stats.skipped,
};
const reasons = read(skipLog)?.trim().split('\n') ?? [];

function fault() {
  if (vitest.numTotalTests + playwright.suites.length === 0)
    return `No test file matches ${filters.join(' or ')}.`;
  // `missing` has refused what it was asked about. This finds a test that skips by itself.
  const unexcused = process.env.CI && reasons.length === 0 && skipped.Vitest + skipped.Playwright > 0;
  return unexcused ? 'In CI no test may be skipped.' : undefined;
}

const complaint = passed && fault();
if (complaint) console.error(complaint);
console.log(skipSummary(skipped, reasons));
process.exitCode = passed && !complaint ? 0 : 1;
