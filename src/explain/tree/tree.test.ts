import { describe, expect, it } from 'vitest';
import { analyzeQuery, parseQuery } from '../../promql/parse';
import { headingText } from './heading';
import { graphedSubexpressionOf } from './subexpression';
import { buildTree, nodeCovering, resultKey, visibleNodes } from './tree';
import { observedUnit, unitOfValues } from './unit';

const treeOf = (query) => buildTree(parseQuery(query));

describe('the tree', () => {
  it('has a row a node, named by its way down, and none for parentheses', () => {
    const rows = treeOf('topk(3, ((a + b)) * 2)').map((node) => [
      node.id,
      node.depth,
      node.type,
      headingText(node.expr),
    ]);
    expect(rows).toEqual([
      ['', 0, 'vector', 'topk'],
      ['0', 1, 'scalar', '3'],
      ['1', 1, 'vector', '*'],
      ['1.0', 2, 'vector', '+'],
      ['1.0.0', 3, 'vector', 'a'],
      ['1.0.1', 3, 'vector', 'b'],
      ['1.1', 2, 'scalar', '2'],
    ]);
  });

  it('gives equal subtrees one query, however they were typed', () => {
    const [root] = treeOf(
      'SUM(rate(x{a = "1"}[300s])) BY (job) / sum by(job)( # why\n rate(x{a=\'1\'}[5m]))',
    );
    expect(root.children[0].query).toBe(root.children[1].query);
  });

  it('marks only the nodes that contain a type error', () => {
    const nodes = buildTree(analyzeQuery('sum(rate(a)) + sum(b)').expr, true);
    expect(nodes.filter(({ valid }) => valid).map(({ query }) => query)).toEqual(['a', 'sum(b)', 'b']);
  });

  it('hides what is under a collapsed node', () => {
    const ids = (collapsed) => visibleNodes(treeOf('abs(abs(a)) + abs(b)'), collapsed).map(({ id }) => id);
    expect(ids(['0'])).toEqual(['', '0', '1', '1.0']);
    expect(ids(['0', '0.0', '1'])).toEqual(['', '0', '1']);
    expect(ids([''])).toEqual(['']);
  });

  it('finds the innermost node at a place in the text', () => {
    const nodes = treeOf('sum(a) / (b + c)');
    const at = (from) => nodeCovering(nodes, { from, to: from + 1 }).query;
    expect([0, 4, 7, 9, 14].map(at)).toEqual(['sum(a)', 'a', 'sum(a) / (b + c)', 'b + c', 'c']);
  });

  it.each([
    ['x{a="1"}[5m] offset 1h', 'x{a="1"} offset 1h', 90_000],
    ['rate(x[5m])[1h:1m]', 'rate(x[5m])', 90_000],
    ['(x - x @ start())[1h:1m] offset 20s', 'x - x @ 30', 70_000],
    ['x[1h:1m] @ 500', 'x', 500_000],
    ['sum(x @ end())', 'sum(x @ end())', 90_000],
  ])('graphs %s as %s', (source, query, end) => {
    expect(
      graphedSubexpressionOf(treeOf(source)[0], { start: 30_000, end: 90_000, step: 1_000 }),
    ).toMatchObject({
      query,
      grid: { start: end - 60_000, end, step: 1_000 },
    });
  });

  it('keeps apart equal parts that are evaluated at different times', () => {
    const nodes = treeOf('x + rate(x[5m:] offset 1h) + rate(x[5m:] offset 2h) + rate(x[5m:] offset 2h)');
    expect(new Set(nodes.filter(({ query }) => query === 'x').map(resultKey)).size).toBe(3);
  });

  it.each([
    ['x{a=~"b\\n", "c.d"!="<i>"}[5m] @ 10 offset 1h', 'x{a=~"b\\n", "c.d"!="<i>"}[5m] @ 10 offset 1h'],
    ['{"a.b", c="d"}', '{"a.b", c="d"}'],
    ['{__name__=~"a|b"}', '{__name__=~"a|b"}'],
    ['sum(x) without (a, "b.c")', 'sum without (a, "b.c")'],
    ['a > bool on(x) group_left(y) b', '> bool on (x) group_left (y)'],
    ['a + fill(0) b', '+ fill (0)'],
    ['(a + b)[1h:5m] offset 1d', 'subquery [1h:5m] offset 1d'],
    ['time()', 'time()'],
  ])('heads %s with %s', (query, heading) => expect(headingText(treeOf(query)[0].expr)).toBe(heading));
});

describe('units', () => {
  const metadata = new Map([['latency', { type: 'gauge', help: '', unit: 'seconds' }]]);

  it.each([
    ['max by (job) (memory_bytes)', 'bytes'],
    ['latency', 'seconds'],
    ['increase(sent_bytes_total[1h])', 'bytes'],
    ['total_bytes - free_bytes', 'bytes'],
    ['1e9 < memory_bytes', 'bytes'],
    ['histogram_quantile(0.9, sum by (le) (rate(x_seconds_bucket[5m])))', 'seconds'],
    ['sum(rate(x_seconds_sum[5m])) / sum(rate(x_seconds_count[5m]))', 'seconds'],
    ['sum(rate(x_seconds_sum[5m])) / sum(increase(x_seconds_count[5m]))', 'none'],
    ['rate(cpu_seconds_total[5m])', 'none'],
    ['x_seconds_bucket', 'none'],
    ['x_seconds_count', 'none'],
    ['count(memory_bytes)', 'none'],
    ['memory_bytes / 1024', 'none'],
    ['memory_bytes > bool 5', 'none'],
    ['used_bytes / total_bytes', 'none'],
    ['process_start_time_seconds', 'moment'],
    ['time() - process_start_time_seconds', 'seconds'],
    ['timestamp(memory_bytes)', 'moment'],
    ['histogram_count(x_seconds)', 'none'],
    ['histogram_fraction(0, 1, x_seconds)', 'none'],
  ])('of %s: %s', (query, unit) => expect(unitOfValues(parseQuery(query), metadata)).toBe(unit));

  it('of observations survive a rate', () => {
    expect(observedUnit(parseQuery('sum by (le) (rate(x_bytes_bucket[5m]))'), metadata)).toBe('bytes');
  });
});
