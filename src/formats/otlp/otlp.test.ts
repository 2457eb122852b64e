import { describe, expect, it } from 'vitest';
import { histogramBuckets } from '../../model/histogram/buckets';
import { inputOf, load } from '../load.testing';
import { WRITERS } from '../writers.testing';
import { translateLabelName, translateMetricName } from './labels';

const [DELTA, CUMULATIVE] = [1, 2];
const attributes = (object) =>
  Object.entries(object).map(([key, value]) => ({
    key,
    value: typeof value === 'string' ? { stringValue: value } : value,
  }));
const at = (seconds, rest) => ({
  startTimeUnixNano: `${seconds - 1}000000000`,
  timeUnixNano: `${seconds}000999999`,
  ...rest,
});
const gauge = (name, ...dataPoints) => ({ name, gauge: { dataPoints } });
const of = (kind, aggregationTemporality, ...dataPoints) => ({
  name: 'm',
  [kind]: { aggregationTemporality, isMonotonic: true, dataPoints },
});

function request(metrics, resource = {}, scope = {}) {
  return `${JSON.stringify({ resourceMetrics: [{ resource: { attributes: attributes(resource) }, scopeMetrics: [{ scope, metrics }] }] })}\n`;
}

describe('names', () => {
  it.each([
    ['http.server.duration', 'ms', 'histogram', 'http_server_duration_milliseconds'],
    ['system.io', 'By', 'counter', 'system_io_bytes_total'],
    ['bytes.total.sent', 'By', 'counter', 'bytes_sent_total'],
    ['cpu.utilization', '1', 'gauge', 'cpu_utilization_ratio'],
    ['queue.size', '1', 'up-down counter', 'queue_size'],
    ['requests', '{request}/s', 'gauge', 'requests_per_second'],
    ['speed', 'm/s', 'gauge', 'speed_meters_per_second'],
    ['5xx--errors__now', 'furlongs', 'gauge', '_5xx_errors_now_furlongs'],
  ])('%s in %s as a %s is %s', (name, unit, kind, expected) => {
    const sum = kind.includes('counter') ? { isMonotonic: kind === 'counter' } : undefined;
    expect(translateMetricName({ name, unit, sum, gauge: kind === 'gauge' ? {} : undefined })).toBe(expected);
  });

  it.each([
    ['a.b', 'a_b'],
    ['0a', 'key_0a'],
    ['_a', 'key_a'],
    ['__a', '__a'],
    ['é𝄞x', '__x'],
  ])('the key %s is the label %s', (key, label) => {
    expect(translateLabelName(key)).toBe(label);
  });
});

describe('labels', () => {
  const resource = {
    'service.name': 'cart',
    'service.namespace': 'shop',
    'service.instance.id': 'pod-1',
    'host.name': 'h',
  };
  const file = request(
    [gauge('a.b', at(10, { asInt: '1', attributes: attributes({ 'x.y': '1' }) }))],
    resource,
    { name: 'lib', version: '2', attributes: attributes({ 'k.k': 'v' }) },
  );
  const target = 'instance="pod-1", job="shop/cart"';

  it('come from the resource, whose other attributes make target_info', async () => {
    expect((await load(file)).series).toEqual({
      [`a_b{${target}, x_y="1"}`]: [[10_000, 1]],
      [`target_info{host_name="h", ${target}}`]: [[10_000, 1]],
    });
  });

  it.each([
    [{ keepOtlpNames: true }, `{"a.b", ${target}, "x.y"="1"}`],
    [{ promoteAttributes: ['host.name'] }, `a_b{host_name="h", ${target}, x_y="1"}`],
    [
      { promoteScope: true },
      `a_b{${target}, otel_scope_k_k="v", otel_scope_name="lib", otel_scope_version="2", x_y="1"}`,
    ],
  ])('follow the option %j', async (options, name) => {
    expect((await load(file, options)).values[name]).toBe(1);
  });

  it('join keys that collide, and spell out other values', async () => {
    const list = {
      arrayValue: { values: [{ stringValue: 'a' }, { boolValue: false }, { doubleValue: 1.5 }] },
    };
    const { store } = await load(
      request([
        gauge(
          'm',
          at(10, {
            asInt: 1,
            attributes: attributes({ a_b: '2', 'a.b': '1', id: { intValue: '9007199254740993' }, list }),
          }),
        ),
      ]),
    );
    expect(store.index.all[0].labels).toEqual([
      '__name__',
      'm',
      'a_b',
      '1;2',
      'id',
      '9007199254740993',
      'list',
      '["a",false,1.5]',
    ]);
  });
});

