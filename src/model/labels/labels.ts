import { compareStrings, quote } from '../text/strings';

/**
 * `[name, value, name, value, …]`, sorted by name, with no empty value and no name twice.
 * Flat so that it is cheap to send between threads, and so that a label named `__proto__` is only text.
 */
export type Labels = readonly string[];

export type LabelEntry = readonly [name: string, value: string];

export const METRIC_NAME = '__name__';

export const NO_LABELS: Labels = [];

/** The last value of a repeated name wins; an empty value removes the label. */
export function labelsFrom(entries: Iterable<LabelEntry>): Labels {
  const sorted = [...entries].sort((a, b) => compareStrings(a[0], b[0]));
  const labels: string[] = [];
  for (let i = 0; i < sorted.length; i++) {
    const [name, value] = sorted[i];
    if (value !== '' && name !== sorted[i + 1]?.[0]) labels.push(name, value);
  }
  return labels;
}

export function labelsFromObject(object: Readonly<Record<string, string>>): Labels {
  return labelsFrom(Object.entries(object));
}

export function labelEntries(labels: Labels): LabelEntry[] {
  const entries: LabelEntry[] = [];
  for (let i = 0; i < labels.length; i += 2) entries.push([labels[i], labels[i + 1]]);
  return entries;
}

export function labelNames(labels: Labels): string[] {
  return labels.filter((_, i) => i % 2 === 0);
}

/** For JSON. `Object.fromEntries` defines own properties, so `__proto__` survives. */
export function labelsToObject(labels: Labels): Record<string, string> {
  return Object.fromEntries(labelEntries(labels));
}

/** The empty string when the label is absent, as everywhere in Prometheus. */
export function getLabel(labels: Labels, name: string): string {
  for (let i = 0; i < labels.length; i += 2) if (labels[i] === name) return labels[i + 1];
  return '';
}

export function metricName(labels: Labels): string {
  return getLabel(labels, METRIC_NAME);
}

/** Sets a label, or removes it when the value is empty. */
export function withLabel(labels: Labels, name: string, value: string): Labels {
  let at = 0;
  while (at < labels.length && compareStrings(labels[at], name) < 0) at += 2;
  const replaced = labels[at] === name ? 2 : 0;
  return value === '' ? labels.toSpliced(at, replaced) : labels.toSpliced(at, replaced, name, value);
}

export function filterLabels(labels: Labels, keep: (name: string) => boolean): Labels {
  const kept: string[] = [];
  for (let i = 0; i < labels.length; i += 2) if (keep(labels[i])) kept.push(labels[i], labels[i + 1]);
  return kept;
}

export function keepLabels(labels: Labels, names: readonly string[]): Labels {
  return filterLabels(labels, (name) => names.includes(name));
}

export function withoutLabels(labels: Labels, names: readonly string[]): Labels {
  return filterLabels(labels, (name) => !names.includes(name));
}

// A lone surrogate cannot come out of UTF-8, so no name or value holds it.
const KEY_SEPARATOR = '\udfff';

/** Equal for equal label sets and for no others; for use as a map key. */
export function labelsKey(labels: Labels): string {
  return labels.join(KEY_SEPARATOR);
}

/** Prometheus's order of series. */
export function compareLabels(a: Labels, b: Labels): number {
  const shared = Math.min(a.length, b.length);
  for (let i = 0; i < shared; i++) if (a[i] !== b[i]) return compareStrings(a[i], b[i]);
  return a.length - b.length;
}

export function isLegacyMetricName(name: string): boolean {
  return /^[a-zA-Z_:][a-zA-Z0-9_:]*$/.test(name);
}

export function isLegacyLabelName(name: string): boolean {
  return /^[a-zA-Z_][a-zA-Z0-9_]*$/.test(name);
}

/** A label name as PromQL needs it: quoted unless it is a plain identifier. */
export function formatLabelName(name: string): string {
  return isLegacyLabelName(name) ? name : quote(name);
}

function formatEntry([name, value]: LabelEntry): string {
  return `${formatLabelName(name)}=${quote(value)}`;
}

/** `{__name__="up", job="api"}` */
export function formatLabels(labels: Labels): string {
  return `{${labelEntries(labels).map(formatEntry).join(', ')}}`;
}

/** `up{job="api"}`, or `{"http.requests", job="api"}` for a name that needs quotes. */
export function formatSeries(labels: Labels): string {
  const name = metricName(labels);
  const pairs = labelEntries(withLabel(labels, METRIC_NAME, '')).map(formatEntry);
  if (isLegacyMetricName(name)) return pairs.length === 0 ? name : `${name}{${pairs.join(', ')}}`;
  return `{${(name === '' ? pairs : [quote(name), ...pairs]).join(', ')}}`;
}
