import fc from 'fast-check';
import { expect, it, test } from 'vitest';
import { parseQuery } from './parse';
import { printExpr, printLabel, printSelector } from './print';
import { queries, treeOf } from './queries.testing';
import { prepareQuery } from './variables';

test('printing then parsing gives the same tree', () => {
  fc.assert(
    fc.property(queries(), (query) => {
      expect(treeOf(printExpr(parseQuery(query)))).toEqual(treeOf(query));
    }),
    { numRuns: 1_500 },
  );
});

it.each([
  ['SUM(x)BY(a,b)', 'sum by (a, b) (x)'],
  ['{__name__="up",a=`\\d`}', 'up{a="\\\\d"}'],
  ['{"a.b"}offset 90@5', '{"a.b"} @ 5 offset 1m30s'],
  ['a*on()group_left b', 'a * on () group_left () b'],
  ['x[(1m+30)*2:step()]', 'x[(1m + 30s) * 2:step()]'],
  ['x offset -(1m+1m) * 2', 'x offset -(1m + 1m) * 2'],
  ['x offset (1m+1m) @ 1 * 2', 'x @ 1 offset +(1m + 1m) * 2'],
  ['info(a, {__name__="b"})', 'info(a, {__name__="b"})'],
])('%s prints as %s', (query, printed) => expect(printExpr(parseQuery(query))).toBe(printed));

test('a rearranged tree gets the parentheses that it needs', () => {
  const [product, sum, power, subquery] = ['a * b', 'c + d', 'e ^ f', 'g[5m:]'].map(parseQuery);
  expect(printExpr({ ...product, left: sum, right: product })).toBe('(c + d) * (a * b)');
  expect(printExpr({ ...power, left: parseQuery('-2'), right: power })).toBe('(-2) ^ e ^ f');
  expect(printExpr({ ...subquery, expr: sum })).toBe('(c + d)[5m:]');
});

test('any name and value stay data in a printed query, and never become a variable', () => {
  const awkward = fc.constantFrom(
    '$x',
    '${x}',
    '[[x]]',
    '[[[x]]]',
    'a"}',
    '\\',
    '\n',
    '__proto__',
    'without',
    'Inf',
    '\ufffd',
  );
  const text = fc
    .oneof(awkward, fc.string({ unit: 'binary', minLength: 1 }))
    .filter((name) => name !== '__name__');
  fc.assert(
    fc.property(text, text, text, (metric, name, value) => {
      const matchers = [
        { name: '__name__', op: '=', value: metric },
        { name, op: '!=', value },
      ];
      const query = `sum by (${printLabel(name)}) (${printSelector(matchers)})`;
      const { expr, variables } = prepareQuery(query, new Map(), { start: 0, end: 1, step: 1 });
      expect(variables).toEqual([]);
      expect(expr).toMatchObject({ grouping: { labels: [name] }, expr: { matchers } });
    }),
    { numRuns: 300 },
  );
});
