import { describe, expect, it } from 'vitest';
import { findSignature } from '../../../promql/catalogue/catalogue';
import { parseQuery } from '../../../promql/parse';
import { editSource, prepareQuery } from '../../../promql/variables';
import { buildTree } from '../tree';
import * as clauses from './clauses';
import { addMatcher, matchersInBraces, removeMatcher, selectorsToNarrow } from './matchers';
import { innerNodes, unwrap } from './unwrap';
import { wrap, wrappersFor } from './wrap';

const WINDOW = { start: 0, end: 3_600_000, step: 15_000 };
const prepare = (source) => prepareQuery(source, new Map([['group', 'job']]), WINDOW);

/** Edits the node with an id, and checks that what comes out is a valid query. */
function edited(source, id, edit) {
  const prepared = prepare(source);
  const node = buildTree(prepared.expr).find((one) => one.id === id);
  const result = editSource(prepared, edit(node, prepared.text));
  expect(prepare(result).errors.map(({ message }) => `${result}: ${message}`)).toEqual([]);
  return result;
}

describe('wrapping', () => {
  it.each([
    ['x', '', 'sum', 'sum(x)'],
    ['x{a="b"} offset 1h', '', 'rate', 'rate(x{a="b"}[5m] offset 1h)'],
    ['x[1m]', '', 'quantile_over_time', 'quantile_over_time(0.95, x[1m])'],
    ['sum(x)', '', 'max_over_time', 'max_over_time(sum(x)[5m:])'],
    ['a + b', '', 'predict_linear', 'predict_linear((a + b)[5m:], 3600)'],
    ['(a + b) * c', '0', 'topk', 'topk(5, a + b) * c'],
    ['a or(b)', '1', 'abs', 'a or abs(b)'],
    ['a + 1', '1', 'vector', 'a + vector(1)'],
    ['x{job="$job"} # why', '', 'rate', 'rate(x{job="$job"}[5m]) # why'],
  ])('%s at %j in %s gives %s', (source, id, name, result) => {
    expect(edited(source, id, (node) => wrap(node, findSignature(name)))).toBe(result);
  });

  it.each(['x', 'x[5m]', '-x', 'a / b', '1', 'sum(x) by (job)'])(
    '%s in all that is offered is valid',
    (source) => {
      const wrappers = wrappersFor(buildTree(parseQuery(source))[0]);
      expect(wrappers.length).toBeGreaterThan(0);
      for (const signature of wrappers) {
        expect(edited(source, '', (node) => wrap(node, signature))).toMatch(`${signature.name}(`);
      }
    },
  );
});

describe('unwrapping', () => {
  it.each([
    ['sum by (job) (x)', '', 0, 'x'],
    ['histogram_quantile(0.9, sum(x))', '', 0, 'sum(x)'],
    ['rate(x{a="]"}[$__rate_interval] offset 1h)', '', 0, 'x{a="]"} offset 1h'],
    ['increase(x[5m] anchored)', '', 0, 'x'],
    ['max_over_time((a + b)[1h:]) * 2', '0', 0, '(a + b) * 2'],
    ['2 * sum(a + b)', '1', 0, '2 * (a + b)'],
    ['sum(-a) ^ 2', '0', 0, '(-a) ^ 2'],
    ['a / on (job) b{c="$d"}', '', 1, 'b{c="$d"}'],
    ['(a + b) * c', '', 0, 'a + b'],
  ])('%s at %j keeps input %i: %s', (source, id, side, result) => {
    expect(edited(source, id, (node, text) => unwrap(node, innerNodes(node)[side], text))).toBe(result);
  });
});

