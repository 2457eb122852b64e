import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { Cursor } from '../cursor';
import { load, MODIFIED } from '../load.testing';
import { readSeriesName } from '../series-name';
import { SeriesShapes } from './series-shapes';
import { readQuoted } from './tokens';

describe('Prometheus text', () => {
  it('normalises le and quantile only under their own TYPE', async () => {
    const { values } = await load(`other_bucket{le="1"} 1
# TYPE h histogram
h_bucket{le="1"} 1
h_bucket{le="1000000"} 2
h_bucket{le="+Inf"} 2
# TYPE s summary
s{quantile="1",le="2"} 4
`);
    expect(Object.keys(values)).toEqual([
      'other_bucket{le="1"}',
      'h_bucket{le="1.0"}',
      'h_bucket{le="1e+06"}',
      'h_bucket{le="+Inf"}',
      's{le="2", quantile="1.0"}',
    ]);
  });

  it('reads quoted names, escapes and metadata', async () => {
    const { values, store, diagnostics } = await load(String.raw`# HELP "a.b" One\nTwo \\ \"three\"
# TYPE "a.b" gauge
{"a.b", "c.d"="x\ny\"\\z\t", empty=""} -1.5e3
`);
    expect(values).toEqual({ [String.raw`{"a.b", "c.d"="x\ny\"\\z\\t"}`]: -1500 });
    expect(store.families.get('a.b')).toEqual({ type: 'gauge', help: 'One\nTwo \\ \\"three\\"', unit: '' });
    expect(diagnostics).toEqual([]);
  });

  it('does not take a name for a longer series that starts with it', async () => {
    const { values } = await load('a 1\na {b="c"} 2\nab 3\n');
    expect(values).toEqual({ a: 1, 'a{b="c"}': 2, ab: 3 });
  });

  it.each([
    ['a{b=c} 1', '2:5 error: Expected a label value in double quotes, but found "c}".'],
    ['a{b="c} 1', '2:5 error: This string has no closing quote.'],
    ['a{b="1",b="2"} 1', '2:9 error: The label "b" is given twice.'],
    ['a{b="1";} 1', '2:8 error: Expected "," or "}", but found ";}".'],
    ['a 1,5', '2:3 error: Expected a number as the value, but found "1,5".'],
    ['a', '2:2 error: Expected a number as the value, but the line ends.'],
    ['a 1 soon', '2:5 error: Expected a timestamp, but found "soon".'],
    ['a 1 2 3', '2:7 error: Expected the end of the line, but found "3".'],
    ['{b="c"} 1', '2:1 error: The metric has no name.'],
    [
      '# TYPE a meter',
      '2:10 error: Expected a type such as counter, gauge, histogram or summary, but found "meter".',
    ],
  ])('reports %s and loads the lines around it', async (line, diagnostic) => {
    const { values, diagnostics, report } = await load(`before 1\n${line}\nafter 2\n`);
    expect(diagnostics).toEqual([diagnostic]);
    expect(report.diagnostics[0]).toMatchObject({ place: { excerpt: { text: line } }, rejectsScrape: true });
    expect(values).toEqual({ before: 1, after: 2 });
  });

  it('warns of a histogram that does not add up, which Prometheus would still take', async () => {
    const { diagnostics, report } = await load(
      '# TYPE h histogram\nh_bucket{le="1"} 5\nh_bucket{le="+Inf"} 4\n',
    );
    expect(diagnostics).toEqual([
      `2:1 warning: Buckets are cumulative, but this histogram's count falls at le="+Inf".`,
    ]);
    expect(report.diagnostics[0].rejectsScrape).toBe(false);
  });

  it('shows only the part of a long line around the error', async () => {
    const { report } = await load(`# TYPE a gauge\na{b="${'x'.repeat(1000)}"} oops ${'y'.repeat(1000)}\n`);
    const { column, excerpt } = report.diagnostics[0].place;
    expect(column).toBe(1009);
    expect(excerpt.text.length).toBeLessThan(250);
    expect(excerpt.text.slice(excerpt.caret)).toMatch(/^oops/);
  });
});