describe('histograms', () => {
  const exponential = (scale, offset, bucketCounts) =>
    at(10, { scale, count: bucketCounts.reduce((a, b) => a + b), positive: { offset, bucketCounts } });

  it('that are exponential become native, shifted by one bucket', async () => {
    const { values } = await load(
      request([
        {
          ...of('exponentialHistogram', CUMULATIVE, exponential(3, -50, [4, 1])),
          name: 'shop.request.duration',
          unit: 's',
        },
      ]),
    );
    const [first] = histogramBuckets(values.shop_request_duration_seconds);
    expect(first.count).toBe(4);
    expect(first.lower).toBeCloseTo(2 ** (-50 / 8), 15);
    expect(first.upper).toBeCloseTo(2 ** (-49 / 8), 15);
  });

  it('are reduced from a scale above 8, and reported below -4', async () => {
    const fine = await load(
      request([of('exponentialHistogram', CUMULATIVE, exponential(10, -5, [1, 2, 4, 8, 16, 32]))]),
    );
    expect(fine.values.m).toMatchObject({
      schema: 8,
      positive: { indexes: [-1, 0, 1], counts: [1, 30, 32] },
    });
    const coarse = await load(
      request([
        of('exponentialHistogram', CUMULATIVE, exponential(-5, 0, [1])),
        gauge('other', at(10, { asInt: 1 })),
      ]),
    );
    expect(coarse.diagnostics).toEqual([expect.stringContaining('error: "m": The scale -5 is below -4')]);
    expect(coarse.values).toEqual({ other: 1 });
  });

  it('with explicit bounds become classic, with exemplars on their buckets, and end when flagged', async () => {
    const point = { count: 6, sum: 7, explicitBounds: [1, 2.5], bucketCounts: [1, 2, 3] };
    const exemplars = [{ asDouble: 2, timeUnixNano: '9000000000', traceId: 'AB'.repeat(16), spanId: '' }];
    const loaded = await load(
      request([of('histogram', CUMULATIVE, at(10, { ...point, exemplars }), at(20, { ...point, flags: 1 }))]),
    );
    const ended = (value) => [
      [10_000, value],
      [20_000, 'stale'],
    ];
    expect(loaded.series).toEqual({
      'm_bucket{le="1"}': ended(1),
      'm_bucket{le="2.5"}': ended(3),
      'm_bucket{le="+Inf"}': ended(6),
      m_count: ended(6),
      m_sum: ended(7),
    });
    expect(loaded.exemplars('m_bucket{le="2.5"}')).toEqual([
      { labels: ['trace_id', 'ab'.repeat(16)], value: 2, time: 9_000 },
    ]);
  });
});

describe('deltas', () => {
  const delta = (seconds, asInt) => request([of('sum', DELTA, at(seconds, { asInt }))]);

  it('add up in time order across files, counting a resent one once', async () => {
    const { series, startTimes, diagnostics } = await load([
      inputOf(delta(30, 4) + delta(10, 1)),
      inputOf(delta(20, 2) + delta(20, 2)),
    ]);
    expect(series.m_total).toEqual([
      [10_000, 1],
      [20_000, 3],
      [30_000, 7],
    ]);
    expect(startTimes('m_total')).toEqual([9_000, 9_000, 9_000]);
    expect(diagnostics).toEqual([expect.stringContaining('two deltas for one interval')]);
  });

  it('add up past files of other formats, but not across targets', async () => {
    const file = (content, instance) => inputOf(content, { instance });
    const files = [
      file('up 1 5000\n', 'a'),
      file(delta(10, 1), 'a'),
      file(delta(20, 2), 'b'),
      file(delta(30, 4), 'a'),
    ];
    const { values } = await load(files, { relation: 'targets' });
    expect(values).toMatchObject({ 'm_total{instance="a"}': 5, 'm_total{instance="b"}': 2 });
  });

  it('of histograms add up across scales, and start again when bounds change', async () => {
    const native = await load(
      request([
        of(
          'exponentialHistogram',
          DELTA,
          at(10, { scale: 1, count: 3, positive: { bucketCounts: [1, 2] } }),
          at(20, { count: 1, positive: { bucketCounts: [1] } }),
        ),
      ]),
    );
    expect(native.values.m).toMatchObject({ schema: 0, count: 4, positive: { indexes: [1], counts: [4] } });
    const points = [1, 1, 2].map((bound, i) =>
      at(10 + i, { count: 3, explicitBounds: [bound], bucketCounts: [1, 2] }),
    );
    const classic = await load(request([of('histogram', DELTA, ...points)]));
    expect(classic.series.m_count.map(([, count]) => count)).toEqual([3, 6, 3]);
    expect(classic.diagnostics).toEqual([expect.stringContaining('totals start again')]);
  });
});

