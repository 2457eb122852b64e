// Checks a reply of Prometheus's HTTP API against a script. It is read here, so that our decoder has no say in it.
import { checkFailure, checkResult, checkWordings, close } from './compare';
import type { Evaluation } from './script';

const numberOf = (text: string) => Number(text.replace('Inf', 'Infinity'));

/** Each bucket that is not empty as `[lower, upper, count]`, from the lowest. The API tells no more than that. */
function bucketsOf({ schema, customValues, zeroThreshold, zeroCount, positive, negative }) {
  const upper = (index) =>
    schema === -53 ? [-Infinity, ...customValues, Infinity][index + 1] : 2 ** (index * 2 ** -schema);
  const lower = (index) => (schema === -53 ? upper(index - 1) : Math.max(upper(index - 1), zeroThreshold));
  const side = ({ indexes, counts }) =>
    [...indexes].map((index, i) => [lower(index), upper(index), counts[i]]);
  return [
    ...side(negative)
      .map(([near, far, count]) => [-far, -near, count])
      .reverse(),
    [-zeroThreshold, zeroThreshold, zeroCount],
    ...side(positive),
  ].filter(([, , count]) => count !== 0);
}

function sameHistogram({ histogram }, { count, sum, buckets = [] }) {
  const expected = [histogram.count, histogram.sum, ...bucketsOf(histogram).flat()];
  const found = [count, sum, ...buckets.flatMap((bucket) => bucket.slice(1))].map(numberOf);
  return expected.length === found.length && expected.every((value, i) => close(value, found[i]));
}

function resultOf({ resultType: type, result }) {
  if (type === 'string') return { type, value: result[1] };
  if (type === 'scalar') return { type, value: numberOf(result[1]) };
  const labelsOf = (metric) => Object.entries(metric).flat();
  if (type === 'vector') {
    const samples = result.map(({ metric, value, histogram }) => ({
      labels: labelsOf(metric),
      value: value && numberOf(value[1]),
      histogram: histogram?.[1],
    }));
    return { type, samples };
  }
  const series = result.map(({ metric, values = [], histograms = [] }) => ({
    labels: labelsOf(metric),
    times: [...histograms, ...values].map(([time]) => Math.round(time * 1000)),
    values: [...histograms.map(() => NaN), ...values.map(([, value]) => numberOf(value))],
    histograms: histograms.map(([, histogram]) => histogram),
  }));
  return { type, series };
}

/** Throws an error that says what differs. */
export function checkApiReply(evaluation: Evaluation, { error, data, warnings = [], infos = [] }) {
  if (error) return checkFailure(evaluation, error);
  if (evaluation.expect.fail) throw new Error('expected a failure, got a result');
  const worded = (level) => (text) => ({ level, texts: [text, text.replace(/ \(\d+:\d+\)$/, '')] });
  checkWordings(evaluation, [...warnings.map(worded('warning')), ...infos.map(worded('info'))]);
  return checkResult(evaluation, resultOf(data), sameHistogram);
}
