import { dirname } from 'node:path';
import { describe, expect, test } from 'vitest';
import { runPromscope } from '../support/command';
import { scratchFiles, SHOP } from './shop.testing';

const write = scratchFiles();
const shop = write('shop.om', SHOP);
const query = (...args) => runPromscope(['query', ...args]);

describe('results', () => {
  test('an instant query is evaluated at the last sample', async () => {
    expect(await query('orders_total', shop)).toEqual({
      status: 0,
      stdout: 'orders_total{shop="north"} 120\norders_total{shop="south"} 35\n',
      stderr: '',
    });
  });

  test('--time takes RFC 3339, and standard input is read when no file is named', async () => {
    const { stdout } = await runPromscope(
      ['query', 'sum(orders_total)', '--time', '2023-11-14T22:14:20Z'],
      SHOP,
    );
    expect(stdout).toBe('{} 65\n');
  });

  test('a range covers the data unless told otherwise', async () => {
    expect((await query('sum(orders_total)', shop, '--step', '2m')).stdout).toBe(
      '{}\n  2023-11-14T22:13:20Z 5\n  2023-11-14T22:15:20Z 155\n',
    );
  });

  test("--json prints the API's reply", async () => {
    const range = ['--start', '1700000060', '--end', '1700000120', '--step', '60'];
    expect(
      JSON.parse((await query('sum(irate(orders_total[2m]))', shop, '--json', ...range)).stdout),
    ).toEqual({
      status: 'success',
      data: {
        resultType: 'matrix',
        result: [
          {
            metric: {},
            values: [
              [1700000060, '1'],
              [1700000120, '1.5'],
            ],
          },
        ],
      },
    });
  });

  test('a query with no selector needs no data, and may start with a minus', async () => {
    expect(await query('-2^2')).toEqual({ status: 0, stdout: '-4\n', stderr: '' });
    expect((await query('time()', '--time', '-5')).stdout).toBe('-5\n');
  });

  test('a native histogram shows its buckets with their ends', async () => {
    const file = write('native.txt', 'load 1m\n  h {{schema:0 count:3 sum:5 buckets:[1 2]}}\n');
    expect((await query('h', file)).stdout).toBe('h {count:3, sum:5, (0.5,1]:1, (1,2]:2}\n');
  });

  test('files can be targets', async () => {
    const files = [write('a.prom', 'up 1\n'), write('b.prom', 'up 0\n')];
    expect((await query('up', ...files, '--targets')).stdout).toBe(
      'up{instance="a"} 1\nup{instance="b"} 0\n',
    );
  });

  test('a rate that rests on a guessed interval says so', async () => {
    const log = write('log.prom', '# TYPE a_total counter\na_total 0\n# TYPE a_total counter\na_total 30\n');
    expect(await query('irate(a_total[5m])', log)).toMatchObject({
      stdout: '{} 2\n',
      stderr: expect.stringMatching(/^promscope: note: .* 15s apart; --interval/),
    });
    expect(await query('irate(a_total[5m])', log, '--interval', '1m')).toMatchObject({
      stdout: '{} 0.5\n',
      stderr: '',
    });
  });

  test('an empty result is said to be so', async () => {
    expect(await query('orders_total', shop, '--time', '0')).toEqual({
      status: 0,
      stdout: '',
      stderr:
        'promscope: note: the result is empty; the data is from 2023-11-14T22:13:20Z to 2023-11-14T22:15:20Z\n',
    });
    expect((await runPromscope(['query', 'rate(a[5m])'], 'a 1\n')).stderr).toContain('need two scrapes');
  });

  test('a warning has its position, on standard error or in the reply', async () => {
    const warned = ['quantile(2, orders_total)', shop];
    expect((await query(...warned)).stderr).toMatch(/^PromQL warning: quantile value .* \(1:10\)\n$/);
    expect(JSON.parse((await query(...warned, '--json')).stdout).warnings).toHaveLength(1);
  });
});

describe('errors and warnings', () => {
  const damaged = write('damaged.prom', 'good 1\nbad{a="b"} one\n');

  test('a bad line is named by file, line and column, and the good lines are used', async () => {
    const { status, stdout, stderr } = await query('good', damaged);
    expect({ status, stdout }).toEqual({ status: 0, stdout: 'good 1\n' });
    expect(stderr).toContain(`${damaged}:2:12: error: `);
  });

  test('--strict gives no answer from a damaged file', async () => {
    expect(await query('good', damaged, '--strict')).toMatchObject({ status: 1, stdout: '' });
  });

  test('there is no answer when one of the files cannot be read at all', async () => {
    const page = write('page.html', '<html><title>502 Bad Gateway</title></html>');
    const { status, stdout, stderr } = await query('orders_total', shop, page);
    expect({ status, stdout }).toEqual({ status: 1, stdout: '' });
    expect(stderr).toMatch(/page\.html:1:1: error: .*HTML/);
  });

  test('a faulty query is reported with its position, also as JSON', async () => {
    const { status, stdout, stderr } = await query('1 +\n rate(up)', shop, '--json');
    expect(status).toBe(1);
    expect(stderr).toMatch(/^promscope: the query failed at 2:7: .*range vector/);
    expect(JSON.parse(stdout)).toMatchObject({ status: 'error', errorType: 'bad_data' });
  });

  test("a file's text cannot reach the terminal's controls", async () => {
    const file = write('esc\x1b[31m.prom', 'x{a="\x1b[2J\\n",__proto__="p"} 1\ny{\x1b]0;title\x07} 1\n');
    const { stdout, stderr } = await query('x', file, '--verbose');
    expect(stdout).toBe('x{__proto__="p", a="\\u001b[2J\\n"} 1\n');
    expect(stderr).toContain(':2:3: error: ');
    expect(stderr.replaceAll('\n', '')).not.toMatch(/\p{Cc}/u);
  });

  test.each([
    [['up', 'missing.prom'], 1, 'cannot read missing.prom: there is no such file'],
    [['up', dirname(shop)], 1, 'it is a folder'],
    [['up'], 1, 'empty'],
    [[], 2, 'give a query'],
    [['up', shop, '--jsno'], 2, 'did you mean --json?'],
    [['up', shop, '--time', 'noon'], 2, '--time takes Unix seconds'],
    [['up', shop, '--start', '1'], 2, 'needs --step'],
    [['up', shop, '--time', '1', '--step', '1'], 2, 'either --time'],
    [['up', shop, '--start', '2', '--end', '1', '--step', '1'], 2, 'ends before it starts'],
    [['up', shop, '--format', 'xml'], 2, 'openmetrics1'],
  ])('%j fails and names the cause', async (args, status, cause) => {
    expect(await query(...args)).toEqual({ status, stdout: '', stderr: expect.stringContaining(cause) });
  });
});

test('--help and --version', async () => {
  expect((await runPromscope(['--help'])).stdout).toContain('promscope query EXPR [FILE…]');
  expect((await runPromscope(['--version'])).stdout).toMatch(/^\d+\.\d+\.\d+\n$/);
});
