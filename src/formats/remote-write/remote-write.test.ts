import { uncompress } from 'snappyjs';
import { expect, it } from 'vitest';
import { contentsOf, load } from '../load.testing';
import { pair, protobuf, WRITERS } from '../writers.testing';
import { encodeRemoteWrite } from './encode';

it('saves a store and opens it again with the same data', async () => {
  const { store } = await load(`load 1m
  c_total@st _ -10s
  c_total 1 2 stale NaN
  native {{schema:-2 count:6.5 sum:-1 z_bucket:1 z_bucket_w:0.01 buckets:[1 0 2] offset:-4 n_buckets:[2.5] counter_reset_hint:gauge}} stale 5
  custom {{schema:-53 count:3 custom_values:[-1 2] buckets:[1 2]}}x2
  h_bucket{le="1"} 1
`);
  store.metadata('h', { type: 'histogram', help: 'Help', unit: 'seconds' });
  store.metadata('c_total', { type: 'counter', help: '', unit: '' });
  const exemplar = { labels: ['trace_id', 'x'], value: 0.5, time: -7 };
  store.exemplar(store.series(['__name__', 'custom']), exemplar);

  const opened = await load(encodeRemoteWrite((sink) => store.replay(sink)));
  expect(opened.report).toMatchObject({ format: 'remote-write2', diagnostics: [] });
  expect(opened.series).toEqual(contentsOf(store));
  expect(opened.series.c_total).toEqual([
    [0, 1],
    [60_000, 2],
    [120_000, 'stale'],
    [180_000, NaN],
  ]);
  expect(opened.store.families).toEqual(store.families);
  expect(opened.exemplars('custom')).toEqual([exemplar]);
  expect(opened.startTimes('c_total')).toEqual([0, 50_000, 0]);
});

it('gives each of two joined requests its own symbols', async () => {
  const requests = ['a', 'b'].map((name) =>
    uncompress(WRITERS['remote-write2']([{ name, labels: [], samples: [[1, 1]] }])),
  );
  expect((await load(Buffer.concat(requests))).values).toEqual({ a: 1, b: 1 });
});

it('skips a series that Prometheus would refuse, and keeps what precedes a cut', async () => {
  const series = (...labels) => [
    1,
    [
      ...labels.map((label) => pair(1, label)),
      [
        2,
        [
          [1, 'double', 1],
          [2, 'int', 5],
        ],
      ],
    ],
  ];
  const payload = protobuf([
    series(['__name__', 'a']),
    series(['job', 'x']),
    series(['__name__', 'b']),
    series(['__name__', 'c']),
  ]);
  const { values, diagnostics } = await load(payload.subarray(0, -3));
  expect(values).toEqual({ a: 1, b: 1 });
  expect(diagnostics).toEqual([
    'error: At byte 30: A series has no metric name.',
    expect.stringContaining('At byte 85: the protobuf data is damaged or cut off'),
  ]);
});

it.each(['remote-write1', 'remote-write2'])(
  'reads compressed %s bodies that were appended, up to a cut',
  async (format) => {
    const bodies = ['a', 'b', 'c'].map((name) =>
      WRITERS[format]([{ name, labels: [['text', 'repeat '.repeat(40)]], samples: [[1, 1]] }]),
    );
    const file = Buffer.concat(bodies);
    expect((await load(file)).report).toMatchObject({ format, series: 3, diagnostics: [] });
    for (let cut = 1; cut < bodies[2].length; cut++)
      expect((await load(file.subarray(0, -cut))).report).toMatchObject({ series: 2, errors: 1 });
  },
);
