import { LabelPairs, Spans } from '../protobuf/prometheus-types';
import { double, doubleOrStale, int, sint, string, uint } from '../protobuf/scalars';
import { message, repeated } from '../protobuf/schema';

/** The fields of a request. */
export const REQUEST = { seriesV1: 1, metadataV1: 3, symbol: 4, seriesV2: 5 } as const;

const Sample = message({ value: [1, doubleOrStale], time: [2, int], startTime: [3, int] });

export const Histogram = message({
  count: [1, uint],
  floatCount: [2, double],
  sum: [3, doubleOrStale],
  schema: [4, sint],
  zeroThreshold: [5, double],
  zeroCount: [6, uint],
  floatZeroCount: [7, double],
  negativeSpans: [8, Spans],
  negativeDeltas: [9, repeated(sint)],
  negativeCounts: [10, repeated(double)],
  positiveSpans: [11, Spans],
  positiveDeltas: [12, repeated(sint)],
  positiveCounts: [13, repeated(double)],
  resetHint: [14, uint],
  time: [15, int],
  customValues: [16, repeated(double)],
  startTime: [17, int],
});

export const SeriesV1 = message({
  labels: [1, LabelPairs],
  samples: [2, repeated(Sample)],
  exemplars: [3, repeated(message({ labels: [1, LabelPairs], value: [2, double], time: [3, int] }))],
  histograms: [4, repeated(Histogram)],
});

export const MetadataV1 = message({
  type: [1, uint],
  family: [2, string],
  help: [4, string],
  unit: [5, string],
});

export const SeriesV2 = message({
  labels: [1, repeated(uint)],
  samples: [2, repeated(Sample)],
  histograms: [3, repeated(Histogram)],
  exemplars: [4, repeated(message({ labels: [1, repeated(uint)], value: [2, double], time: [3, int] }))],
  metadata: [5, message({ type: [1, uint], help: [3, uint], unit: [4, uint] })],
});