describe('OpenMetrics', () => {
  it('keeps exemplars, giving one without a time that of its sample', async () => {
    const { exemplars, report } = await load(
      '# TYPE a counter\na_total 1 # {id="x"} 0.5\n# TYPE b counter\nb_total 1 # {id="y"} 2 1600000000.25\n# EOF\n',
    );
    expect(report).toMatchObject({ format: 'openmetrics1', diagnostics: [] });
    expect(exemplars('a_total')).toEqual([{ labels: ['id', 'x'], value: 0.5, time: MODIFIED }]);
    expect(exemplars('b_total')[0].time).toBe(1_600_000_000_250);
  });

  it('makes a violation a warning when the format is detected, and an error when it is named', async () => {
    const text = '# TYPE a counter\na_total -1\n# EOF\n';
    const message = 'A counter, count, sum or bucket cannot be negative or NaN.';
    expect((await load(text)).diagnostics).toEqual([`2:9 warning: ${message}`]);
    const named = await load(text, { format: 'openmetrics1' });
    expect(named.diagnostics).toEqual([`2:9 error: ${message}`]);
    expect(named.values).toEqual({ a_total: -1 });
  });

  it('takes a histogram that is written a series at a time, as for backfilling', async () => {
    const { diagnostics, store } = await load(
      '# TYPE h histogram\nh_bucket{le="1"} 1 10\nh_bucket{le="1"} 2 20\nh_bucket{le="+Inf"} 1 10\nh_bucket{le="+Inf"} 3 20\n# EOF\n',
    );
    expect(store.sampleCount).toBe(4);
    expect(diagnostics).toEqual(["4:1 warning: A metric's timestamps must ascend."]);
  });
});

describe('OpenMetrics 2.0', () => {
  it('keeps both kinds of buckets, the start time and every exemplar', async () => {
    const { values, report, exemplars, startTimes } = await load(`# TYPE h histogram
h{a="b"} {count:9,sum:1.2e2,schema:1,zero_threshold:1e-4,zero_count:1,negative_spans:[1:1],negative_buckets:[2],positive_spans:[-3:1,2:2],positive_buckets:[3,1,2],bucket:[0.5:6,1:7,+Inf:9]} 1700000000 st@1600000000.5 # {id="x"} 0.7 1699999999 # {id="y"} 5 1699999999.5
# EOF
`);
    expect(report).toMatchObject({ format: 'openmetrics2', diagnostics: [], hasHistograms: true });
    expect(values).toMatchObject({
      'h{a="b"}': {
        schema: 1,
        count: 9,
        sum: 120,
        zeroThreshold: 1e-4,
        zeroCount: 1,
        negative: { indexes: [1], counts: [2] },
        positive: { indexes: [-3, 0, 1], counts: [3, 1, 2] },
      },
      'h_bucket{a="b", le="0.5"}': 6,
      'h_bucket{a="b", le="1.0"}': 7,
      'h_bucket{a="b", le="+Inf"}': 9,
      'h_count{a="b"}': 9,
      'h_sum{a="b"}': 120,
    });
    expect(startTimes('h{a="b"}')).toEqual([1_600_000_000_500]);
    expect(exemplars('h{a="b"}').map(({ value }) => value)).toEqual([0.7, 5]);
    expect(exemplars('h_bucket{a="b", le="1.0"}').map(({ value }) => value)).toEqual([0.7]);
  });

  it('reads summaries and gauge histograms', async () => {
    const { values, diagnostics } = await load(`# TYPE s summary
s {count:3,sum:4,quantile:[0.5:1,1:2]}
# TYPE g gaugehistogram
g {gcount:0.5,gsum:2,schema:0,zero_threshold:0,zero_count:0,positive_spans:[1:1],positive_buckets:[0.5],bucket:[+Inf:0.5]}
# EOF
`);
    expect(diagnostics).toEqual([]);
    expect(values).toMatchObject({
      's{quantile="0.5"}': 1,
      's{quantile="1.0"}': 2,
      s_count: 3,
      s_sum: 4,
      g: { resetHint: 'gauge', count: 0.5 },
      g_gcount: 0.5,
      g_gsum: 2,
    });
  });

  it('refuses spans that do not match their buckets', async () => {
    const { diagnostics } = await load(
      'h {count:1,sum:1,schema:0,zero_threshold:0,zero_count:0,positive_spans:[0:999999999],positive_buckets:[1]}\n',
    );
    expect(diagnostics).toEqual(["1:1 error: The histogram's spans cover 999999999 buckets, but it has 1."]);
  });
});

