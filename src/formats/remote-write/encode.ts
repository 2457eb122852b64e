import { PbfWriter } from 'pbf';
import { compress } from 'snappyjs';
import { RESET_HINTS, type BucketCounts, type NativeHistogram } from '../../model/histogram/histogram';
import { labelsKey, metricName, type Labels } from '../../model/labels/labels';
import { findFamily, METRIC_TYPES, type Exemplar, type MetricMetadata } from '../../model/metadata';
import type { SampleSink, SeriesRef } from '../../model/sink';
import { spansOf } from '../histograms/spans';
import { joinBytes } from '../input/byte-stream';
import { STALE_BITS } from '../protobuf/scalars';
import { FIXED64 } from '../protobuf/wire';
import { REQUEST } from './messages';

export function writeMessage(writer: PbfWriter, field: number, write: () => void): void {
  writer.writeMessage(field, write, undefined);
}

function writeSide(writer: PbfWriter, spansField: number, buckets: BucketCounts): void {
  for (const { offset, length } of spansOf(buckets)) {
    writeMessage(writer, spansField, () => {
      writer.writeSVarintField(1, offset);
      writer.writeVarintField(2, length);
    });
  }
  writer.writePackedDouble(spansField + 2, [...buckets.counts]);
}

export function writeHistogramSample(writer: PbfWriter, time: number, histogram: NativeHistogram): void {
  writer.writeDoubleField(2, histogram.count);
  writer.writeDoubleField(3, histogram.sum);
  writer.writeSVarintField(4, histogram.schema);
  writer.writeDoubleField(5, histogram.zeroThreshold);
  writer.writeDoubleField(7, histogram.zeroCount);
  writeSide(writer, 8, histogram.negative);
  writeSide(writer, 11, histogram.positive);
  writer.writeVarintField(14, RESET_HINTS.indexOf(histogram.resetHint));
  writer.writeVarintField(15, time);
  writer.writePackedDouble(16, [...histogram.customValues]);
}

export function writeStaleMarker(writer: PbfWriter, time: number): void {
  writer.writeTag(1, FIXED64);
  writer.writeFixed32(Number(STALE_BITS & 0xffffffffn));
  writer.writeFixed32(Number(STALE_BITS >> 32n));
  writer.writeVarintField(2, time);
}

/** Writes each series' fields as they come, so that samples are never held as objects. */
class RequestWriter implements SampleSink {
  private readonly symbols = new Map([['', 0]]);
  private readonly families = new Map<string, MetricMetadata>();
  private readonly refs = new Map<string, SeriesRef>();
  private readonly all: { readonly labels: Labels; readonly writer: PbfWriter }[] = [];

  series(labels: Labels): SeriesRef {
    const key = labelsKey(labels);
    let ref = this.refs.get(key);
    if (ref === undefined) {
      const writer = new PbfWriter();
      writer.writePackedVarint(1, this.symbolsOf(labels));
      this.refs.set(key, (ref = this.all.push({ labels, writer }) - 1));
    }
    return ref;
  }

  float(series: SeriesRef, time: number, value: number, startTime?: number): void {
    const { writer } = this.all[series];
    writeMessage(writer, 2, () => {
      writer.writeDoubleField(1, value);
      writer.writeVarintField(2, time);
      if (startTime) writer.writeVarintField(3, startTime);
    });
  }

  histogram(series: SeriesRef, time: number, histogram: NativeHistogram, startTime?: number): void {
    const { writer } = this.all[series];
    writeMessage(writer, 3, () => {
      writeHistogramSample(writer, time, histogram);
      if (startTime) writer.writeVarintField(17, startTime);
    });
  }

  stale(series: SeriesRef, time: number): void {
    const { writer } = this.all[series];
    writeMessage(writer, 2, () => writeStaleMarker(writer, time));
  }

  exemplar(series: SeriesRef, { labels, value, time }: Exemplar): void {
    const { writer } = this.all[series];
    writeMessage(writer, 4, () => {
      writer.writePackedVarint(1, this.symbolsOf(labels));
      writer.writeDoubleField(2, value);
      writer.writeVarintField(3, time);
    });
  }

  metadata(family: string, metadata: MetricMetadata): void {
    this.families.set(family, metadata);
  }

  finish(): Uint8Array {
    const series = new PbfWriter();
    for (const { labels, writer } of this.all) {
      const metadata = findFamily(this.families, metricName(labels))?.metadata;
      if (metadata) this.writeMetadata(writer, metadata);
      series.writeBytesField(REQUEST.seriesV2, writer.finish());
    }
    const symbols = new PbfWriter();
    for (const symbol of this.symbols.keys()) symbols.writeStringField(REQUEST.symbol, symbol);
    return joinBytes([symbols.finish(), series.finish()]);
  }

  private writeMetadata(writer: PbfWriter, { type, help, unit }: MetricMetadata): void {
    const [helpRef, unitRef] = this.symbolsOf([help, unit]);
    writeMessage(writer, 5, () => {
      writer.writeVarintField(1, METRIC_TYPES.indexOf(type));
      writer.writeVarintField(3, helpRef);
      writer.writeVarintField(4, unitRef);
    });
  }

  private symbolsOf(texts: readonly string[]): number[] {
    return texts.map((text) => {
      const symbol = this.symbols.get(text) ?? this.symbols.size;
      this.symbols.set(text, symbol);
      return symbol;
    });
  }
}

/** Everything that `write` puts in the sink, as one snappy-compressed remote-write 2.0 request. */
export function encodeRemoteWrite(write: (sink: SampleSink) => void): Uint8Array<ArrayBuffer> {
  const writer = new RequestWriter();
  write(writer);
  return compress(writer.finish());
}
