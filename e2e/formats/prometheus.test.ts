import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { compress } from 'snappyjs';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { load } from '../../src/formats/load.testing';
import { encodeRemoteWrite } from '../../src/formats/remote-write/encode';
import { histogramBuckets } from '../../src/model/histogram/buckets';
import { formatSeries, labelsFromObject, labelsToObject } from '../../src/model/labels/labels';
import { parseFloatText } from '../../src/model/text/numbers';
import { valueAt } from '../../src/store/storage';
import { startPrometheus } from '../support/peers';
import { waitFor } from '../support/processes';
import { missing, sharedData } from '../support/requirements';

const TEXT = 'text/plain; version=0.0.4';
const OPENMETRICS = 'application/openmetrics-text; version=1.0.0';
const PROTOBUF =
  'application/vnd.google.protobuf; proto=io.prometheus.client.MetricFamily; encoding=delimited';

const ODD_TEXTS = [
  'a 1\r\n',
  'a 1 1.5\n',
  'a 1 -5\n',
  'a{b="c",} 1\n\n',
  'a {b = "c"}   1   \n',
  'a{b="c"}1\n',
  '\t# HELP b c\na 1\n',
  'a 1',
  'a 1 # {b="c"} 1\n',
  'a 0x1\n',
  'a{b="1",b="2"} 1\n',
  'a{b="1" c="2"} 1\n',
  '# TYPE a unknown\na 1\n',
  '# TYPE a gauge \na 1\n',
  '# TYPE a gauge\n# TYPE a gauge\na 1\na 2\n',
  '# HELP a\na 1\n',
  '{"a.b","c.d"="e\\tf"} 1\n',
  '# TYPE h histogram\nh_bucket{le="1e6"} 1\nother{le="2"} 1\n',
  Buffer.from('a{b="\xe9"} 1\n', 'latin1'),
];

/** A histogram as the API gives it. Bounds are rounded, because Go's differ from JavaScript's in the last digit. */
const comparable = (count, sum, buckets) => ({
  count,
  sum,
  buckets: buckets.map(([lower, upper, inside]) => [lower.toPrecision(14), upper.toPrecision(14), inside]),
});

function fromApi(value) {
  if (typeof value === 'string') return parseFloatText(value);
  const buckets = (value.buckets ?? []).map((bucket) => bucket.slice(1).map(parseFloatText));
  return comparable(Number(value.count), parseFloatText(value.sum), buckets);
}

function fromStore(value) {
  if (typeof value === 'number') return value;
  const buckets = histogramBuckets(value).filter(({ count }) => count > 0);
  return comparable(
    value.count,
    value.sum,
    buckets.map(({ lower, upper, count }) => [lower, upper, count]),
  );
}

/** Every series' samples as `[time, value]`. `added` are labels for the series that lack them. */
function ours(store, added = {}) {
  const entries = store.index.all.map((series) => {
    const samples = series.samples();
    const points = Array.from({ length: samples.length }, (_, i) => [
      samples.times[i],
      fromStore(valueAt(samples, i)),
    ]);
    return [formatSeries(labelsFromObject({ ...added, ...labelsToObject(series.labels) })), points];
  });
  return Object.fromEntries(entries);
}

function theirs(reply) {
  const entries = JSON.parse(reply).data.result.map(
    ({ metric, value, histogram, values = [], histograms = [] }) => {
      const points = (value ?? histogram) ? [value ?? histogram] : [...values, ...histograms];
      return [
        formatSeries(labelsFromObject(metric)),
        points.map(([time, sample]) => [Math.round(time * 1000), fromApi(sample)]),
      ];
    },
  );
  return Object.fromEntries(entries);
}

const lastValues = (series) =>
  Object.fromEntries(Object.entries(series).map(([name, points]) => [name, points.at(-1)[1]]));

