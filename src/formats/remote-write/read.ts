import { uncompress } from 'snappyjs';
import { CUSTOM_BUCKETS_SCHEMA, RESET_HINTS } from '../../model/histogram/histogram';
import {
  formatSeries,
  getLabel,
  labelsFrom,
  metricName,
  type LabelEntry,
  type Labels,
} from '../../model/labels/labels';
import { METRIC_TYPES, type Exemplar, type MetricType } from '../../model/metadata';
import type { SampleValue } from '../batch';
import type { Reader, ReadContext } from '../context';
import { detectProtobuf, varintAt } from '../detect-binary';
import { CorruptionError, LineError, tooLarge } from '../errors';
import { storable } from '../histograms/spans';
import { ByteStream } from '../input/byte-stream';
import { DETECTION_BYTES } from '../input/unwrap';
import { MAX_BYTES, MAX_DOCUMENT_BYTES } from '../limits';
import { histogramSide, pairEntries, seriesLabels } from '../protobuf/prometheus-types';
import { atByte, FIELDS, readRecords } from '../protobuf/records';
import { decodeString } from '../protobuf/scalars';
import type { ValueOf } from '../protobuf/schema';
import { MetadataV1, REQUEST, SeriesV1, SeriesV2, type Histogram } from './messages';

const [LITERAL, SHORT_COPY, COPY] = [0, 1, 2];
/** From this length on, a literal's tag says how many bytes its real length takes. */
const LONG_LITERAL = 60;

function damaged(): CorruptionError {
  return new CorruptionError(
    'This is not a whole remote-write request: its snappy data is damaged or cut off.',
  );
}

/** Where the first request ends. `snappyjs` does not say: it pads a short one, and drops what follows a whole one. */
function requestEnd(compressed: Uint8Array): number {
  const header = varintAt(compressed, 0);
  if (!header) throw damaged();
  let { value: missing, end: at } = header;
  while (missing > 0 && at < compressed.length) {
    const tag = compressed[at++];
    const [kind, size] = [tag & 3, tag >> 2];
    if (kind === LITERAL) {
      const extra = compressed.subarray(at, (at += Math.max(0, size - LONG_LITERAL + 1)));
      const length =
        1 + (size < LONG_LITERAL ? size : extra.reduceRight((high, byte) => high * 256 + byte, 0));
      at += length;
      missing -= length;
    } else {
      at += kind === SHORT_COPY ? 1 : kind === COPY ? 2 : 4;
      missing -= kind === SHORT_COPY ? (size & 7) + 4 : size + 1;
    }
  }
  if (missing !== 0 || at > compressed.length) throw damaged();
  if (header.value > MAX_DOCUMENT_BYTES)
    throw tooLarge('Unpacked, the remote-write request', MAX_DOCUMENT_BYTES);
  return at;
}

function decompress(compressed: Uint8Array): Uint8Array {
  try {
    return uncompress(compressed);
  } catch {
    throw damaged();
  }
}

/** Decompresses a request's body, or each of several that were appended to one file. */
function* decompressRequests(compressed: Uint8Array): Generator<Uint8Array> {
  let total = 0;
  for (let rest = compressed; rest.length > 0;) {
    const end = requestEnd(rest);
    const request = decompress(rest.subarray(0, end));
    if ((total += request.length) > MAX_BYTES) throw tooLarge('Unpacked, the file', MAX_BYTES);
    yield request;
    rest = rest.subarray(end);
  }
}

function toHistogram(histogram: ValueOf<typeof Histogram>): SampleValue {
  const { schema, sum, zeroThreshold } = histogram;
  if (sum === 'stale') return sum;
  return storable({
    schema,
    count: histogram.floatCount || histogram.count,
    sum,
    zeroThreshold,
    zeroCount: histogram.floatZeroCount || histogram.zeroCount,
    positive: histogramSide(histogram.positiveSpans, histogram.positiveDeltas, histogram.positiveCounts),
    negative: histogramSide(histogram.negativeSpans, histogram.negativeDeltas, histogram.negativeCounts),
    customValues: schema === CUSTOM_BUCKETS_SCHEMA ? histogram.customValues : [],
    resetHint: RESET_HINTS[histogram.resetHint] ?? 'unknown',
  });
}

class RequestReader {
  private readonly context: ReadContext;
  /** A sender may put a series' exemplars in a later message than its samples. */
  private readonly latestSample = new Map<number, number>();
  private readonly exemplars: { readonly series: number; readonly list: readonly Exemplar[] }[] = [];
  private symbols: string[] = [];
  /** Series of version 2 wait for the symbols, which may come after them. */
  private readonly waiting: {
    readonly record: Uint8Array;
    readonly offset: number;
    readonly symbols: string[];
  }[] = [];

  constructor(context: ReadContext) {
    this.context = context;
  }

