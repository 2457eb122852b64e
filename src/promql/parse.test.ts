import { describe, expect, it, test } from 'vitest';
import { AGGREGATIONS, FUNCTIONS } from './catalogue/catalogue';
import { KEYWORDS } from './catalogue/keywords';
import { durationSeconds } from './durations';
import { MAX_NESTING, MAX_TREE_DEPTH, MAX_QUERY_LENGTH } from './limits';
import { analyzeQuery, parseQuery, parseSelector } from './parse';
import { printExpr } from './print';
import { treeOf } from './queries.testing';
import { typeOf } from './types';
import { nodesOf } from './walk';

/** The query with parentheses around every operation. */
function grouping(query: string) {
  const show = (expr) => {
    if (expr.kind === 'binary') return `(${show(expr.left)} ${expr.op} ${show(expr.right)})`;
    return expr.kind === 'unary' ? `(${expr.op}${show(expr.expr)})` : printExpr(expr);
  };
  return show(parseQuery(query));
}

/** The first error, and the text that it underlines. */
function problemOf(query: string) {
  const [{ message, span }] = analyzeQuery(query).errors;
  return { message, underlined: query.slice(span.from, span.to) };
}

describe('operators', () => {
  it.each([
    ['-2^2', '(-(2 ^ 2))'],
    ['2^3^2', '(2 ^ (3 ^ 2))'],
    ['2^-a^b', '(2 ^ (-(a ^ b)))'],
    ['2 ^ -a * b', '((2 ^ (-a)) * b)'],
    ['-a * b', '((-a) * b)'],
    ['- -1 - -1', '(1 - -1)'],
    ['a - b - c', '((a - b) - c)'],
    ['a or b and c == d + e * f ^ g', '(a or (b and (c == (d + (e * (f ^ g))))))'],
    ['a + b atan2 c', '(a + (b atan2 c))'],
    ['a </ 1 + 2', '(a </ (1 + 2))'],
    ['1./4', '(1 / 4)'],
    ['a + b offset 5m', '(a + b offset 5m)'],
    ['a offset -2 ^ 2', '(a offset -2s ^ 2)'],
    ['a offset (1m) * 2', 'a offset (1m * 2)'],
    ['a offset -(1m) * 2', '(a offset -1m * 2)'],
  ])('%s is %s', (query, expected) => expect(grouping(query)).toBe(expected));

  test('a + b offset 5m offsets only b', () => {
    const { left, right } = parseQuery('a + b offset 5m');
    expect([left.offset, right.offset.seconds]).toEqual([undefined, 300]);
  });

  test('modifiers are read, with the spans that fixes need', () => {
    const query = 'a > bool on (x, "y.z") group_left (v) fill_left (-1) b';
    const expr = parseQuery(query);
    const textOf = ({ from, to }) => query.slice(from, to);
    expect(expr).toMatchObject({
      returnsBool: true,
      matching: { labels: ['x', 'y.z'] },
      group: { labels: ['v'] },
      fillLeft: -1,
    });
    expect(expr.fillRight).toBeUndefined();
    expect([expr.opSpan, expr.matching, expr.group].map(textOf)).toEqual([
      '> bool',
      'on (x, "y.z")',
      'group_left (v)',
    ]);
  });

  test('the text of every node is a query for that node', () => {
    const query = 'sum by (a) (rate(x{b="c"}[5m] offset 1m)) / -max_over_time((y @ 5)[1h:] @ end()) ^ 2';
    for (const node of nodesOf(parseQuery(query)))
      expect(printExpr(parseQuery(query.slice(node.from, node.to)))).toBe(printExpr(node));
  });
});

describe('names', () => {
  it.each(['offset', 'sum', 'by', 'and', 'fill', 'start', 'smoothed', 'job:rate5m', ':x'])(
    '%s is a metric name',
    (name) => {
      expect(parseSelector(name)).toEqual([{ name: '__name__', op: '=', value: name }]);
      expect(grouping(`${name} + ${name} offset 1m`)).toBe(`(${name} + ${name} offset 1m)`);
    },
  );

  test('keywords ignore case, and functions and names do not', () => {
    expect(treeOf('SUM BY (Job) (X OFFSET 1m) AND On (a) y @ START() > BOOL iNf')).toEqual(
      treeOf('sum by (Job) (X offset 1m) and on (a) y @ start() > bool Inf'),
    );
    expect(problemOf('RATE(x[5m])').message).toBe('unknown function with name "RATE"; did you mean rate?');
  });

  test('names in quotes may be any UTF-8', () => {
    expect(parseSelector('{"http.server.duration", "service.name"="x"}')).toEqual([
      { name: '__name__', op: '=', value: 'http.server.duration' },
      { name: 'service.name', op: '=', value: 'x' },
    ]);
  });

  test.each(['constructor', '__proto__', 'toString'])('%s is no function, and a fine label', (name) => {
    expect(problemOf(`${name}(x)`).message).toContain('unknown function');
    expect(parseQuery(`sum by (${name}) (x)`).grouping.labels).toEqual([name]);
  });
});

