import { describe, expect, it, test } from 'vitest';
import { printExpr } from './print';
import { editSource, prepareQuery } from './variables';

const WINDOW = { start: 1_000_000, end: 4_600_000, step: 60_000 };
const prepare = (source: string, values = {}, window = WINDOW) =>
  prepareQuery(source, new Map(Object.entries(values)), window);

describe('filling in', () => {
  it.each([
    ['up{a="$x", b="${x}", c="[[x]]"}', { x: 'api' }, 'up{a="api", b="api", c="api"}'],
    ['up{a=~"${x:regex}"}', { x: '1.2|b+' }, 'up{a=~"1\\\\.2|b\\\\+"}'],
    ['up{a=~"$x:9100"}', { x: 'a|b' }, 'up{a=~"(?:a|b):9100"}'],
    ["up{a='$x', b=`$x`}", { x: `"'\`\\\n` }, 'up{a="\\"\'`\\\\\\n", b="\\"\'`\\\\\\n"}'],
    ['up{a=$x, b=${x:doublequote}}', { x: 'c' }, 'up{a="c", b="c"}'],
    [
      '$m{$l="a"} + node_${x}_total',
      { m: 'up', l: 'service.name', x: 'cpu' },
      'up{"service.name"="a"} + node_cpu_total',
    ],
    ['rate($m[5m])', { m: 'http.requests' }, 'rate({"http.requests"}[5m])'],
    ['x[$w:${n}s] offset [[o]]', { w: '1h', n: '30', o: '1d' }, 'x[1h:30s] offset 1d'],
    ['x[[[w]]]', { w: '$__interval' }, 'x[1m]'],
    ['sum by ($by, le) (x)', { by: 'job,a.b' }, 'sum by (job, "a.b", le) (x)'],
    ['sum by ($by) (x)', { by: 'job|pod' }, 'sum by (job, pod) (x)'],
    ['topk($n, x) > $t', { n: '3', t: '0.5' }, 'topk(3, x) > 0.5'],
    ['$agg(x{$filter})', { agg: 'max', filter: 'a="b"' }, 'max(x{a="b"})'],
    ['x # $no', {}, 'x # $no'],
  ])('%s', (source, values, text) => expect(prepare(source, values)).toMatchObject({ text, errors: [] }));

  it.each([
    ['up{a="$x", b=~"$y"}', 'up{a=~".*", b=~".*"}'],
    ['up{a="1.$x:9100"}', 'up{a=~"1\\\\..*:9100"}'],
    ['up{a!="$x", b!~"$y"}', 'up{a!="$x", b!~"$y"}'],
    ['{job="$job", a="$a"}', '{job=~".+", a=~".*"}'],
    [
      'histogram_quantile($q, sum by (le, $by) (rate($m[$w])))',
      'histogram_quantile(0.95, sum by (le, job) (rate(up[5m])))',
    ],
    ['histogram_quantile(0.$p, x)', 'histogram_quantile(0.95, x)'],
    ['topk($n, $agg($fn(x[${n2}m]))) > $t', 'topk(5, sum(rate(x[5m]))) > 1'],
    ['histogram_quantile($q/100, x) * ($n / 1000)', 'histogram_quantile(95/100, x) * (1 / 1000)'],
    ['$metric > 5', 'up > 5'],
    ['x @ $t', 'x @ 4600'],
    ['x{a="$constructor"}', 'x{a=~".*"}'],
  ])('with no values, %s still runs', (source, text) =>
    expect(prepare(source)).toMatchObject({ text, errors: [] }),
  );

  it.each([
    'label_replace(x, "a", "$1-${1}-$2x", "b", "(.*)$")',
    'label_replace(x, "a", "$host:${port}$$y", "b", "(?P<host>.*):(?<port>.*)")',
    'x{a=~"^b$|c$", d=~"\\\\$e", f=~`\\$g`, h=~"[[:alpha:]]"}',
  ])('%s is left alone', (source) => expect(prepare(source)).toMatchObject({ text: source, variables: [] }));

  test('a variable beside capture references is filled in', () => {
    expect(prepare('label_replace(x, "a", "$1-$env", "b", "(.*)")', { env: 'prod' }).text).toContain(
      '"$1-prod"',
    );
  });

  test('built-in variables follow the time controls', () => {
    const source =
      'a[$__rate_interval] b[$__interval] c[$__range] $__range_s $__range_ms $__interval_ms $__from ${__to:date:seconds}';
    expect(prepare(source).text).toBe('a[1m15s] b[1m] c[1h] 3600 3600000 60000 1000000 4600');
    const rateWindow = (window) => prepare('a[$__rate_interval]', {}, { ...WINDOW, ...window }).text;
    expect([{ step: 1_000 }, { step: 1_000, scrapeInterval: 60_000 }].map(rateWindow)).toEqual([
      'a[1m]',
      'a[4m]',
    ]);
  });

  test('variables are filled in a query that we cannot parse, for a server that can', () => {
    expect(prepare('WITH (f = x{a="$a"}) rate(f[$__interval]) default 0', { a: 'b' }).text).toBe(
      'WITH (f = x{a="b"}) rate(f[1m]) default 0',
    );
  });
});

