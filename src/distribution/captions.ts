import { varyingLabels } from '../model/labels/label-sets';
import { getLabel, keepLabels, labelsKey, type Labels } from '../model/labels/labels';

/** Enough labels to tell the series apart: a job goes where the instance implies it. */
function tellingLabels(series: readonly Labels[]): string[] {
  const kinds = (names: readonly string[]) =>
    new Set(series.map((labels) => labelsKey(keepLabels(labels, names)))).size;
  let kept = varyingLabels(series);
  for (const name of kept.toSorted((a, b) => kinds([a]) - kinds([b]))) {
    const others = kept.filter((other) => other !== name);
    const namesAll = series.every((labels) => keepLabels(labels, others).length > 0);
    if (namesAll && kinds(others) === kinds(kept)) kept = others;
  }
  return kept;
}

function withoutSharedPort(values: readonly string[]): readonly string[] {
  const [port] = /:\d+$/.exec(values[0]) ?? [];
  return port && values.every((value) => value.endsWith(port))
    ? values.map((value) => value.slice(0, -port.length))
    : values;
}

/** A short name for each series, to stand under its column. */
export function captionsOf(series: readonly Labels[]): string[] {
  const parts = tellingLabels(series).map((name) =>
    withoutSharedPort(series.map((labels) => getLabel(labels, name))),
  );
  return series.map((_, i) =>
    parts
      .map((values) => values[i])
      .filter(Boolean)
      .join(' · '),
  );
}
