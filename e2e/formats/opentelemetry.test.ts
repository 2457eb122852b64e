import { readdirSync, readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { buffer } from 'node:stream/consumers';
import { OTLPMetricExporter as JsonExporter } from '@opentelemetry/exporter-metrics-otlp-http';
import { OTLPMetricExporter as ProtobufExporter } from '@opentelemetry/exporter-metrics-otlp-proto';
import { resourceFromAttributes } from '@opentelemetry/resources';
import {
  AggregationTemporality,
  AggregationType,
  MeterProvider,
  PeriodicExportingMetricReader,
} from '@opentelemetry/sdk-metrics';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { inputOf, load } from '../../src/formats/load.testing';
import { histogramBuckets } from '../../src/model/histogram/buckets';
import { missing, sharedData } from '../support/requirements';

const ROUNDS = [
  [0.0135, 0.2, 0.2, 0],
  [0.21, 7, 1500, 0.0135],
];

/** The request bodies that the SDK sends for two rounds of observations, a minute apart. */
async function exported(Exporter, temporalityPreference, compression) {
  const bodies = [];
  const collector = createServer(async (request, response) => {
    bodies.push(await buffer(request));
    response.end();
  });
  await new Promise((listening) => collector.listen(0, '127.0.0.1', listening));
  vi.useFakeTimers({ toFake: ['Date'] });
  onTestFinished(() => {
    vi.useRealTimers();
    collector.close();
  });
  const url = `http://127.0.0.1:${collector.address().port}/v1/metrics`;
  const provider = new MeterProvider({
    resource: resourceFromAttributes({
      'service.name': 'cart',
      'service.namespace': 'shop',
      'service.instance.id': 'a',
      'host.name': 'h',
    }),
    views: [
      {
        instrumentName: 'shop.request.duration',
        aggregation: { type: AggregationType.EXPONENTIAL_HISTOGRAM },
      },
      { instrumentName: 'narrow', aggregation: { type: AggregationType.EXPONENTIAL_HISTOGRAM } },
    ],
    readers: [
      new PeriodicExportingMetricReader({
        exporter: new Exporter({ url, temporalityPreference, compression }),
        exportIntervalMillis: 3_600_000,
      }),
    ],
  });
  const meter = provider.getMeter('checkout', '1.0');
  const sent = meter.createCounter('shop.sent', { unit: 'By', description: 'Bytes sent' });
  const queued = meter.createUpDownCounter('shop.queued', { unit: '{order}' });
  const busy = meter.createGauge('shop.busy', { unit: '1' });
  const native = meter.createHistogram('shop.request.duration', { unit: 's' });
  const narrow = meter.createHistogram('narrow');
  const classic = meter.createHistogram('shop.wait', {
    unit: 'ms',
    advice: { explicitBucketBoundaries: [0.1, 1, 10] },
  });
  for (const [round, values] of ROUNDS.entries()) {
    sent.add(100 + round, { 'http.status': 200, cached: true });
    queued.add(round === 0 ? 2 : -5);
    busy.record(round / 4);
    narrow.record(3);
    for (const value of values) for (const histogram of [native, classic]) histogram.record(value);
    vi.setSystemTime(Date.now() + 60_000);
    await provider.forceFlush();
  }
  const requests = bodies.slice();
  await provider.shutdown();
  return requests;
}

describe('what the OpenTelemetry SDK exports', () => {
  it.each([
    ['otlp-json', 'CUMULATIVE', 'none', JsonExporter],
    ['otlp-json', 'DELTA', 'gzip', JsonExporter],
    ['otlp-protobuf', 'CUMULATIVE', 'gzip', ProtobufExporter],
    ['otlp-protobuf', 'DELTA', 'none', ProtobufExporter],
  ])(
    'gives what was recorded: %s, %s, compression %s',
    async (format, temporality, compression, Exporter) => {
      const bodies = await exported(Exporter, AggregationTemporality[temporality], compression);
      const { series, values, reports, store } = await load(bodies.map((body) => inputOf(body)));
      expect(reports).toMatchObject([
        { format, diagnostics: [] },
        { format, diagnostics: [] },
      ]);
      const target = 'instance="a", job="shop/cart"';
      const over = (name) => series[name].map(([, value]) => value);
      expect(over(`shop_sent_bytes_total{cached="true", http_status="200", ${target}}`)).toEqual([100, 201]);
      expect(over(`shop_queued{${target}}`)).toEqual([2, -3]);
      expect(over(`shop_busy_ratio{${target}}`)).toEqual([0, 0.25]);
      expect(
        ['0.1', '1', '10', '+Inf'].map((le) => over(`shop_wait_milliseconds_bucket{${target}, le="${le}"}`)),
      ).toEqual([
        [2, 3],
        [4, 6],
        [4, 7],
        [4, 8],
      ]);
      expect(values[`shop_wait_milliseconds_sum{${target}}`]).toBeCloseTo(1507.637, 9);
      expect(values[`target_info{host_name="h", ${target}}`]).toBe(1);
      expect(store.families.get('shop_sent_bytes_total')).toEqual({
        type: 'counter',
        unit: 'bytes',
        help: 'Bytes sent',
      });

      for (const [name, observed] of [
        ['shop_request_duration_seconds', ROUNDS.flat()],
        ['narrow', [3, 3]],
      ]) {
        const histogram = values[`${name}{${target}}`];
        const buckets = histogramBuckets(histogram).filter(({ count }) => count > 0);
        expect(
          buckets.map(
            ({ lower, upper }) => observed.filter((value) => value > lower && value <= upper).length,
          ),
        ).toEqual(buckets.map(({ count }) => count));
        expect(buckets.reduce((sum, { count }) => sum + count, 0)).toBe(observed.length);
      }
      expect(values[`narrow{${target}}`].schema).toBe(8);
    },
  );
});

describe.skipIf(missing('otlp', 'binary'))('the shared OTLP files', () => {
  const open = (...path) => load(readFileSync(sharedData(...path)));

  it('all open without an error', async () => {
    for (const name of readdirSync(sharedData('otlp'))) {
      const { report } = await open('otlp', name);
      expect.soft(report, name).toMatchObject({ format: 'otlp-json', refused: false, errors: 0 });
    }
  });

  it('hold the values that are written in them', async () => {
    expect((await open('otlp', 'gcp-delta-counter.json')).series).toMatchObject({
      'delta_counter_seconds_total{foo_bar="baz", instance="10.92.5.2:15692", job="demo"}': [
        [1_634_322_234_906, 253],
      ],
    });
    const { values } = await open('otlp', 'gcp-exponential-histogram.json');
    const histogram = values['durationhist_seconds{instance="10.92.5.2:15692", job="demo"}'];
    expect([
      histogram.schema,
      histogram.count,
      histogram.positive.indexes[0],
      histogram.positive.counts[0],
    ]).toEqual([4, 10_000, 107, 646]);
    expect(Object.values((await open('otlp', 'datadog-simple-delta-min-max.json')).values)).toEqual([
      0,
      2,
      19,
      20,
      20,
      Math.PI,
    ]);
    expect((await open('binary', 'otlp-mixed-small.generated.pb')).values).toMatchObject({
      'system_cpu_utilization_ratio{cpu="0", job="multi-service"}': 0.42,
      'system_network_io_bytes_total{direction="transmit", job="multi-service"}': 123_456_789,
    });
  });

  it("report the demo's conflicting help", async () => {
    expect((await open('otlp', 'otel-demo-file-exporter.filtered.jsonl')).diagnostics).toEqual([
      expect.stringContaining('"rpc_server_duration_milliseconds" has a conflicting help'),
    ]);
  });
});
