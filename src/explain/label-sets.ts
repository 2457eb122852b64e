import { getLabel, labelNames, type Labels } from '../model/labels';
import { compareStrings } from '../model/strings';
import type { Expr } from '../promql/ast';
import type { Probe } from './probe';
import { seriesQuery } from './queries';

export function namesIn(series: readonly Labels[]): string[] {
  return [...new Set(series.flatMap(labelNames))].sort(compareStrings);
}

/** With the empty value, where a series lacks the label. */
export function valuesOf(series: readonly Labels[], name: string): string[] {
  return [...new Set(series.map((labels) => getLabel(labels, name)))].sort(compareStrings);
}

/** The labels that are not the same in all of these series. */
export function varyingLabels(series: readonly Labels[]): string[] {
  return namesIn(series).filter((name) => valuesOf(series, name).length > 1);
}

/** The names of the labels that come out of a node. */
export async function labelNamesOf(node: Expr, probe: Probe): Promise<string[]> {
  return namesIn((await probe.sample(seriesQuery(node))).samples.map(({ labels }) => labels));
}
