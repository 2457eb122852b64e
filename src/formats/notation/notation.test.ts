import { describe, expect, it } from 'vitest';
import { load } from '../load.testing';
import { parsePoints } from './points';
import { parseSeriesLine } from './series-line';

const expanded = (text) => parsePoints(text).map((point) => point.value ?? point.histogram ?? point.type);

describe('the expanding notation', () => {
  it.each([
    ['-2+4x3', [-2, 2, 6, 10]],
    ['1-2x2', [1, -1, -3]],
    ['0x2', [0, 0, 0]],
    ['1 _x2 stale _', [1, 'missing', 'missing', 'stale', 'missing']],
    ['1e3-1e-1x1 .5 Inf -inf NaN', [1000, 999.9, 0.5, Infinity, -Infinity, NaN]],
  ])('expands %s', (text, values) => expect(expanded(text)).toEqual(values));

  it('steps histograms', () => {
    expect(
      expanded(
        '{{schema:1 count:3 sum:2 buckets:[1 2] offset:-1 z_bucket_w:0.1}}+{{schema:1 count:1 sum:1 buckets:[1] z_bucket_w:0.1}}x2',
      )[2],
    ).toMatchObject({
      schema: 1,
      count: 5,
      sum: 4,
      positive: { indexes: [-1, 0], counts: [1, 4] },
    });
  });

  it('reads PromQL strings and start times', () => {
    expect(parseSeriesLine(String.raw`a{b='\x41\u00e9\'',c=` + '`\\n`}@st _ -30s-1mx1 0')).toEqual({
      kind: 'startTimes',
      labels: ['__name__', 'a', 'b', "Aé'", 'c', '\\n'],
      offsets: [undefined, -30_000, -90_000, 0],
    });
  });

  it.each([
    ['a 1+2', 6, 'a number of repeats'],
    ['a 1x99999999999', 5, 'at most 1,000,000 points'],
    ['a {{bukets:[1]}}', 5, 'one of schema'],
    ['a{b="\\."} 1', 6, 'not a valid escape'],
    ['a 1 two', 5, 'found "two"'],
  ])('points at the error in %s', (text, column, message) => {
    expect(() => parseSeriesLine(text)).toThrow(
      expect.objectContaining({ column, message: expect.stringContaining(message) }),
    );
  });
});

describe('a file of series notation', () => {
  it('may be bare lines, a minute apart unless an interval is set', async () => {
    expect((await load('a 1 _ 3 stale\n')).series.a).toEqual([
      [0, 1],
      [120_000, 3],
      [180_000, 'stale'],
    ]);
    expect((await load('a 1x1\n', { interval: 5 })).series.a).toEqual([
      [0, 1],
      [5, 1],
    ]);
  });

  it('may be a test script', async () => {
    const { values, startTimes, diagnostics } = await load(`load_with_nhcb 30s
  h_bucket{le="1"} 0 1
  h_bucket{le="+Inf"} 0 3
load 1m
  c@st _ -10s
  c 1 2
eval instant at 1m c
  answer 2
clear
load 1m
  c 9
`);
    expect(Object.keys(values)).toEqual(['h_bucket{le="1"}', 'h_bucket{le="+Inf"}', 'c', 'h']);
    expect(values.h).toMatchObject({ customValues: [1], count: 3, positive: { counts: [1, 2] } });
    expect(startTimes('c')).toEqual([0, 50_000]);
    expect(diagnostics).toEqual([
      '9:1 warning: What follows "clear" would replace the series above, so it was not read.',
    ]);
  });

  it("may be promtool's unit tests", async () => {
    const { series, diagnostics } = await load(`evaluation_interval: 10s
tests:
  - input_series:
      - series: 'a{job="x"}'
        values: 1 2
      - series: b
        values: '1 oops'
  - interval: 1h
    input_series:
      - { series: c, values: 0+5x1 }
    promql_expr_test:
      - exp_samples: [{ labels: d, value: 1 }]
`);
    expect(series).toEqual({
      'a{job="x"}': [
        [0, 1],
        [10_000, 2],
      ],
      c: [
        [0, 0],
        [3_600_000, 5],
      ],
    });
    expect(diagnostics).toEqual([expect.stringMatching(/^7:20 error: Expected a number.*"oops"/)]);
  });
});