describe('timestamps', () => {
  it.each([
    ['a 1 1700000000123\n', {}, 1_700_000_000_123, 'milliseconds, as the format specifies'],
    ['a 1 1700000000.123\n# EOF\n', {}, 1_700_000_000_123, 'seconds, as the format specifies'],
    ['a 1 1700000000\n', {}, 1_700_000_000_000, 'seconds, going by their size'],
    ['a 1 1700000000123\n# EOF\n', {}, 1_700_000_000_123, 'milliseconds, going by their size'],
    ['a 1 60\n', {}, 60, 'milliseconds, as the format specifies'],
    ['a 1 60\n# EOF\n', {}, 60_000, 'seconds, as the format specifies'],
    ['a 1 60\n', { timestampUnit: 'seconds' }, 60_000, 'seconds, as was asked'],
    ['a 1 1700000000\n', { format: 'prometheus' }, 1_700_000_000, 'milliseconds, as the format specifies'],
  ])('in %j with %j', async (text, options, time, note) => {
    const { series, notes } = await load(text, options);
    expect(series.a).toEqual([[time, 1]]);
    expect(notes).toContain(`Timestamps were read as ${note}`);
  });

  it('warns of one in another unit than the rest', async () => {
    const { diagnostics } = await load('a 1 1700000000000\nb 1 1700000000\nc 1 1700000000000\n');
    expect(diagnostics).toEqual([
      "2:1 warning: This timestamp looks like seconds, but the file's were read as milliseconds.",
    ]);
  });

  it('keeps the first of two values for one time, and says so', async () => {
    const { values, diagnostics, report } = await load('a 1 1000\na 2 1000\n');
    expect(values).toEqual({ a: 1 });
    expect(report.samples).toBe(1);
    expect(diagnostics).toEqual([
      '2:1 warning: The series a already has another value at 1970-01-01T00:00:01Z; the first is kept.',
    ]);
  });
});

it('reads a line the same whatever the lines above it look like', () => {
  const value = fc.constantFrom('', 'a', 'b', 'x\\"y', 'x\\\\', ',b=', '}', 'a long value, to be a slice');
  const label = fc
    .tuple(fc.constantFrom('a', 'b', 'Z', '__name__'), value)
    .map(([name, text]) => `${name}="${text}"`);
  const series = fc
    .tuple(
      fc.constantFrom('m', 'm_n', 'a'),
      fc.array(label, { minLength: 1, maxLength: 2 }),
      fc.constantFrom(',', ', '),
      fc.constantFrom('}', '}', ',}', '', '}}'),
    )
    .map(([name, labels, comma, end]) => `${name}{${labels.join(comma)}${end}`);
  const outcome = (read, text) => {
    const cursor = new Cursor(`${text} 1`);
    try {
      return [read(cursor), cursor.at];
    } catch (error) {
      return error.message;
    }
  };
  const syntax = { string: readQuoted };
  fc.assert(
    fc.property(fc.array(series, { minLength: 40, maxLength: 40 }), (lines) => {
      const shapes = new SeriesShapes(syntax);
      expect(lines.map((line) => outcome((cursor) => shapes.read(cursor), line))).toEqual(
        lines.map((line) => outcome((cursor) => readSeriesName(cursor, syntax), line)),
      );
    }),
    { numRuns: 200 },
  );
});
