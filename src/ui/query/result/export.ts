import { encodeQueryReply } from '../../../model/api/encode';
import { formatCsv } from '../../../model/csv';
import { histogramBuckets, type Bucket } from '../../../model/histogram/buckets';
import { getLabel, labelNames } from '../../../model/labels';
import { formatFloat } from '../../../model/numbers';
import type { Reply } from '../../../model/results';
import { compareStrings } from '../../../model/strings';
import { formatTime } from '../../../model/time';
import { hasHistograms, seriesOf, type Result, type Sample } from './series';

const HISTOGRAM_COLUMNS = ['count', 'sum', 'buckets'];

function formatBucket({ lower, upper, lowerIncluded, upperIncluded, count }: Bucket): string {
  const bounds = `${formatFloat(lower)},${formatFloat(upper)}`;
  return `${lowerIncluded ? '[' : '('}${bounds}${upperIncluded ? ']' : ')'}:${formatFloat(count)}`;
}

function valueCells({ value, histogram }: Sample): (string | number)[] {
  if (!histogram) return [value, '', '', ''];
  const buckets = histogramBuckets(histogram).filter(({ count }) => count !== 0);
  return ['', histogram.count, histogram.sum, buckets.map(formatBucket).join(' ')];
}

/** A column a label and a row a sample, in pieces. */
export function* resultToCsv({ result }: Reply<Result>): Generator<string> {
  const series = seriesOf(result);
  const names = [...new Set(series.flatMap(({ labels }) => labelNames(labels)))].sort(compareStrings);
  const own = ['time', 'value', ...(hasHistograms(result) ? HISTOGRAM_COLUMNS : [])];
  yield formatCsv([[...names.map((name) => (own.includes(name) ? `${name} (label)` : name)), ...own]]);
  for (const { labels, samples } of series) {
    const cells = names.map((name) => getLabel(labels, name));
    const row = (sample: Sample) => [formatTime(sample.time), ...valueCells(sample)].slice(0, own.length);
    yield formatCsv(samples().map((sample) => [...cells, ...row(sample)]));
  }
}

export const EXPORTS = {
  csv: { type: 'text/csv', write: resultToCsv },
  json: { type: 'application/json', write: encodeQueryReply },
};
