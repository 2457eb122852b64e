import { afterAll, describe, expect, test } from 'vitest';
import { runPromscope } from '../support/command';
import { NOON, writeInputs } from './inputs';

const inputs = writeInputs();
afterAll(inputs.remove);

/** `line` is the rest of the command line, where `@name` is an input file. */
function query(expr: string, line = '', input = '') {
  const args = line.split(' ').filter(Boolean);
  return runPromscope(
    ['query', expr, ...args.map((arg) => (arg.startsWith('@') ? inputs.path(arg.slice(1)) : arg))],
    input,
  );
}

const FORMATS =
  'prometheus openmetrics1 openmetrics2 protobuf otlp-json otlp-protobuf remote-write1 remote-write2 api-json tsdb-dump series unit-test'.split(
    ' ',
  );

const FLAGS =
  'port no-open prometheus scrape header time start end step json strict format interval timestamps targets convert-classic keep-otlp-names promote promote-scope verbose help version'.split(
    ' ',
  );

describe.concurrent('promscope query', () => {
  // prettier-ignore
  test.each([
    ['http_requests_total{job="api"}', '@shop.om', 'http_requests_total{code="200", job="api"} 600\nhttp_requests_total{code="500", job="api"} 300'],
    ['sum(http_connections)', `@shop.om --time ${NOON - 120}`, '{} 108'],
    ['scalar(http_connections)', '@shop.om --time=2024-05-01T13:57:00+02:00', '107'],
    ['http_connections[2m]', '@shop.om', 'http_connections{job="api"}\n  2024-05-01T11:59:00Z 109\n  2024-05-01T12:00:00Z 110'],
    ['sum(http_connections)', `@shop.om --start 2024-05-01T11:52:00Z --end ${NOON - 300} --step 180`, '{}\n  2024-05-01T11:52:00Z 102\n  2024-05-01T11:55:00Z 105'],
    ['sum(http_connections)', '@shop.om --step 10m', '{}\n  2024-05-01T11:50:00Z 100\n  2024-05-01T12:00:00Z 110'],
    ['1 / 3', '', '0.3333333333333333'],
    ['"text"', '', '"text"'],
    ['irate(jobs_total[5m])', '@jobs-a.prom @jobs-b.prom', '{} 0.25'],
    ['irate(jobs_total[5m])', '@jobs-a.prom @jobs-b.prom --interval 10s', '{} 3'],
    ['last_over_time(jobs_total[5m])', '@jobs-a.prom @jobs-b.prom --targets', 'jobs_total{instance="jobs-a"} 10\njobs_total{instance="jobs-b"} 40'],
    ['timestamp(early)', '@early.prom --timestamps seconds', '{} 5000'],
    ['timestamp(early)', '@early.prom --format openmetrics1 --timestamps milliseconds', '{} 5'],
    ['delay', '@delay.prom.gz --convert-classic', 'delay {count:5, sum:12, [-Inf,1]:2, (1,+Inf]:3}'],
    ['cart_age_seconds', '@cart.json', 'cart_age_seconds{job="cart"} 7'],
    ['{"cart.age"}', '@cart.json --keep-otlp-names', '{"cart.age", job="cart"} 7'],
    ['cart_age_seconds', '@cart.json --promote k8s.pod.name --promote host_name', 'cart_age_seconds{host_name="h1", job="cart", k8s_pod_name="cart-0"} 7'],
    ['cart_age_seconds', '@cart.json --promote-scope', 'cart_age_seconds{job="cart", otel_scope_name="meter"} 7'],
    ...FORMATS.map((format) => ['sum(answer)', `@${format} --format ${format} --strict`, '{} 42']),
  ])('%s %s', async (expr, line, output) => {
    expect(await query(expr, line)).toMatchObject({ status: 0, stdout: `${output}\n` });
  });

  test('reads standard input when no file is named, or for -', async () => {
    expect(await query('piped', '', 'piped 1\n')).toMatchObject({ status: 0, stdout: 'piped 1\n' });
    expect(await query('sum(piped) + sum(http_connections)', '- @shop.om', 'piped 1\n')).toMatchObject({
      status: 0,
      stdout: '{} 111\n',
    });
  });

  const metric = { __name__: 'http_connections', job: 'api' };
  // prettier-ignore
  test.each([
    ['http_connections', '', 'vector', [{ metric, value: [NOON, '110'] }]],
    ['http_connections', '--step 10m', 'matrix', [{ metric, values: [[NOON - 600, '100'], [NOON, '110']] }]],
    ['1 / 0', '', 'scalar', [NOON, '+Inf']],
    ['"text"', '', 'string', [NOON, 'text']],
  ])('%s %s --json', async (expr, line, resultType, result) => {
    const { status, stdout } = await query(expr, `@shop.om --json ${line}`);
    expect([status, JSON.parse(stdout)]).toEqual([0, { status: 'success', data: { resultType, result } }]);
  });

  test('--json has the warnings and infos', async () => {
    const { stdout } = await query('quantile(2, rate(http_connections[5m]))', '@shop.om --json');
    expect(JSON.parse(stdout)).toMatchObject({
      warnings: [expect.stringMatching(/^PromQL warning: /)],
      infos: [expect.stringMatching(/^PromQL info: /)],
    });
  });

  test.each([
    ['sum(', 'bad_data'],
    ['http_requests_total + on (job) http_requests_total', 'execution'],
  ])('--json prints the failure of %s', async (expr, errorType) => {
    const { status, stdout } = await query(expr, '@shop.om --json');
    expect([status, JSON.parse(stdout)]).toEqual([
      1,
      { status: 'error', errorType, error: expect.any(String) },
    ]);
  });

  test.each([
    ['good', '@broken.prom', 0, 'good 1\n', /broken\.prom:2:7: error: /],
    ['good', '@broken.prom --strict', 1, '', /broken\.prom:2:7: error: /],
    ['twice', '@twice.prom', 0, 'twice 1\n', /twice\.prom:3:1: warning: /],
    ['answer', '@prometheus --format otlp-protobuf', 1, '', /prometheus:1:1: error: /],
    ['nothing', '@shop.om', 0, '', /: note: /],
    ['sum(http_connections)', '@shop.om', 0, '{} 110\n', /^$/],
    ['sum(http_connections)', '@shop.om --verbose', 0, '{} 110\n', /shop\.om.*\b16 series/],
    ['no_such_function(up)', '@shop.om', 1, '', /no_such_function/],
    ['up', '@missing.prom', 1, '', /missing\.prom/],
    ['up', '@shop.om --no-such-flag', 2, '', /--no-such-flag/],
    ['up', '@shop.om --format no-such-format', 2, '', /--format/],
    ['up', '@shop.om --time 1 --step 1m', 2, '', /--time/],
  ])('%s %s exits with %i', async (expr, line, status, stdout, stderr) => {
    expect(await query(expr, line)).toEqual({ status, stdout, stderr: expect.stringMatching(stderr) });
  });
});

test.each([[['query']], [['--port', 'none']], [['--no-open', '--header', 'no colon']]])(
  'promscope %j is a wrong command line',
  async (args) => expect(await runPromscope(args)).toMatchObject({ status: 2, stdout: '' }),
);

test.each(['--help', '-h'])('%s lists the flags and formats', async (flag) => {
  const { status, stdout } = await runPromscope([flag]);
  expect(status).toBe(0);
  expect(stdout.match(/[\w-]+/g)).toEqual(
    expect.arrayContaining([...FLAGS.map((name) => `--${name}`), ...FORMATS]),
  );
});

test('--version prints only the version', async () => {
  expect(await runPromscope(['--version'])).toEqual({
    status: 0,
    stdout: expect.stringMatching(/^\d+\.\d+\.\d+\S*\n$/),
    stderr: '',
  });
});
