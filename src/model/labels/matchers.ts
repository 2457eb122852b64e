import { quote } from '../text/strings';
import { formatLabelName, getLabel, isLegacyMetricName, METRIC_NAME, type Labels } from './labels';
import { anyOf, compileRegex } from './regex';

export type MatchOperator = '=' | '!=' | '=~' | '!~';

export interface Matcher {
  readonly name: string;
  readonly op: MatchOperator;
  readonly value: string;
}

/** Tests a label's value; an absent label has the empty value. */
export function compileMatcher({ op, value }: Matcher): (labelValue: string) => boolean {
  if (op === '=') return (labelValue) => labelValue === value;
  if (op === '!=') return (labelValue) => labelValue !== value;
  const { test } = compileRegex(value);
  return op === '=~' ? test : (labelValue) => !test(labelValue);
}

export function compileMatchers(matchers: readonly Matcher[]): (labels: Labels) => boolean {
  const tests = matchers.map(compileMatcher);
  return (labels) => tests.every((test, i) => test(getLabel(labels, matchers[i].name)));
}

export function equalMatcher(name: string, value: string): Matcher {
  return { name, op: '=', value };
}

export function oneOf(name: string, values: readonly string[]): Matcher {
  return values.length === 1 ? equalMatcher(name, values[0]) : { name, op: '=~', value: anyOf(values) };
}

export function nameMatcher(name: string): Matcher {
  return equalMatcher(METRIC_NAME, name);
}

export function formatMatcher({ name, op, value }: Matcher): string {
  return `${formatLabelName(name)}${op}${quote(value)}`;
}

/** Words that PromQL does not read as a metric name unless they are quoted. */
export function isReservedWord(name: string): boolean {
  return /^(inf|nan|atan2|bool|on|ignoring|group_left|group_right)$/i.test(name);
}

/** A PromQL selector for any names and values: `up{job="api"}`, `{"http.requests", job="api"}`. */
export function formatSelector(matchers: readonly Matcher[]): string {
  const onName = matchers.filter(({ name }) => name === METRIC_NAME);
  const metric =
    onName.length === 1 && onName[0].op === '=' && onName[0].value !== '' ? onName[0] : undefined;
  const others = matchers.filter((matcher) => matcher !== metric).map(formatMatcher);
  if (!metric) return `{${others.join(', ')}}`;
  if (!isLegacyMetricName(metric.value) || isReservedWord(metric.value)) {
    return `{${[quote(metric.value), ...others].join(', ')}}`;
  }
  return others.length === 0 ? metric.value : `${metric.value}{${others.join(', ')}}`;
}
