import { formatFloat } from '../../model/text/numbers';
import {
  bool,
  double,
  enumeration,
  fixed64,
  nanoseconds,
  sfixed64,
  sint,
  string,
  uint,
} from '../protobuf/scalars';
import {
  message,
  optional,
  recursive,
  repeated,
  wrongJson,
  type ProtoType,
  type ValueOf,
} from '../protobuf/schema';
import { VARINT } from '../protobuf/wire';

function binaryText(bytes: Uint8Array): string {
  return Array.from(bytes, (byte) => String.fromCharCode(byte)).join('');
}

function hex(binary: string): string {
  return Array.from(binary, (byte) => byte.charCodeAt(0).toString(16).padStart(2, '0')).join('');
}

const base64: ProtoType<string> = { ...string, read: (reader) => btoa(binaryText(reader.bytes())) };

/** A trace or span id, in hex. OTLP's JSON has it so; plain protobuf JSON has it in base64. */
const id: ProtoType<string> = {
  ...string,
  read: (reader) => hex(binaryText(reader.bytes())),
  fromJson(json, depth) {
    const text = string.fromJson(json, depth);
    return /^([\w+/]{4})*([\w+/]{2}==|[\w+/]{3}=)$/.test(text) && !text.includes('_')
      ? hex(atob(text))
      : text.toLowerCase();
  },
};

/** As text, because an id in an attribute may have more digits than a float. */
const exactInteger: ProtoType<string> = {
  wireType: VARINT,
  empty: '0',
  read(reader) {
    const { buf, pos } = reader.pbf;
    reader.varint();
    const bits = buf
      .subarray(pos, reader.pbf.pos)
      .reduceRight((high, byte) => (high << 7n) | BigInt(byte & 0x7f), 0n);
    return String(BigInt.asIntN(64, bits));
  },
  fromJson(json) {
    if (typeof json === 'object' || !/^-?\d+$/.test(String(json))) throw wrongJson('a whole number', json);
    return String(json);
  },
};

export interface KeyValue {
  readonly key: string;
  readonly value: AnyValue | undefined;
}

interface AnyValue {
  readonly stringValue: string | undefined;
  readonly boolValue: boolean | undefined;
  readonly intValue: string | undefined;
  readonly doubleValue: number | undefined;
  readonly arrayValue: { readonly values: readonly (AnyValue | undefined)[] } | undefined;
  readonly kvlistValue: { readonly values: readonly KeyValue[] } | undefined;
  readonly bytesValue: string | undefined;
}

const InnerValue = recursive<AnyValue>(() => Value);
const Attributes = repeated(message({ key: [1, string], value: [2, InnerValue] }));
const Value: ProtoType<AnyValue> = message({
  stringValue: [1, optional(string)],
  boolValue: [2, optional(bool)],
  intValue: [3, optional(exactInteger)],
  doubleValue: [4, optional(double)],
  arrayValue: [5, optional(message({ values: [1, repeated(InnerValue)] }))],
  kvlistValue: [6, optional(message({ values: [1, Attributes] }))],
  bytesValue: [7, optional(base64)],
});

function valueJson(value: AnyValue | undefined): string {
  const text = value?.stringValue ?? value?.bytesValue;
  return text === undefined ? valueText(value) || 'null' : JSON.stringify(text);
}

/** An attribute's value as a label's. Lists and maps become JSON. */
export function valueText(value: AnyValue | undefined): string {
  if (value?.arrayValue) return `[${value.arrayValue.values.map(valueJson).join(',')}]`;
  if (value?.kvlistValue) {
    const members = value.kvlistValue.values.map(
      (member) => `${JSON.stringify(member.key)}:${valueJson(member.value)}`,
    );
    return `{${members.sort().join(',')}}`;
  }
  if (value?.doubleValue !== undefined) return formatFloat(value.doubleValue);
  return String(value?.stringValue ?? value?.boolValue ?? value?.intValue ?? value?.bytesValue ?? '');
}

const Exemplars = repeated(
  message({
    timeUnixNano: [2, nanoseconds],
    asDouble: [3, optional(double)],
    spanId: [4, id],
    traceId: [5, id],
    asInt: [6, optional(sfixed64)],
    filteredAttributes: [7, Attributes],
  }),
);

const TIMES = { startTimeUnixNano: [2, nanoseconds], timeUnixNano: [3, nanoseconds] } as const;
const TOTALS = { ...TIMES, count: [4, fixed64], sum: [5, optional(double)] } as const;

const NumberPoint = message({
  ...TIMES,
  asDouble: [4, optional(double)],
  exemplars: [5, Exemplars],
  asInt: [6, optional(sfixed64)],
  attributes: [7, Attributes],
  flags: [8, uint],
});

const HistogramPoint = message({
  ...TOTALS,
  bucketCounts: [6, repeated(fixed64)],
  explicitBounds: [7, repeated(double)],
  exemplars: [8, Exemplars],
  attributes: [9, Attributes],
  flags: [10, uint],
});

const Buckets = message({ offset: [1, sint], bucketCounts: [2, repeated(uint)] });

const ExponentialPoint = message({
  ...TOTALS,
  attributes: [1, Attributes],
  scale: [6, sint],
  zeroCount: [7, fixed64],
  positive: [8, Buckets],
  negative: [9, Buckets],
  flags: [10, uint],
  exemplars: [11, Exemplars],
  zeroThreshold: [14, double],
});

const SummaryPoint = message({
  ...TOTALS,
  quantileValues: [6, repeated(message({ quantile: [1, double], value: [2, double] }))],
  attributes: [7, Attributes],
  flags: [8, uint],
});

export const [UNSPECIFIED, DELTA] = [0, 1];
const TEMPORALITY = {
  aggregationTemporality: [2, enumeration('UNSPECIFIED', 'DELTA', 'CUMULATIVE')],
} as const;

const MetricMessage = message({
  name: [1, string],
  description: [2, string],
  unit: [3, string],
  gauge: [5, optional(message({ dataPoints: [1, repeated(NumberPoint)] }))],
  sum: [
    7,
    optional(message({ dataPoints: [1, repeated(NumberPoint)], ...TEMPORALITY, isMonotonic: [3, bool] })),
  ],
  histogram: [9, optional(message({ dataPoints: [1, repeated(HistogramPoint)], ...TEMPORALITY }))],
  exponentialHistogram: [
    10,
    optional(message({ dataPoints: [1, repeated(ExponentialPoint)], ...TEMPORALITY })),
  ],
  summary: [11, optional(message({ dataPoints: [1, repeated(SummaryPoint)] }))],
});

const Scope = message({ name: [1, string], version: [2, string], attributes: [3, Attributes] });
const ScopeMessage = message({
  scope: [1, Scope],
  metrics: [2, repeated(MetricMessage)],
  schemaUrl: [3, string],
});

export const ResourceMessage = message({
  resource: [1, message({ attributes: [1, Attributes] })],
  scopeMetrics: [2, repeated(ScopeMessage)],
  /** Their name before OTLP 0.15. */
  instrumentationLibraryMetrics: [1000, repeated(ScopeMessage)],
});

export type ResourceMetrics = ValueOf<typeof ResourceMessage>;
export type ScopeMetrics = ValueOf<typeof ScopeMessage>;
export type Metric = ValueOf<typeof MetricMessage>;
export type OtlpExemplar = ValueOf<typeof Exemplars>[number];
export type NumberDataPoint = ValueOf<typeof NumberPoint>;
export type HistogramDataPoint = ValueOf<typeof HistogramPoint>;
export type ExponentialDataPoint = ValueOf<typeof ExponentialPoint>;
