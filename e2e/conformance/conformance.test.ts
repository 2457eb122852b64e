import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { Engine } from '../../src/engine/engine';
import { missing, projectRoot } from '../support/requirements';
import { close } from './compare';
import { runScript, upstreamScripts } from './run';

it.skipIf(missing('promql'))("passes every evaluation in Prometheus's test scripts", async () => {
  let total = 0;
  for (const file of upstreamScripts()) {
    const script = readFileSync(file, 'utf8');
    const evaluations = script.match(/^\s*eval/gm).length;
    expect({ file, ...(await runScript(script)) }).toEqual({ file, passed: evaluations, failures: [] });
    total += evaluations;
  }
  expect(total).toBeGreaterThanOrEqual(2_194);
});

it('takes a number for the expected one within a millionth, and nothing else for zero, NaN or infinity', () => {
  const values = [0, 1e-300, -1e-300, 1, 1.7e308, -1.7e308, Infinity, -Infinity, NaN];
  for (const a of values) expect(values.filter((b) => close(a, b))).toEqual([a]);
  expect([-0, 1e-320].map((found) => close(0, found))).toEqual([true, false]);
  expect([-999_998, -999_999, -1_000_001, -1_000_002].map((found) => close(-1e6, found))).toEqual([
    false,
    true,
    true,
    false,
  ]);
});

const LOAD = `
load 1m
  m{a="1"} 1 2 3
  m{a="2"} 10 20 30
  h {{count:3 sum:4 buckets:[1 2]}}x2

`;
const run = (lines) => runScript(LOAD + lines.replaceAll('; ', '\n'));

describe('the runner catches a wrong', () => {
  const two = 'm{a="1"} 2; m{a="2"} 20';
  const histogram = 'eval instant at 1m h; h {{count:3 sum:4 buckets:[1 2]}}';
  const warns = 'eval instant at 1m quantile(2, m); {} +Inf';
  const fails = 'eval instant at 1m m + on () m';
  const notes = 'eval instant at 1m h + 1';
  const stepped = 'eval range from 0 to 2m step 1m sum(m); {} 11 22 33';
  // What is wrong; a script that passes; the change that breaks it; what the runner then says.
  it.each([
    ['value', 'eval instant at 1m sum(m); {} 22.00001', '.00001', '.0001', 'expected 22.0001, got 22'],
    ['NaN', 'eval instant at 1m sum(m) * NaN; {} NaN', '} NaN', '} 0', 'expected 0, got NaN'],
    ['scalar', 'eval instant at 1m 1 + 1; 2', '; 2', '; 3', 'expected 3, got 2'],
    ['string', 'eval instant at 1m "a"; expect string `a`', '`a`', '`b`', 'expected "b"'],
    ['type', 'eval instant at 1m vector(2); {} 2', '{} 2', '2', 'scalar kind, got a vector'],
    ['label', `eval instant at 1m m; ${two}`, 'a="2"', 'a="3"', 'unexpected series m{a="2"}'],
    ['name', 'eval instant at 1m -m{a="1"}; {a="1"} -2', '; {', '; m{', 'unexpected series {a="1"}'],
    ['extra series', `eval instant at 1m m; ${two}`, ' 20', ' 20; m 1', 'missing series m'],
    ['order', `eval instant at 1m sort(m); expect ordered; ${two}`, 'sort', 'sort_desc', 'out of order'],
    ['order, old style', `eval_ordered instant at 1m sort(m); ${two}`, 'sort', 'sort_desc', 'out of order'],
    ['step', stepped, ' 22', ' 23', 'at 60 s: expected 23'],
    ['gap', stepped, ' 22', ' _', 'expected nothing, got 22'],
    ['number of steps', stepped, ' 33', ' 33 44', 'more values than steps'],
    [
      'sample time',
      'eval instant at 1m sum(m)[2m:1m]; expect range vector from 0 to 1m step 1m; {} 11 22',
      '0 to',
      '30s to',
      'more values',
    ],
    ['bucket count', histogram, '[1 2]', '[2 1]', '"counts":[2,1]'],
    ['bucket position', histogram, 'buckets', 'offset:1 buckets', '"indexes":[1,2]'],
    ['histogram sum', histogram, 'sum:4', 'sum:5', '"sum":5'],
    ['schema', histogram, 'sum:4', 'sum:4 schema:1', '"schema":1'],
    ['zero bucket', histogram, 'sum:4', 'sum:4 z_bucket_w:0.1', '"zeroThreshold":0.1'],
    ['reset hint', histogram, 'sum:4', 'sum:4 counter_reset_hint:gauge', '"resetHint":"gauge"'],
    ['kind of sample', histogram, /\{\{.*/, '0', 'expected 0, got {'],
    ['success', `${fails}; expect fail`, '; expect fail', '', 'duplicate series'],
    ['failure', `${fails}; expect fail`, 'on ()', '', 'expected a failure'],
    ['error text', `${fails}; expect fail regex: duplicate`, 'duplicate', 'other', 'matching /other/'],
    [
      'error text, old style',
      `${fails.replace('eval', 'eval_fail')}; expected_fail_regexp dup`,
      'dup',
      'other',
      'matching /other/',
    ],
    ['warning', `${warns}; expect warn`, 'warn', 'no_warn', 'unexpected warn'],
    [
      'warning text',
      `${warns}; expect warn msg: PromQL warning: quantile value should be between 0 and 1, got 2`,
      'got 2',
      'got 3',
      'expected warn matching',
    ],
    [
      'second warning',
      'eval instant at 1m quantile(2, m) + quantile(2, m); {} +Inf; expect warn regex: got 2',
      '+ quantile(2',
      '+ quantile(3',
      'unexpected warn',
    ],
    ['note', `${notes}; expect info`, 'info', 'no_info', 'unexpected info'],
    ['absent note', `${notes}; expect info`, 'h + 1', 'nothing', 'expected info'],
    ['line', `${notes}; expect info`, 'info', 'wonder', 'cannot read'],
  ])('%s', async (_, script, from, to, complaint) => {
    expect(await run(script)).toEqual({ passed: 1, failures: [] });
    expect(await run(script.replace(from, to))).toMatchObject({
      passed: 0,
      failures: [{ line: 7, problem: expect.stringContaining(complaint) }],
    });
  });

  it('answer that only a range query gives', async () => {
    const { range } = Engine.prototype;
    const late = vi.spyOn(Engine.prototype, 'range').mockImplementation(function (expr, grid) {
      return range.call(this, expr, { ...grid, start: grid.start + grid.step });
    });
    onTestFinished(() => late.mockRestore());
    const { failures } = await run('eval instant at 1m sum(m); {} 22');
    expect(failures).toMatchObject([{ problem: expect.stringContaining('middle step') }]);
  });
});

it('counts one an evaluation, and fails the command when any fails', () => {
  const folder = mkdtempSync(join(tmpdir(), 'promscope-conformance-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const file = join(folder, 'own.test');
  writeFileSync(
    file,
    `${LOAD}eval instant at 0 sum(m)\n{} 11\n\neval instant at 0 sum(m)\n{} 12\n`.replaceAll('\n', '\r\n'),
  );
  const args = ['--import', 'tsx', 'e2e/conformance/main.ts', file];
  const { status, stdout } = spawnSync(process.execPath, args, { cwd: projectRoot, encoding: 'utf8' });
  expect(stdout).toBe(`${file}:10: sum(m)\n    {}: expected 12, got 11\n1 passed, 1 failed\n`);
  expect(status).toBe(1);
});
