import { encodeQueryReply } from '../../../model/api/encode';
import { printBuckets } from '../../../model/histogram/text';
import { namesIn } from '../../../model/labels/label-sets';
import { getLabel } from '../../../model/labels/labels';
import type { QueryResult, Reply } from '../../../model/results';
import { formatCsv } from '../../../model/text/csv';
import { formatTime } from '../../../model/time/time';
import { hasHistograms, seriesOf, type Sample } from './series';

const HISTOGRAM_COLUMNS = ['count', 'sum', 'buckets'];

function valueCells({ value, histogram }: Sample): (string | number)[] {
  if (!histogram) return [value, '', '', ''];
  return ['', histogram.count, histogram.sum, printBuckets(histogram).join(' ')];
}

/** A column a label and a row a sample, in pieces. */
export function* resultToCsv({ result }: Reply<QueryResult>): Generator<string> {
  const series = seriesOf(result);
  const names = namesIn(series.map(({ labels }) => labels));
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
