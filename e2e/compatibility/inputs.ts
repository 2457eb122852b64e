import { mkdtempSync, rmSync, utimesSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { PbfWriter } from 'pbf';
import { compress } from 'snappyjs';

/** 2024-05-01T12:00:00Z, in seconds. */
export const NOON = 1714564800;

/** A sample a minute from 11:50 to noon. */
const minutes = (lines) => Array.from({ length: 11 }, (_, i) => lines(i, NOON - 600 + 60 * i)).join('\n');

const requests = (labels: string, perMinute: number) =>
  minutes((i, time) => `http_requests_total{${labels}} ${perMinute * i} ${time}`);

/** Each minute, `fast` observations up to 0.1 s, `slow` ones up to 1 s, and `late` ones above. */
const waits = (job: string, fast: number, slow: number, late: number) =>
  minutes((i, time) => {
    const exemplar = job === 'api' && i === 8 ? ` # {trace_id="abc123"} 0.5 ${time}` : '';
    return `wait_seconds_bucket{job="${job}",le="0.1"} ${fast * i} ${time}
wait_seconds_bucket{job="${job}",le="1.0"} ${(fast + slow) * i} ${time}${exemplar}
wait_seconds_bucket{job="${job}",le="+Inf"} ${(fast + slow + late) * i} ${time}
wait_seconds_count{job="${job}"} ${(fast + slow + late) * i} ${time}
wait_seconds_sum{job="${job}"} ${10 * i} ${time}`;
  });

const SHOP = `# TYPE http_requests counter
# HELP http_requests Requests served.
${requests('code="200",job="api"', 60)}
${requests('code="500",job="api"', 30)}
${requests('code="200",job="web"', 120)}
# TYPE http_connections gauge
${minutes((i, time) => `http_connections{job="api"} ${100 + i} ${time}`)}
# TYPE size_bytes histogram
${minutes((i, time) => `size_bytes_bucket{le="512.0"} ${i} ${time}\nsize_bytes_bucket{le="+Inf"} ${i} ${time}`)}
# TYPE wait_seconds histogram
# UNIT wait_seconds seconds
# HELP wait_seconds Time in the queue.
${waits('api', 6, 18, 6)}
${waits('web', 54, 6, 0)}
# EOF
`;

const attributes = (pairs) =>
  Object.entries(pairs).map(([key, stringValue]) => ({ key, value: { stringValue } }));

const OTLP = JSON.stringify({
  resourceMetrics: [
    {
      resource: {
        attributes: attributes({ 'service.name': 'cart', 'k8s.pod.name': 'cart-0', 'host.name': 'h1' }),
      },
      scopeMetrics: [
        {
          scope: { name: 'meter' },
          metrics: [
            {
              name: 'cart.age',
              unit: 's',
              gauge: { dataPoints: [{ timeUnixNano: `${NOON}000000000`, asDouble: 7 }] },
            },
          ],
        },
      ],
    },
  ],
});

/** Encodes fields given as `[number, value]`. A number is a double, a bigint a varint, and a list a message. */
function protobuf(fields): Buffer {
  const writer = new PbfWriter();
  for (const [field, value] of fields) {
    if (typeof value === 'string') writer.writeStringField(field, value);
    else if (typeof value === 'number') writer.writeDoubleField(field, value);
    else if (typeof value === 'bigint') writer.writeVarintField(field, Number(value));
    else if (value.fixed64) writer.writeFixed64Field(field, value.fixed64);
    else writer.writeBytesField(field, protobuf(value));
  }
  return Buffer.from(writer.finish());
}

/** A length and then the message: a field without its one-byte tag. */
export const delimited = (fields) => protobuf([[1, fields]]).subarray(1);

// prettier-ignore
const CONTENTS = {
  'shop.om': SHOP,
  'cart.json': OTLP,
  'jobs-a.prom': '# TYPE jobs_total counter\njobs_total 10\n',
  'jobs-b.prom': '# TYPE jobs_total counter\njobs_total 40\n',
  'jobs-c.prom': '# TYPE jobs_total counter\njobs_total 900\n',
  'native.txt': 'parcels {{schema:0 count:3 sum:7 offset:1 buckets:[1 2]}}\n',
  'broken.prom': 'good 1\nbad{a=b} 2\n',
  'twice.prom': '# TYPE twice gauge\ntwice 1\ntwice 2\n',
  // So early a timestamp could be in either unit.
  'early.prom': 'early 3 5000\n',
  'delay.prom.gz': gzipSync(`# TYPE delay histogram
delay_bucket{le="1"} 2 ${NOON}
delay_bucket{le="+Inf"} 5 ${NOON}
delay_sum 12 ${NOON}
delay_count 5 ${NOON}
`),
  'prometheus': 'answer 42\n',
  'openmetrics1': '# TYPE answer gauge\nanswer 42\n# EOF\n',
  'openmetrics2': '# TYPE answer gauge\nanswer 42\n# EOF\n',
  'protobuf': delimited([[1, 'answer'], [3, 1n], [4, [[2, [[1, 42]]]]]]),
  'otlp-json': OTLP.replace('"cart.age","unit":"s"', '"answer"').replace(':7', ':42'),
  'otlp-protobuf': protobuf([[1, [[2, [[2, [[1, 'answer'], [5, [[1, [[3, { fixed64: NOON * 1e9 }], [4, 42]]]]]]]]]]]]),
  'remote-write1': compress(protobuf([[1, [[1, [[1, '__name__'], [2, 'answer']]], [2, [[1, 42], [2, BigInt(NOON * 1000)]]]]]])),
  'remote-write2': compress(protobuf([[4, ''], [4, '__name__'], [4, 'answer'], [5, [[1, '\x01\x02'], [2, [[1, 42], [2, BigInt(NOON * 1000)]]]]]])),
  'api-json': `{"status":"success","data":{"resultType":"vector","result":[{"metric":{"__name__":"answer"},"value":[${NOON},"42"]}]}}`,
  'tsdb-dump': `{__name__="answer"} 42 ${NOON}000\n`,
  'series': 'load 1m\n  answer 40+1x2\n',
  'unit-test': 'tests:\n- interval: 1m\n  input_series:\n  - series: answer\n    values: 40+1x2\n',
};

const MODIFIED = { 'jobs-a.prom': NOON - 120, 'jobs-c.prom': NOON - 60 };

/** Writes the files into a scratch folder. They were modified at noon, unless `MODIFIED` says otherwise. */
export function writeInputs() {
  const folder = mkdtempSync(join(tmpdir(), 'promscope-compatibility-'));
  const path = (name: string) => join(folder, name);
  for (const [name, content] of Object.entries(CONTENTS)) {
    writeFileSync(path(name), content);
    utimesSync(path(name), NOON, MODIFIED[name] ?? NOON);
  }
  return { path, remove: () => rmSync(folder, { recursive: true }) };
}
