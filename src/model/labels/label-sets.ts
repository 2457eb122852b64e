import { compareStrings } from '../text/strings';
import { getLabel, labelNames, type Labels } from './labels';

export function labelSets(series: readonly { readonly labels: Labels }[]): Labels[] {
  return series.map(({ labels }) => labels);
}

export function namesIn(series: readonly Labels[]): string[] {
  return [...new Set(series.flatMap(labelNames))].sort(compareStrings);
}

/** With the empty value, where a series lacks the label. */
export function valuesOf(series: readonly Labels[], name: string): string[] {
  return [...new Set(series.map((labels) => getLabel(labels, name)))].sort(compareStrings);
}

/** The labels that are not the same in all of these series. */
export function varyingLabels(series: readonly Labels[]): string[] {
  const varies = (name: string) =>
    series.some((labels) => getLabel(labels, name) !== getLabel(series[0], name));
  return namesIn(series).filter(varies);
}