test('each variable is listed once, with where to look for its values', () => {
  const { variables } = prepare('rate(x{job="$job", pod=~"$pod"}[$__interval]) / y{job="$job"}', {
    job: 'api',
  });
  expect(variables).toMatchObject([
    { name: 'job', builtIn: false, value: 'api', label: 'job', uses: { length: 2 } },
    { name: 'pod', value: '', role: 'regex', selectors: [[{ value: 'x' }, { name: 'job', value: 'api' }]] },
    { name: '__interval', builtIn: true, value: '1m' },
  ]);
});

test('spans and errors lead back to what was typed', () => {
  const source = 'x{a="$long_name"}[$__rate_interval] + rate(y)';
  const prepared = prepare(source);
  const typed = ({ from, to }) => source.slice(from, to);
  expect(prepared.errors.map(({ place }) => typed(place.span))).toEqual([
    'x{a="$long_name"}[$__rate_interval]',
    'y',
  ]);
  expect(typed(prepared.toSource(prepared.expr.right))).toBe('rate(y)');
  expect(prepared.toText(source.indexOf('rate(y'))).toBe(prepared.expr.right.from);
});

test('each kind of error has its id', () => {
  const ids = ['up{', 'rate(up)', '('.repeat(201)].map((source) => prepare(source).errors[0].id);
  expect(ids).toEqual(['syntax-error', 'type-error', 'too-large']);
});

describe('editing', () => {
  const rewritten = (source, rewrite, values = {}) => {
    const prepared = prepare(source, values);
    const { from, to } = prepared.expr;
    return editSource(prepared, [
      { from, to, insert: rewrite(prepared.expr, prepared.text.slice(from, to)) },
    ]);
  };

  test('insertions land in the right places', () => {
    const prepared = prepare('x{a="$a"} / y[$w]');
    const at = (offset, insert) => ({ from: offset, to: offset, insert });
    const { opSpan, right } = prepared.expr;
    expect(editSource(prepared, [at(opSpan.to, ' on ()'), at(right.from, 'rate('), at(right.to, ')')])).toBe(
      'x{a="$a"} / on () rate(y[$w])',
    );
  });

  test('a node that is printed anew keeps its variables and comments', () => {
    expect(
      rewritten('sum( # all\n rate(x{a="$a",b=~"$b"}[$__interval])) by ($by)', (expr) =>
        printExpr({ ...expr, op: 'max' }),
      ),
    ).toBe('# all\nmax by ($by) (rate(x{a="$a", b=~"$b"}[$__interval]))');
  });

  test('a repeated node keeps them in each copy', () => {
    expect(rewritten('x{a="$a"}', (_, text) => `${text} / (${text} or y)`, { a: 'b' })).toBe(
      'x{a="$a"} / (x{a="$a"} or y)',
    );
  });

  test('a literal that only looks like a variable’s value stays a literal', () => {
    expect(rewritten('a > $t', (_, text) => `1 - (${text})`)).toBe('1 - (a > $t)');
    expect(
      rewritten('rate(a[5m]) / rate(b[$w])', ({ left, right }) => `${printExpr(right)} / ${printExpr(left)}`),
    ).toBe('rate(b[$w]) / rate(a[5m])');
  });

  test('an edit of a variable’s own value replaces the variable', () => {
    const prepared = prepare('x{a="$a", b="$b"}');
    expect(editSource(prepared, [{ ...prepared.expr.matchers[1].valueSpan, insert: '"c"' }])).toBe(
      'x{a=~"c", b="$b"}',
    );
  });

  test('a suffix does not run into a variable’s name', () => {
    expect(editSource(prepare('$m'), [{ from: 2, to: 2, insert: '_sum' }])).toBe('${m}_sum');
  });
});
