// Writers of each format, for round trips. Each takes `[{name, labels, samples: [[time, value]]}]`.
import { PbfWriter } from 'pbf';
import { compress } from 'snappyjs';
import { stringify } from 'yaml';
import { labelsFrom } from '../model/labels/labels';
import { formatFloat } from '../model/text/numbers';
import { quote } from '../model/text/strings';
import { encodeRemoteWrite } from './remote-write/encode';

const WRITE = {
  string: 'writeStringField',
  double: 'writeDoubleField',
  int: 'writeVarintField',
  sint: 'writeSVarintField',
  bytes: 'writeBytesField',
};

/** A message from `[number, kind, value]` fields and `[number, fields]` submessages. */
export function protobuf(fields) {
  const writer = new PbfWriter();
  for (const [number, kind, value] of fields) {
    if (Array.isArray(kind)) writer.writeBytesField(number, protobuf(kind));
    else if (kind !== 'fixed') writer[WRITE[kind]](number, value);
    else {
      writer.writeTag(number, 1);
      writer.writeFixed32(Number(BigInt(value) & 0xffffffffn));
      writer.writeFixed32(Number(BigInt(value) >> 32n));
    }
  }
  return writer.finish();
}

export function delimited(...messages) {
  const writer = new PbfWriter();
  for (const fields of messages) writer.writeBytes(protobuf(fields));
  return writer.finish();
}

export const pair = (field, [name, value]) => [
  field,
  [
    [1, 'string', name],
    [2, 'string', value],
  ],
];

const escaped = (text) => `"${text.replace(/["\\]/g, '\\$&').replaceAll('\n', '\\n')}"`;
const entriesOf = ({ name, labels }) => [['__name__', name], ...labels];
const braces = ({ name, labels }, string) =>
  `{${[string(name), ...labels.map(([key, value]) => `${string(key)}=${string(value)}`)].join(',')}}`;
const lines = (all, write) =>
  all.flatMap((series) => series.samples.map((sample) => `${write(series, ...sample)}\n`)).join('');
const openMetrics = (all) =>
  `${lines(all, (series, time, value) => `${braces(series, escaped)} ${formatFloat(value)} ${time / 1000}`)}# EOF\n`;
const jsonNumber = (value) =>
  Number.isFinite(value) && !Object.is(value, -0) ? value : formatFloat(value).replace(/\+?Inf/, 'Infinity');

/** Points a second apart, with `_` in the gaps. */
function notation({ samples }) {
  const values = new Map(samples);
  return Array.from({ length: samples.at(-1)[0] / 1000 + 1 }, (_, i) =>
    values.has(i * 1000) ? formatFloat(values.get(i * 1000)) : '_',
  ).join(' ');
}

export const WRITERS = {
  prometheus: (all) =>
    `# A comment\n${lines(all, (series, time, value) => `${braces(series, escaped)} ${formatFloat(value)} ${time}`)}`,
  openmetrics1: openMetrics,
  openmetrics2: (all) => openMetrics(all).replace('\n', ' st@1\n'),
  protobuf: (all) =>
    delimited(
      ...all.map(({ name, labels, samples }) => [
        [1, 'string', name],
        [3, 'int', 1],
        ...samples.map(([time, value]) => [
          4,
          [...labels.map((label) => pair(1, label)), [2, [[1, 'double', value]]], [6, 'int', time]],
        ]),
      ]),
    ),
  'otlp-json': (all) =>
    all
      .map(({ name, labels, samples }) => {
        const attributes = labels.map(([key, stringValue]) => ({ key, value: { stringValue } }));
        const dataPoints = samples.map(([time, value]) => ({
          attributes,
          timeUnixNano: `${time}000000`,
          asDouble: jsonNumber(value),
        }));
        return `${JSON.stringify({ resourceMetrics: [{ scopeMetrics: [{ metrics: [{ name, gauge: { dataPoints } }] }] }] })}\n`;
      })
      .join(''),
  'otlp-protobuf': (all) =>
    protobuf(
      all.map(({ name, labels, samples }) => {
        const attributes = labels.map(([key, value]) => [
          7,
          [
            [1, 'string', key],
            [2, [[1, 'string', value]]],
          ],
        ]);
        const points = samples.map(([time, value]) => [
          1,
          [[3, 'fixed', `${time}000000`], [4, 'double', value], ...attributes],
        ]);
        return [
          1,
          [
            [
              2,
              [
                [
                  2,
                  [
                    [1, 'string', name],
                    [5, points],
                  ],
                ],
              ],
            ],
          ],
        ];
      }),
    ),
  'remote-write1': (all) =>
    compress(
      protobuf(
        all.map((series) => [
          1,
          [
            ...entriesOf(series).map((label) => pair(1, label)),
            ...series.samples.map(([time, value]) => [
              2,
              [
                [1, 'double', value],
                [2, 'int', time],
              ],
            ]),
          ],
        ]),
      ),
    ),
  'remote-write2': (all) =>
    encodeRemoteWrite((sink) => {
      for (const series of all)
        for (const sample of series.samples)
          sink.float(sink.series(labelsFrom(entriesOf(series))), ...sample);
    }),
  'api-json': (all) => {
    const result = all.map((series) => ({
      metric: Object.fromEntries(entriesOf(series)),
      values: series.samples.map(([time, value]) => [time / 1000, formatFloat(value)]),
    }));
    return JSON.stringify({ status: 'success', data: { resultType: 'matrix', result } }, null, 1);
  },
  'tsdb-dump': (all) =>
    lines(
      all,
      ({ name, labels }, time, value) =>
        `{__name__=${quote(name)}${labels.map(([key, text]) => `, ${quote(key)}=${quote(text)}`).join('')}} ${formatFloat(value)} ${time}`,
    ),
  series: (all) =>
    `load 1s\n${all.map((series) => `  ${braces(series, quote)} ${notation(series)}\n`).join('')}`,
  'unit-test': (all) =>
    stringify(
      {
        tests: [
          {
            interval: '1s',
            input_series: all.map((series) => ({ series: braces(series, quote), values: notation(series) })),
          },
        ],
      },
      { lineWidth: 0 },
    ),
};