describe('literals', () => {
  it.each([
    ['2.', 2],
    ['.5e1', 5],
    ['1E-3', 0.001],
    ['0x1F', 31],
    ['010', 8],
    ['08', 8],
    ['1_000.5', 1000.5],
    ['-Inf', -Infinity],
    ['NaN', NaN],
    ['1h30m', 5400],
    ['250ms', 0.25],
    ['-0', -0],
  ])('%s is %d', (query, value) => expect(parseQuery(query).value).toBe(value));

  it.each([
    [String.raw`"a\n\t\\\""`, 'a\n\t\\"'],
    [String.raw`'it\'s "so"'`, `it's "so"`],
    ['`a\\.b\nc`', 'a\\.b\nc'],
    [String.raw`"\x41\101\u00e9\U0001F600"`, 'AAé😀'],
    [String.raw`"\xc3\xa9"`, 'é'],
    ['"# no comment"', '# no comment'],
  ])('%s is read as Go reads it', (query, value) => expect(parseQuery(query).value).toBe(value));

  test('a byte that is not UTF-8 survives printing', () => {
    expect(printExpr(parseQuery(String.raw`"a\xc5z\xff"`))).toBe(String.raw`"a\xc5z\xff"`);
  });

  test('durations may be computed from the query’s step and range', () => {
    const { range } = parseQuery('x[max_of(step() * 4, 1m) + range() / 2^2]');
    expect(durationSeconds(range)).toBe(60);
    expect(durationSeconds(range, { start: 0, end: 400_000, step: 30_000 })).toBe(220);
  });
});

describe('errors', () => {
  it.each([
    ['a + b[5m:]', 'binary expression must contain only scalar and instant vector types', 'b[5m:]'],
    ['a{x="\\."}', 'unknown escape sequence \\.; for a backslash, write \\\\.', '\\.'],
    ['a{x=~"(?=a)"}', 'error parsing regexp: invalid or unsupported Perl syntax: `(?=`', '"(?=a)"'],
    ['holt_winters(x[5m], 0.5, 0.5)', 'renamed it to double_exponential_smoothing', 'holt_winters'],
    [
      'sum(rate(x))',
      'expected type range vector in call to function "rate", got instant vector; add a range',
      'x',
    ],
    ['rate(sum(x)[5m])', 'ranges only allowed for vector selectors; for a subquery, write [5m:]', '[5m]'],
    ['rate(x offset 1h)[5m]', 'the range goes inside: rate(x[5m] offset 1h)', '[5m]'],
    ['up{job=\\"a\\"}', 'in a query copied from JSON', '\\'],
    ['sum(x[5m])', 'expected type instant vector in aggregation expression, got range vector', 'x[5m]'],
    ['topk("a", x)', 'expected type scalar in aggregation parameter, got string', '"a"'],
    ['topk(x)', 'expected 2, got 1', 'topk(x)'],
    ['clamp(x, 1)', 'expected 3 argument(s) in call to "clamp", got 2', 'clamp(x, 1)'],
    ['round(x, 1, 2)', 'expected at most 2 argument(s)', 'round(x, 1, 2)'],
    ['topk(x, 5)', 'got instant vector; write topk(k, series)', 'x'],
    ['histogram_quantile(x, 0.9)', '; write histogram_quantile(quantile, histogram)', 'x'],
    [
      'histogram_quantile(0.9)',
      'got 1; write histogram_quantile(quantile, histogram)',
      'histogram_quantile(0.9)',
    ],
    ['x[5m] > 1', 'types; remove the range', 'x[5m]'],
    ['abs(1)', 'got scalar; wrap it in vector(…)', '1'],
    ['label_join(x, a, "b")', 'got instant vector; write it in quotes', 'a'],
    ['a || b', 'expected an operator; write "or"', '|'],
    ['a on (x) * b', 'it goes after the operator', 'on'],
    ['a[5m:1m:]', 'unexpected ":", expected "]"', ':'],
    ['abs(x,)', 'trailing commas not allowed', ','],
    ['rate(x[5m]) by (a)', '"rate" is not an aggregation', 'by (a)'],
    ['sum by (a) x', 'expected an expression in parentheses', 'x'],
    ['1 > 2', 'comparisons between scalars must use BOOL modifier', '>'],
    ['a + bool b', 'bool modifier can only be used on comparison operators', '+ bool'],
    ['a and 1', 'set operator "and" not allowed in binary scalar expression', 'and'],
    ['a * on (x) 2', 'vector matching only allowed between instant vectors', 'on (x)'],
    ['a or on (x) group_left b', 'no grouping allowed for "or" operation', 'group_left'],
    ['a * group_left b', 'group_left must follow on (…) or ignoring (…)', 'group_left'],
    ['a * on (x) group_left (y, x) b', 'label "x" must not occur in ON and GROUP clause at once', 'x'],
    ['a + fill (0) fill_left (1) b', 'each side may have only one fill value', 'fill_left (1)'],
    ['{a=~".*"}[5m]', 'vector selector must contain at least one non-empty matcher', '{a=~".*"}'],
    ['a{__name__="b"}', 'metric name must not be set twice: "a" or "b"', '__name__="b"'],
    ['info(a, b{c="d"})', 'expected label selectors only', 'b{c="d"}'],
    ['a offset 1m[5m]', 'no offset modifiers allowed before range', '[5m]'],
    ['sum(a) offset 1m', 'offset modifier must be preceded by', 'offset 1m'],
    ['a @ 1 @ 2', '@ <timestamp> may not be set multiple times', '@ 2'],
    ['a[5m:] anchored', 'anchored modifier is not supported for subqueries', 'anchored'],
    ['a[0]', 'duration must be greater than 0', '0'],
    ['a[1m / 0]', 'division by zero', '0'],
    ['a[1e10]', 'duration out of range', '1e10'],
    ['a[5min]', 'bad number or duration syntax: "5min"', '5min'],
    ['a[1.5h]', 'a duration is whole numbers', '1.5h'],
    ['on', 'for a metric of that name, write {"on"}', 'on'],
    ['# nothing', 'no expression found in input', '# nothing'],
    ['sum(rate(a[5m])', 'unclosed left parenthesis', '('],
    ['a{b="c"', 'unclosed left brace', '{'],
    ['a{b="c}', 'unterminated quoted string', '"c}'],
    ['a{b=c}', 'unexpected "c", expected a value in quotes', 'c'],
    ['a{b="c" d="e"}', 'unexpected "d", expected "," or "}"', 'd'],
    ['a{b=“c”}', 'use straight quotes', '“'],
    ['a{b.c="d"}', 'put such a name in quotes', 'b.c'],
    ['http.server.duration', 'put such a name in quotes', 'http.server.duration'],
    ['sum by job (a)', 'expected label names in parentheses', 'job'],
    ['a[]', 'expected a duration such as 5m', ']'],
    ['a +', 'unexpected end of input, expected an expression', '+'],
    ['a = 1', 'to compare, write ==', '='],
    ['a)', 'unexpected ")" with nothing to close', ')'],
    ['rate(a[$__interval])', 'the Grafana variable in $__interval has no value', '$__interval'],
  ])('%s', (query, message, underlined) => {
    expect(problemOf(query)).toEqual({ message: expect.stringContaining(message), underlined });
    expect(() => parseQuery(query)).toThrow(message);
  });

  test('every type error is found, and the tree is still there to show', () => {
    const { expr, errors } = analyzeQuery('rate(a) + nope(b[1m])');
    expect(expr.kind).toBe('binary');
    expect(errors.map(({ span }) => span)).toEqual([
      { from: 5, to: 6 },
      { from: 10, to: 14 },
    ]);
  });

  test('a selector for the API is nothing more than a selector', () => {
    expect(parseSelector('{a=""}')).toEqual([{ name: 'a', op: '=', value: '' }]);
    for (const query of ['a[5m]', 'a offset 1m', 'sum(a)', '{a=~"("}'])
      expect(() => parseSelector(query)).toThrow();
  });
});