describe('clauses', () => {
  it.each([
    ['sum(x)', 'toggleGroupingLabel', 'job', 'sum by (job) (x)'],
    ['sum by (job) (x)', 'toggleGroupingLabel', 'job', 'sum(x)'],
    ['sum(x) by (job)', 'toggleGroupingLabel', 'job', 'sum(x)'],
    ['sum by (a, b,) (x)', 'toggleGroupingLabel', 'a', 'sum by (b,) (x)'],
    ['sum by (a, b) (x)', 'toggleGroupingLabel', 'b', 'sum by (a) (x)'],
    ['sum by ($group) (x)', 'toggleGroupingLabel', 'service.name', 'sum by ($group, "service.name") (x)'],
    ['sum without (a,) (x)', 'toggleGroupingLabel', 'a', 'sum without () (x)'],
    ['sum without () (x)', 'toggleGroupingLabel', '__proto__', 'sum without (__proto__) (x)'],
    ['SUM BY (a) (x)', 'setGroupingKeyword', 'without', 'SUM without (a) (x)'],
    ['a/b', 'toggleMatchingLabel', 'mode', 'a/ ignoring (mode) b'],
    ['a / ignoring (mode) b', 'toggleMatchingLabel', 'mode', 'a / b'],
    ['a / on (job) b', 'toggleMatchingLabel', 'job', 'a / on () b'],
    ['a > bool b', 'setMatchingKeyword', 'on', 'a > bool on () b'],
    ['a * (b + c)', 'setGroupKeyword', 'group_left', 'a * ignoring () group_left () (b + c)'],
    ['a * on (x) group_left (y) b', 'setGroupKeyword', 'group_right', 'a * on (x) group_right (y) b'],
    ['a * on (x) group_left (y) b', 'setGroupKeyword', undefined, 'a * on (x) b'],
    ['a * on (x) group_left b', 'toggleGroupLabel', 'version', 'a * on (x) group_left (version) b'],
  ])('%s with %s(%s) gives %s', (source, edit, argument, result) => {
    expect(edited(source, '', ({ expr }, text) => clauses[edit](expr, argument, text))).toBe(result);
  });
});

describe('matchers', () => {
  const job = { name: 'job', op: '=', value: 'api' };

  it.each([
    ['x[5m]', 'x{job="api"}[5m]'],
    ['x{}', 'x{job="api"}'],
    ['{"a.b"}', '{"a.b", job="api"}'],
    ['x{a="$a",}', 'x{a="$a", job="api",}'],
    ['x{job="api"}', 'x{job="api"}'],
  ])('added to %s give %s', (source, result) => {
    expect(edited(source, '', ({ expr }, text) => addMatcher(expr, job, text))).toBe(result);
  });

  it.each(['"} or y{a="', 'back\\slash\nnewline', '$job ${job} [[job]]', '<b>'])(
    'keep %j as text',
    (value) => {
      const matcher = { name: 'odd name', op: '!=', value };
      const result = edited('x', '', ({ expr }, text) => addMatcher(expr, matcher, text));
      expect(prepare(result).expr.matchers.at(-1)).toMatchObject(matcher);
    },
  );

  it.each([
    ['x{a="1"}[5m]', 0, 'x[5m]'],
    ['x{a="1", b="$b"}', 0, 'x{b="$b"}'],
    ['{"x", a="1"}', 1, '{"x"}'],
  ])('removed from %s at %i give %s', (source, index, result) => {
    const remove = ({ expr }, text) => removeMatcher(expr, matchersInBraces(expr)[index], text);
    expect(edited(source, '', remove)).toBe(result);
  });

  it('go to the selectors that have the label', () => {
    const [root] = buildTree(parseQuery('a / b / c'));
    const withJob = (name) => [{ name: 'job', values: [{ name, count: 1 }] }];
    const labels = { a: withJob('api'), b: [], c: withJob('db') };
    const narrowed = (value) =>
      selectorsToNarrow(root, { name: 'job', value }, ({ query }) => labels[query]).map(
        ({ matchers }) => matchers[0].value,
      );
    expect(narrowed('api')).toEqual(['a', 'c']);
    expect(narrowed('made by label_replace')).toEqual([]);
  });
});
