// Each check throws an error that says what differs.
import { formatAnnotation } from '../../src/model/api/encode';
import { withoutEmptyBuckets } from '../../src/model/histogram/arithmetic';
import { sameNumbers } from '../../src/model/histogram/equality';
import { compareLabels, formatSeries, labelsKey } from '../../src/model/labels/labels';
import type { Annotation, InstantResult, RangeResult } from '../../src/model/results';
import type { Evaluation } from './script';

/** Scripts round their numbers, so a finite one may be off by a millionth of itself. Zero, NaN and ±Inf are exact. */
export function close(expected: number, found: number) {
  if (!Number.isFinite(expected)) return Object.is(expected, found);
  return Math.abs(found - expected) <= Math.abs(expected) / 1e6;
}

function closeHistograms({ histogram, hintGiven }, found) {
  const [a, b] = [histogram, found].map(withoutEmptyBuckets);
  const closeSides = (x, y) =>
    sameNumbers(x.indexes, y.indexes) && x.counts.every((n, i) => close(n, y.counts[i]));
  return (
    a.schema === b.schema &&
    a.zeroThreshold === b.zeroThreshold &&
    sameNumbers(a.customValues, b.customValues) &&
    ['count', 'sum', 'zeroCount'].every((field) => close(a[field], b[field])) &&
    closeSides(a.positive, b.positive) &&
    closeSides(a.negative, b.negative) &&
    (!hintGiven || a.resetHint === b.resetHint)
  );
}

function show(value) {
  if (value === undefined) return 'nothing';
  return typeof value === 'number' ? String(value) : JSON.stringify(value, (_, n) => (n !== n ? 'NaN' : n));
}

function checkPoint(point, found, where: string, sameHistogram?) {
  const expected =
    point?.type === 'histogram' ? point.histogram : point?.type === 'stale' ? NaN : point?.value;
  const same =
    typeof expected === typeof found &&
    (found === undefined ||
      (typeof found === 'number' ? close(expected, found) : sameHistogram(point, found)));
  if (!same) throw new Error(`${where}: expected ${show(expected)}, got ${show(found)}`);
}

/** Any result with series, as labels and a map from time to value. */
function seriesOf(result) {
  if (result.type === 'vector') {
    return result.samples.map(({ labels, value, histogram }) => ({
      labels,
      values: new Map([[0, histogram ?? value]]),
    }));
  }
  return result.series.map(({ labels, times, present, values, histograms }) => {
    const timeAt = (i) => (times ? times[i] : result.grid.start + i * result.grid.step);
    const filled = [...values.keys()].filter((i) => !present || present[i]);
    return { labels, values: new Map(filled.map((i) => [timeAt(i), histograms?.[i] ?? values[i]])) };
  });
}

function checkSeries(evaluation: Evaluation, result, sameHistogram) {
  const found = seriesOf(result);
  const expected = new Map(evaluation.series.map((series) => [labelsKey(series.labels), series]));
  const { start, end, step } =
    result.type === 'vector'
      ? { start: 0, end: 0, step: 1 }
      : (evaluation.grid ?? { start: evaluation.time, end: evaluation.time, step: 1 });
  for (const [position, { labels, values }] of found.entries()) {
    const name = formatSeries(labels);
    const series = expected.get(labelsKey(labels));
    if (!series) throw new Error(`unexpected series ${name}: ${[...values.values()].map(show).join(' ')}`);
    expected.delete(labelsKey(labels));
    if (evaluation.expect.ordered && evaluation.series[position] !== series) {
      throw new Error(`${name} is out of order, at position ${position + 1}`);
    }
    if (result.type !== 'vector' && position > 0 && compareLabels(found[position - 1].labels, labels) > 0) {
      throw new Error(`${name} is out of order: series over time are sorted by their labels`);
    }
    if (start + (series.points.length - 1) * step > end) throw new Error(`${name}: more values than steps`);
    const points = new Map(series.points.map((point, i) => [start + i * step, point]));
    for (const time of new Set([...points.keys(), ...values.keys()])) {
      checkPoint(
        points.get(time),
        values.get(time),
        result.type === 'vector' ? name : `${name} at ${time / 1000} s`,
        sameHistogram,
      );
    }
  }
  for (const { labels } of expected.values()) throw new Error(`missing series ${formatSeries(labels)}`);
}

export function checkResult(
  evaluation: Evaluation,
  result: InstantResult | RangeResult,
  sameHistogram = closeHistograms,
) {
  const wanted =
    evaluation.string !== undefined ? 'string' : evaluation.scalar !== undefined ? 'scalar' : 'series';
  const got = result.type === 'string' || result.type === 'scalar' ? result.type : 'series';
  if (wanted !== got) throw new Error(`expected a result of ${wanted} kind, got a ${result.type}`);
  if (evaluation.expect.ordered && (result.type === 'matrix' || result.type === 'range')) {
    throw new Error('only an instant vector has an order to expect');
  }
  if (result.type === 'scalar') checkPoint({ value: evaluation.scalar }, result.value, 'scalar');
  else if (result.type !== 'string') checkSeries(evaluation, result, sameHistogram);
  else if (result.value !== evaluation.string) {
    throw new Error(`expected ${show(evaluation.string)}, got ${show(result.value)}`);
  }
}

/** Scripts up to 3.14 know an annotation by its bare text; later ones, as the API gives it, with tally and position. */
function wordingsOf(annotation: Annotation, query: string) {
  const bare = annotation.message.replace(
    /, from buckets .* samples from \S+ to \S+$| \(\d+ occurrences\)$/,
    '',
  );
  return [formatAnnotation(annotation, query), `PromQL ${annotation.level}: ${bare}`];
}

/** `wordings` has an entry for each annotation: its level, and the texts that a script may know it by. */
export function checkWordings({ expect }: Evaluation, wordings: { level: string; texts: string[] }[]) {
  for (const [kind, level] of Object.entries({ warn: 'warning', info: 'info' })) {
    const found = wordings.filter((one) => one.level === level).map((one) => one.texts);
    const unmet = expect[kind]?.find(({ matches }) => !found.flat().some(matches));
    if (unmet)
      throw new Error(`expected ${kind} matching ${unmet.text}, got ${show(found.map(([text]) => text))}`);
    const allowed = expect[`no_${kind}`] ? [] : expect[kind];
    const extra = allowed && found.find((texts) => !allowed.some(({ matches }) => texts.some(matches)));
    if (extra) throw new Error(`unexpected ${kind}: ${extra[0]}`);
  }
}

export function checkAnnotations(evaluation: Evaluation, annotations: readonly Annotation[]) {
  checkWordings(
    evaluation,
    annotations.map((one) => ({ level: one.level, texts: wordingsOf(one, evaluation.query) })),
  );
}

export function checkFailure({ expect: { fail } }: Evaluation, message: string) {
  if (!fail) throw new Error(message);
  const unmet = fail.find(({ matches }) => !matches(message));
  if (unmet) throw new Error(`expected a failure matching ${unmet.text}, got: ${message}`);
}