it('reports a conflict of type, unit or help, and loses no samples', async () => {
  const [first, second] = [at(10, { asInt: 1 }), at(20, { asInt: 2 })];
  const file = request([
    { ...gauge('m', first), unit: 's', description: 'One' },
    { ...of('sum', CUMULATIVE, second), unit: 'ms', description: 'Two' },
  ]);
  const { series, diagnostics, store } = await load(file, { keepOtlpNames: true });
  expect(series.m).toEqual([
    [10_000, 1],
    [20_000, 2],
  ]);
  expect(diagnostics.map((text) => /conflicting (\w+)/.exec(text)[1])).toEqual(['type', 'unit', 'help']);
  expect(store.families.get('m')).toEqual({ type: 'gauge', unit: 'seconds', help: 'One' });
});

it('reads on after a line that is cut short, of traces, or not JSON', async () => {
  const line = (name) => request([gauge(name, at(10, { asInt: 1 }))]);
  const { values, diagnostics, notes } = await load(
    `${line('a')}${line('b').slice(0, 60)}\n${line('c')}{"resourceSpans":[]}\n{"resourceMetrics":[],x}\n${line('d').replace(']}\n', ',],}\n')}`,
  );
  expect(Object.keys(values)).toEqual(['a', 'c', 'd']);
  expect(diagnostics).toEqual([
    expect.stringMatching(/^2:61 error: The JSON is cut off/),
    expect.stringMatching(/^5:23 error: This is not valid JSON/),
  ]);
  expect(notes).toContain('Skipped 1 request of traces or logs.');
});

it("reads the Collector's length-prefixed protobuf", async () => {
  const framed = [1000, 2000].flatMap((time) => {
    const message = WRITERS['otlp-protobuf']([{ name: 'a', labels: [], samples: [[time, 1]] }]);
    return [Buffer.from([0, 0, 0, message.length]), message];
  });
  expect((await load(Buffer.concat(framed))).series).toEqual({
    a: [
      [1000, 1],
      [2000, 1],
    ],
  });
});

describe('replicas with no instance id', () => {
  const replica = (pod, seconds, service = 'cart') =>
    request([of('sum', CUMULATIVE, at(seconds, { asInt: '1' }))], {
      'service.name': service,
      'k8s.pod.name': pod,
    });
  const mixed = expect.stringContaining('Resources that differ in "k8s.pod.name" give the same series');

  it('are reported as mixed, in one file or in two', async () => {
    const parts = [replica('a', 10), replica('b', 13)];
    expect((await load(parts.join(''))).report.diagnostics).toMatchObject([
      { place: { line: 2 }, message: mixed },
    ]);
    expect((await load(parts.map((part) => inputOf(part)))).diagnostics).toEqual([mixed]);
  });

  it.each(['k8s.pod.name', 'k8s_pod_name'])('are kept apart by promoting %s', async (name) => {
    const { values, diagnostics } = await load(replica('a', 10) + replica('b', 13), {
      promoteAttributes: [name],
    });
    expect(values).toMatchObject({
      'm_total{job="cart", k8s_pod_name="a"}': 1,
      'm_total{job="cart", k8s_pod_name="b"}': 1,
    });
    expect(diagnostics).toEqual([]);
  });

  it('are not one resource twice, two services or two targets', async () => {
    const files = [replica('a', 10) + replica('a', 20), replica('a', 30) + replica('b', 13, 'till')];
    expect((await load(files.map((file) => inputOf(file)))).diagnostics).toEqual([]);
    const targets = ['a', 'b'].map((name) => inputOf(replica(name, 10), { name }));
    expect((await load(targets, { relation: 'targets' })).diagnostics).toEqual([]);
  });
});

it('names the field that has the wrong type', async () => {
  expect((await load(request([gauge('a', at(10, { asDouble: 'high' }))]))).diagnostics).toEqual([
    '1:1 error: In "asDouble": Expected a number, but found "high".',
  ]);
});