  visit(record: Uint8Array, field: number, offset: number): void {
    const { context, waiting } = this;
    if (field === REQUEST.seriesV1) {
      const series = SeriesV1.decode(record);
      const exemplars = series.exemplars.map((exemplar) => ({
        ...exemplar,
        labels: labelsFrom(pairEntries(exemplar.labels)),
      }));
      this.add(seriesLabels(pairEntries(series.labels)), series, exemplars);
    } else if (field === REQUEST.metadataV1) {
      const { family, type, help, unit } = MetadataV1.decode(record);
      context.batch.families.set(family, { type: METRIC_TYPES[type] ?? 'unknown', help, unit });
    } else if (field === REQUEST.seriesV2) {
      waiting.push({ record, offset, symbols: this.symbols });
    } else if (field === REQUEST.symbol) {
      // The empty string starts each request's symbols, so requests that were joined can be told apart.
      if (record.length === 0 && this.symbols.length > 0 && waiting.at(-1)?.symbols === this.symbols)
        this.symbols = [];
      // One that cannot be decoded still takes its place, or every later symbol would be the wrong one.
      this.symbols[this.symbols.length++] = decodeString(record);
    }
  }

  async finish(): Promise<void> {
    const { context } = this;
    for (const { record, offset, symbols } of this.waiting) {
      try {
        this.addVersion2(SeriesV2.decode(record), symbols);
      } catch (error) {
        context.skip(error, {}, atByte(offset));
      }
      if (context.pacer.due(record.length)) await context.pacer.pause();
    }
    for (const { series, list } of this.exemplars) {
      const sample = this.latestSample.get(series);
      if (sample === undefined)
        context.diagnostics.warnOnce(
          'orphan-exemplars',
          'Exemplars of series with no samples in this file are left out.',
        );
      else context.batch.addExemplars(sample, list);
    }
  }

  private addVersion2(series: ValueOf<typeof SeriesV2>, symbols: readonly string[]): void {
    const symbol = (index: number) => {
      const text = symbols.at(index);
      if (text === undefined)
        throw new LineError('missing-symbol', 'A series refers to a symbol that the request does not have.');
      return text;
    };
    const entries = (refs: readonly number[]) =>
      refs.flatMap((ref, i): LabelEntry[] =>
        i % 2 === 0 ? [[symbol(ref), symbol(refs[i + 1] ?? Infinity)]] : [],
      );
    const labels = seriesLabels(entries(series.labels));
    const exemplars = series.exemplars.map((exemplar) => ({
      ...exemplar,
      labels: labelsFrom(entries(exemplar.labels)),
    }));
    this.add(labels, series, exemplars);
    const { type: typeNumber, help, unit } = series.metadata;
    if (typeNumber + help + unit === 0) return;
    const type = METRIC_TYPES[typeNumber] ?? 'unknown';
    const isPart = series.histograms.length === 0 && getLabel(labels, 'quantile') === '';
    const family = isPart ? familyName(metricName(labels), type) : metricName(labels);
    this.context.batch.families.set(family, { type, help: symbol(help), unit: symbol(unit) });
  }

  private add(
    labels: Labels,
    { samples, histograms }: Pick<ValueOf<typeof SeriesV1>, 'samples' | 'histograms'>,
    exemplars: readonly Exemplar[],
  ): void {
    const { batch } = this.context;
    const series = batch.table.idOf(labels);
    const before = batch.length;
    for (const { time, value, startTime } of samples) batch.add(series, time, value, startTime);
    for (const histogram of histograms) {
      try {
        batch.add(series, histogram.time, toHistogram(histogram), histogram.startTime);
      } catch (error) {
        this.context.skip(error, { text: formatSeries(labels) });
      }
    }
    if (batch.length > before) this.latestSample.set(series, batch.length - 1);
    if (exemplars.length > 0) this.exemplars.push({ series, list: exemplars });
  }
}

/** Version 2 gives metadata with each series, not for its family. */
function familyName(seriesName: string, type: MetricType): string {
  const hasParts = type === 'histogram' || type === 'gaugehistogram' || type === 'summary';
  return hasParts ? seriesName.replace(/_(bucket|g?sum|g?count|created)$/, '') : seriesName;
}

async function decompressed(bytes: ByteStream, context: ReadContext): Promise<ByteStream> {
  if (detectProtobuf(await bytes.peek(DETECTION_BYTES))?.startsWith('remote-write')) return bytes;
  const compressed = await bytes.peekAll('A remote-write request', MAX_DOCUMENT_BYTES);
  context.notes.add('Unpacked from snappy.');
  return new ByteStream(decompressRequests(compressed));
}

/** Reads both versions, compressed with snappy or not. Their fields do not overlap. */
export const readRemoteWrite: Reader = async (file, context) => {
  const bytes = await decompressed(file, context);
  const version = detectProtobuf(await bytes.peek(DETECTION_BYTES));
  if (version === 'remote-write1' || version === 'remote-write2') context.format = version;
  const reader = new RequestReader(context);
  try {
    await readRecords(bytes, context, { framing: FIELDS, visit: reader.visit.bind(reader) });
  } finally {
    await reader.finish();
  }
};