async function query(prometheus, query, time = Date.now()) {
  const body = new URLSearchParams({ query, time: String(time / 1000) });
  return (await fetch(`${prometheus.url}/api/v1/query`, { method: 'POST', body })).text();
}

const cannotScrape = missing('expositions', 'binary', 'openmetrics', 'prometheus');

describe.skipIf(cannotScrape)('a real Prometheus that scrapes the same bytes', () => {
  const files = new Map();
  let server, prometheus, health;

  beforeAll(async () => {
    const add = (name, type, body) => files.set(name, { type, body });
    for (const name of readdirSync(sharedData('expositions'))) {
      add(
        `real/${name}`,
        name.endsWith('.om') ? OPENMETRICS : TEXT,
        readFileSync(sharedData('expositions', name)),
      );
    }
    for (const name of ['expfmt-delimited.pb', 'telegraf-histogram-inf-bucket-delimited.pb']) {
      add(`real/${name}`, PROTOBUF, readFileSync(sharedData('binary', name)));
    }
    for (const entry of readdirSync(sharedData('openmetrics'), { withFileTypes: true })) {
      if (entry.isDirectory())
        add(
          `suite/${entry.name}`,
          OPENMETRICS,
          readFileSync(sharedData('openmetrics', entry.name, 'metrics')),
        );
    }
    ODD_TEXTS.forEach((text, i) => add(`odd/${i}`, TEXT, Buffer.from(text)));

    // A Prometheus's own metrics are a real source of histograms with both kinds of buckets.
    const source = await startPrometheus();
    await query(source, 'up');
    const own = await fetch(`${source.url}/metrics`, { headers: { Accept: PROTOBUF } });
    add('real/own.pb', PROTOBUF, Buffer.from(await own.arrayBuffer()));
    await source.stop();

    server = createServer((request, response) => {
      const { type, body } = files.get(request.url.slice(1));
      response.writeHead(200, { 'Content-Type': type }).end(body);
    });
    await new Promise((listening) => server.listen(0, '127.0.0.1', listening));
    const targets = [`127.0.0.1:${server.address().port}`];
    const static_configs = [...files.keys()].map((file) => ({
      targets,
      labels: { file, instance: 'test', __metrics_path__: `/${file}` },
    }));
    const job = {
      job_name: 'test',
      honor_labels: true,
      honor_timestamps: false,
      always_scrape_classic_histograms: true,
      static_configs,
    };
    prometheus = await startPrometheus({
      config: () => ({ global: { scrape_interval: '4s' }, scrape_configs: [job] }),
      flags: ['--scrape.discovery-reload-interval=100ms'],
    });
    const read = async () =>
      JSON.parse(await query(prometheus, 'max by (file) (max_over_time(up{job="test"}[5m]))')).data.result;
    await waitFor('every file to be scraped', async () => (await read()).length === files.size);
    health = new Map((await read()).map(({ metric, value }) => [metric.file, value[1] === '1']));
  });

  afterAll(async () => {
    await prometheus?.stop();
    server?.close();
  });

  const loadAs = ({ type, body }) =>
    load(body, { format: { [TEXT]: 'prometheus', [OPENMETRICS]: 'openmetrics1' }[type] });

  it('has the same series and values as we do, in every file that it accepts', async () => {
    const compared = [...files.keys()].filter((file) => health.get(file) && !file.startsWith('suite/bad'));
    expect(compared.filter((file) => file.startsWith('real/')).length).toBeGreaterThanOrEqual(13);
    for (const file of compared.filter((name) => !/timestamps/.test(name))) {
      const { store } = await load(files.get(file).body);
      const reply = await query(
        prometheus,
        `last_over_time({file="${file}", __name__!~"up|scrape_(duration|samples|series)_.+"}[5m])`,
      );
      expect
        .soft(lastValues(ours(store, { file, job: 'test', instance: 'test' })), file)
        .toEqual(lastValues(theirs(reply)));
    }
  });

  it('rejects exactly the scrapes that we say it would', async () => {
    const disagreements = [];
    for (const [file, content] of files) {
      const { report } = await loadAs(content);
      const rejected = report.diagnostics.some(({ rejectsScrape }) => rejectsScrape);
      if (rejected === health.get(file))
        disagreements.push([file, rejected, content.body.toString().slice(0, 90)].join(' '));
    }
    expect(disagreements).toEqual([]);
  });

  it('gives histograms with both kinds of buckets, and we keep both', async () => {
    const { values } = await load(files.get('real/own.pb').body);
    const native = values['prometheus_http_request_duration_seconds{handler="/api/v1/query"}'];
    expect(native.count).toBe(1);
    expect(
      values['prometheus_http_request_duration_seconds_bucket{handler="/api/v1/query", le="+Inf"}'],
    ).toBe(1);
  });
});