describe('limits', () => {
  const nested = (depth: number) => `${'('.repeat(depth)}1${')'.repeat(depth)}`;
  const terms = (count: number) =>
    Array.from({ length: count }, (_, i) => `up{job="service-${i}"}`).join(' or ');

  it.each([
    ['10,000 nested parentheses', nested(10_000), 'limit of 200'],
    ['a long query', `up{a="${'x'.repeat(MAX_QUERY_LENGTH)}"}`, 'limit of 200,000 characters'],
    ['a long chain', terms(MAX_TREE_DEPTH + 1), 'more than 1,000 operations'],
    ['a tower of powers', `${'2^'.repeat(20_000)}2`, 'more than 1,000 operations'],
    ['a run of signs', `${'-'.repeat(20_000)}a`, 'more than 1,000 operations'],
    [
      'signs inside parentheses',
      `${`${'-'.repeat(900)}(`.repeat(150)}a${')'.repeat(150)}`,
      'more than 1,000 operations',
    ],
    ['a long duration', `a[${'1+'.repeat(20_000)}1]`, 'more than 1,000 operations'],
    ['subqueries of subqueries', `a${'[1m:]'.repeat(20_000)}`, 'more than 1,000 operations'],
  ])('%s is refused, naming the limit', (_, query, message) => {
    expect(analyzeQuery(query).errors).toMatchObject([
      { kind: 'limit', message: expect.stringContaining(message) },
    ]);
  });

  test('up to the limits, queries work', () => {
    expect(typeOf(parseQuery(nested(MAX_NESTING)))).toBe('scalar');
    for (const count of [500, MAX_TREE_DEPTH]) expect(printExpr(parseQuery(terms(count)))).toBe(terms(count));
  });
});

describe('the catalogue', () => {
  it.each([...FUNCTIONS.values(), ...AGGREGATIONS.values()])(
    '$name has an example that uses it',
    ({ name, example }) => {
      expect(typeOf(parseQuery(example))).not.toBe('matrix');
      expect(example).toMatch(new RegExp(String.raw`\b${name}( by |\()`));
    },
  );

  it.each([...KEYWORDS])('%s has an example that uses it', (word, { example }) => {
    expect(printExpr(parseQuery(example))).toContain(word);
  });
});
