import { compareLabels, getLabel } from '../../../model/labels/labels';
import type { QueryResult } from '../../../model/results';
import { parseFloatText } from '../../../model/text/numbers';
import type { ResultSeries } from '../result/series';

// What a table is sorted by, as a link names it: `value`, `series` or `label:job`, after a minus when it descends.

export const VALUE_KEY = 'value';
export const SERIES_KEY = 'series';
const LABEL_PREFIX = 'label:';

export function labelSortKey(label: string): string {
  return LABEL_PREFIX + label;
}

function nanLast(a: number, b: number): number {
  return Number(Number.isNaN(a)) - Number(Number.isNaN(b));
}

/** Numbers by size, as `le` needs, and before any text; `pod-2` before `pod-10`. */
function ranksOf(texts: readonly string[]): Map<string, number> {
  const naturally = new Intl.Collator('en', { numeric: true });
  const values = Array.from(new Set(texts), (text) => ({ text, number: parseFloatText(text) ?? NaN }));
  values.sort(
    (a, b) => nanLast(a.number, b.number) || a.number - b.number || naturally.compare(a.text, b.text),
  );
  return new Map(values.map(({ text }, rank) => [text, rank]));
}

/** What the value column sorts by: the last sample, and for a histogram its count. */
function lastValues(result: QueryResult): number[] {
  if (result.type === 'vector')
    return result.samples.map(({ value, histogram }) => histogram?.count ?? value);
  if (result.type !== 'matrix') return [0];
  return result.series.map(({ values, histograms }) => histograms?.at(-1)?.count ?? values.at(-1) ?? NaN);
}

/** The series' indexes in the order that `sort` names. With none it is the query's own, as `sort()` and `topk` give it. */
export function sortedOrder(result: QueryResult, series: readonly ResultSeries[], sort: string): number[] {
  const order = [...series.keys()];
  const sign = sort.startsWith('-') ? -1 : 1;
  const key = sort.replace(/^-/, '');
  if (key === SERIES_KEY)
    return order.sort((a, b) => sign * compareLabels(series[a].labels, series[b].labels));
  if (key === VALUE_KEY) {
    const values = lastValues(result);
    return order.sort((a, b) => nanLast(values[a], values[b]) || sign * (values[a] - values[b]) || 0);
  }
  if (!key.startsWith(LABEL_PREFIX)) return order;
  const texts = series.map(({ labels }) => getLabel(labels, key.slice(LABEL_PREFIX.length)));
  const ranks = ranksOf(texts);
  const places = texts.map((text) => ranks.get(text) ?? 0);
  return order.sort((a, b) => sign * (places[a] - places[b]));
}

/** A click on a heading sorts one way, then the other, then not at all. Values start from the largest. */
export function nextSort(sort: string, key: string): string {
  const turns = key === VALUE_KEY ? [`-${key}`, key, ''] : [key, `-${key}`, ''];
  return sort === '' ? turns[0] : turns[turns.indexOf(sort) + 1];
}