describe.skipIf(missing('binary', 'prometheus', 'promtool'))(
  'a real Prometheus that receives the same remote write',
  () => {
    const EVERYTHING = '{__name__=~".+"}[1h]';

    async function withPayload(body, version, check) {
      const prometheus = await startPrometheus({ flags: ['--storage.tsdb.retention.time=100y'] });
      try {
        const proto = version === 1 ? 'prometheus.WriteRequest' : 'io.prometheus.write.v2.Request';
        const headers = {
          'Content-Type': `application/x-protobuf;proto=${proto}`,
          'Content-Encoding': 'snappy',
        };
        const response = await fetch(`${prometheus.url}/api/v1/write`, { method: 'POST', headers, body });
        expect([response.status, await response.text()]).toEqual([204, '']);
        await check(prometheus);
      } finally {
        await prometheus.stop();
      }
    }

    it.each([
      ['remote-write-v1-greptime.pb', 1, 1148],
      ['remote-write-v2-native-histogram.snappy', 2, 1],
    ])('has the same samples from %s', async (name, version, series) => {
      const file = readFileSync(sharedData('binary', name));
      const { store, report } = await load(file);
      expect(report).toMatchObject({ format: `remote-write${version}`, series, diagnostics: [] });
      await withPayload(version === 1 ? compress(file) : file, version, async (prometheus) => {
        expect(ours(store)).toEqual(theirs(await query(prometheus, EVERYTHING, store.span.end)));
      });
    });

    it('takes what we encode, and we read it back from its reply and from its dump', async () => {
      const { store } = await load(String.raw`load 1m
      floats{text="a \"b\"\n\\ é", "dotted.name"="x"} _ 1.5 -Inf 1e-30
      native _ {{schema:3 count:7 sum:1.5 z_bucket:1 z_bucket_w:0.001 buckets:[1 0 2] offset:-9 n_buckets:[3]}}x2
      custom _ {{schema:-53 count:6 sum:9 custom_values:[0.1 0.3 7] buckets:[1 2 0 3]}}x2
    `);
      await withPayload(
        encodeRemoteWrite((sink) => store.replay(sink)),
        2,
        async (prometheus) => {
          const reply = await query(prometheus, EVERYTHING, store.span.end);
          expect(theirs(reply)).toEqual(ours(store));
          const dump = execFileSync('promtool', ['tsdb', 'dump', join(prometheus.folder, 'data')], {
            stdio: 'pipe',
          });
          const [fromReply, fromDump] = [await load(reply), await load(dump)];
          expect(fromReply.report).toMatchObject({ format: 'api-json', diagnostics: [] });
          expect(ours(fromReply.store)).toEqual(ours(store));
          // promtool 3.5 leaves each series' first histogram out of its dump.
          const samples = dump.toString().trim().split('\n').length;
          expect(fromDump.report).toMatchObject({ format: 'tsdb-dump', samples, diagnostics: [] });
          expect(lastValues(ours(fromDump.store))).toEqual(lastValues(ours(store)));
          expect([fromReply.values.native.schema, fromDump.values.native.schema]).toEqual([3, 3]);
        },
      );
    });
  },
);
