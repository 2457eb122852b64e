import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { prepareQuery } from '../../../promql/variables';
import { joinPanels, panelsInLink, readPanel, splitPanels, TABS, writePanel } from './panel-link';

const panelsOf = (query) => splitPanels(new URLSearchParams(query)).map(readPanel);

describe('a link', () => {
  it.each([
    ['g0.tab=0', { tab: 'graph' }],
    ['g0.tab=1', { tab: 'table' }],
    ['g0.tab=explain', { tab: 'explain' }],
    ['g0.tab=constructor', { tab: undefined }],
    ['g0.tab=0&g0.stacked=1', { stacked: true }],
    ['g0.tab=graph&g0.display_mode=stacked', { stacked: true }],
    ['g0.tab=graph&g0.display_mode=heatmap', { tab: 'heatmap' }],
    ['g0.tab=table&g0.display_mode=heatmap', { tab: 'table' }],
    ['g0.show_tree=0&g0.show_exemplars=1&g0.y_axis_min=0', { treeHidden: false, exemplars: true, floor: 0 }],
    [
      'g0.range_input=2h&g0.end_input=1970-01-01+00:01:00&g0.step_input=30',
      { time: { range: 7_200_000, end: 60_000, step: 30_000 } },
    ],
    ['g0.refresh=1ms', { refresh: 1_000 }],
    ['g0.refresh=-5&g0.y_axis_min=NaN', { refresh: undefined, floor: undefined }],
  ])('reads %s', (query, panel) => expect(panelsOf(`g0.expr=up&${query}`)).toMatchObject([panel]));

  it.each([
    ['x{a=~"$v"}', ['web-a', 'web-b'], 'x{a=~"web-a|web-b"}'],
    ['x{a=~"$v"}', ['c++', 'a|b'], String.raw`x{a=~"c\\+\\+|a\\|b"}`],
    ['x{a=~"${v:regex}"}', ['c++', 'go'], String.raw`x{a=~"c\\+\\+|go"}`],
    ['x{a=~"$v"}', ['web-.*'], 'x{a=~"web-.*"}'],
    ['x{a="$v"}', ['c++', 'c++'], 'x{a="c++"}'],
    ['x{a="$v"}', ['$__all'], 'x{a=~".*"}'],
    ['x{a=~"$v"}', ['web-a', '$__all'], 'x{a=~".*"}'],
    ['sum by ($v) (x)', ['job', 'k8s.pod'], 'sum by (job, "k8s.pod") (x)'],
  ])('fills %s with Grafana’s %j', (expr, values, text) => {
    const [{ variables }] = panelsOf([['g0.expr', expr], ...values.map((value) => ['g0.var-v', value])]);
    expect(prepareQuery(expr, variables, { start: 0, end: 0, step: 1 }).text).toBe(text);
  });

  it('orders its panels by number, and keeps parameters that are not theirs', () => {
    const params = new URLSearchParams('g10.expr=c&server=s&g0.expr=a&g2.expr=b');
    expect(joinPanels(params, splitPanels(params)).toString()).toBe('g0.expr=a&g1.expr=b&g2.expr=c&server=s');
  });

  it('holds any panel', () => {
    const text = fc.oneof(
      fc.string({ unit: 'grapheme' }),
      fc.constantFrom('__proto__', 'a&g1.expr=b', '"\\\n#%+'),
    );
    const maybe = (values) => fc.option(values, { nil: undefined });
    const duration = maybe(fc.integer({ min: 1_000, max: 1e10 }));
    const flags = ['treeHidden', 'exact', 'stacked', 'showAll', 'exemplars'].map((name) => [
      name,
      fc.boolean(),
    ]);
    const panels = fc.record({
      ...Object.fromEntries(flags),
      expr: text,
      heatmap: text.map((split) => String(new URLSearchParams({ split, quantiles: '' }))),
      variables: fc.array(fc.tuple(text, text)).map((pairs) => new Map(pairs)),
      time: fc.record({ range: duration, end: duration, step: duration }),
      refresh: duration,
      node: text,
      collapsed: fc.array(text),
      picked: fc.array(text),
      tab: maybe(fc.constantFrom(...TABS)),
      filter: text,
      sort: text,
      floor: maybe(fc.double({ noNaN: true, noDefaultInfinity: true })),
    });
    fc.assert(
      fc.property(fc.array(panels, { maxLength: 3 }), (all) => {
        expect(panelsOf(joinPanels(new URLSearchParams(), all.map(writePanel)).toString())).toEqual(all);
      }),
    );
  });
});

describe('pasted text', () => {
  it.each([
    'http://prometheus.example:9090/graph?g0.expr=up+%3D%3D+0&g0.tab=1',
    'https://prometheus.example/sub/query?g0.tab=table&g0.expr=up%20%3D%3D%200#top',
    '<http://prometheus.example/graph?g0.expr=up+%3D%3D+0&amp;g0.tab=1>',
    '"http://prometheus.example/graph?g0.expr=up+%3D%3D+0\\u0026g0.tab=1",',
    ' /graph?g0.expr=up+%3D%3D+0&g0.tab=1\n',
    'http://localhost/#/query?g0.expr=up+%3D%3D+0&g0.tab=table',
  ])('opens %s', (text) => {
    expect(panelsInLink(text).map(readPanel)).toMatchObject([{ expr: 'up == 0', tab: 'table' }]);
  });

  it.each(['up{url="http://a/graph?g0.expr=up"}', 'http://a/metrics?name=up', '/ 2', ''])(
    'leaves %j alone',
    (text) => {
      expect(panelsInLink(text)).toEqual([]);
    },
  );
});
