import { EMPTY_HISTOGRAM } from '../../model/histogram/histogram';
import { labelsFrom, METRIC_NAME, type Labels } from '../../model/labels/labels';
import type { Exemplar, MetricType } from '../../model/metadata';
import { SECOND } from '../../model/time/duration';
import { NO_TIME, type Batch } from '../batch';
import type { Reader } from '../context';
import { quoteBriefly } from '../cursor';
import { LineError } from '../errors';
import { addComposite, type SampleTimes } from '../histograms/expand';
import { storable } from '../histograms/spans';
import { histogramSide, LabelPairs, pairEntries, seriesLabels, Spans } from './prometheus-types';
import { LENGTH_DELIMITED, readRecords } from './records';
import { double, int, sint, string, uint } from './scalars';
import { message, optional, repeated, type ValueOf } from './schema';

const Timestamp = optional(message({ seconds: [1, int], nanos: [2, int] }));
const ExemplarMessage = message({ labels: [1, LabelPairs], value: [2, double], time: [3, Timestamp] });
const Bucket = message({
  count: [1, uint],
  bound: [2, double],
  exemplar: [3, optional(ExemplarMessage)],
  floatCount: [4, double],
});
const Histogram = message({
  count: [1, uint],
  sum: [2, double],
  buckets: [3, repeated(Bucket)],
  floatCount: [4, double],
  schema: [5, sint],
  zeroThreshold: [6, double],
  zeroCount: [7, uint],
  floatZeroCount: [8, double],
  negativeSpans: [9, Spans],
  negativeDeltas: [10, repeated(sint)],
  negativeCounts: [11, repeated(double)],
  positiveSpans: [12, Spans],
  positiveDeltas: [13, repeated(sint)],
  positiveCounts: [14, repeated(double)],
  start: [15, Timestamp],
  exemplars: [16, repeated(ExemplarMessage)],
});
const Quantile = message({ bound: [1, double], value: [2, double] });
const Plain = optional(message({ value: [1, double] }));
const Metric = message({
  labels: [1, LabelPairs],
  gauge: [2, Plain],
  counter: [
    3,
    optional(
      message({ value: [1, double], exemplar: [2, optional(ExemplarMessage)], start: [3, Timestamp] }),
    ),
  ],
  summary: [
    4,
    optional(
      message({ count: [1, uint], sum: [2, double], parts: [3, repeated(Quantile)], start: [4, Timestamp] }),
    ),
  ],
  untyped: [5, Plain],
  time: [6, int],
  histogram: [7, optional(Histogram)],
});
const Family = message({
  name: [1, string],
  help: [2, string],
  type: [3, uint],
  metrics: [4, repeated(Metric)],
  unit: [5, string],
});

const TYPES: readonly MetricType[] = [
  'counter',
  'gauge',
  'summary',
  'unknown',
  'histogram',
  'gaugehistogram',
];

function milliseconds(time: ValueOf<typeof Timestamp>): number | undefined {
  return time && time.seconds * SECOND + Math.floor(time.nanos / 1e6);
}

function toExemplars(messages: readonly (ValueOf<typeof ExemplarMessage> | undefined)[]): Exemplar[] {
  return messages
    .filter((exemplar) => exemplar !== undefined)
    .map(({ labels, value, time }) => ({
      labels: labelsFrom(pairEntries(labels)),
      value,
      time: milliseconds(time) ?? NO_TIME,
    }));
}

function addHistogram(
  batch: Batch,
  labels: Labels,
  histogram: ValueOf<typeof Histogram>,
  times: SampleTimes,
  gauge: boolean,
): void {
  const { schema, sum, zeroThreshold, buckets, positiveSpans, negativeSpans } = histogram;
  const count = histogram.floatCount || histogram.count;
  const zeroCount = histogram.floatZeroCount || histogram.zeroCount;
  const bucketExemplars = toExemplars(buckets.map(({ exemplar }) => exemplar));
  const isNative = positiveSpans.length + negativeSpans.length > 0 || zeroThreshold > 0 || zeroCount > 0;
  if (isNative) {
    const native = storable({
      ...EMPTY_HISTOGRAM,
      ...{ schema, count, sum, zeroThreshold, zeroCount },
      positive: histogramSide(positiveSpans, histogram.positiveDeltas, histogram.positiveCounts),
      negative: histogramSide(negativeSpans, histogram.negativeDeltas, histogram.negativeCounts),
      resetHint: gauge ? 'gauge' : 'unknown',
    });
    const exemplars = histogram.exemplars.length > 0 ? toExemplars(histogram.exemplars) : bucketExemplars;
    batch.addExemplars(batch.addLabelled(labels, times.time, native, times.startTime), exemplars);
    if (buckets.length === 0) return;
  }
  const parts = buckets.map((bucket) => ({ bound: bucket.bound, value: bucket.floatCount || bucket.count }));
  if (!parts.some(({ bound }) => bound === Infinity)) parts.push({ bound: Infinity, value: count });
  addComposite(batch, labels, { label: 'le', parts, count, sum }, times, bucketExemplars);
}

function addMetric(batch: Batch, name: string, type: MetricType, metric: ValueOf<typeof Metric>): void {
  const { counter, summary, histogram } = metric;
  const labels = seriesLabels([[METRIC_NAME, name], ...pairEntries(metric.labels)]);
  const times = {
    time: metric.time || NO_TIME,
    startTime: milliseconds((counter ?? summary ?? histogram)?.start) ?? 0,
  };
  const plain = counter ?? metric.gauge ?? metric.untyped;
  if (histogram) addHistogram(batch, labels, histogram, times, type === 'gaugehistogram');
  else if (summary) addComposite(batch, labels, { label: 'quantile', ...summary }, times);
  else if (!plain) throw new LineError('missing-value', 'A metric has no value.');
  else
    batch.addExemplars(
      batch.addLabelled(labels, times.time, plain.value, times.startTime),
      toExemplars([counter?.exemplar]),
    );
}

/** Reads the length-delimited `MetricFamily` messages of a scrape. */
export const readProtobufScrape: Reader = (bytes, context) =>
  readRecords(bytes, context, {
    framing: LENGTH_DELIMITED,
    rejectsScrape: true,
    visit(record) {
      const { batch } = context;
      const { name, help, unit, metrics, type: typeNumber } = Family.decode(record);
      const type = TYPES.at(typeNumber);
      if (name === '' || !type)
        throw new LineError('invalid-protobuf', 'A metric family has no name, or an unknown type.');
      batch.families.set(name, { type, help, unit });
      context.familyStarts.push(batch.length);
      for (const metric of metrics) {
        try {
          addMetric(batch, name, type, metric);
        } catch (error) {
          context.skip(error, { rejectsScrape: true }, quoteBriefly(name));
        }
      }
    },
  });
