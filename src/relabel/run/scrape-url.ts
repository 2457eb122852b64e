import { code, say, type Prose } from '../../model/text/prose';
import { compareStrings } from '../../model/text/strings';
import { parseDuration } from '../../model/time/duration';
import type { JobSettings } from '../config/config';
import {
  ADDRESS,
  HISTOGRAM_SETTINGS,
  INTERVAL,
  METRICS_PATH,
  PARAM_PREFIX,
  SCHEME,
  TIMEOUT,
} from '../special-labels';
import { quotedCode } from '../wording';
import type { LabelSet } from './label-set';

const BOOLEAN = /^(|[01tTfF]|true|True|TRUE|false|False|FALSE)$/;

/** Why Prometheus would not scrape a relabeled target, if it would not. */
export function targetError(labels: LabelSet): Prose | undefined {
  const address = labels.get(ADDRESS);
  if (address === '') return say`It has no ${code(ADDRESS)} label.`;
  if (address.includes('/'))
    return say`${code(ADDRESS)} is ${quotedCode(address)}, but must be a host and port, with no slash.`;
  const [interval, timeout] = [INTERVAL, TIMEOUT].map((name) => parseDuration(labels.get(name)));
  if (!interval || !timeout) {
    const name = interval ? TIMEOUT : INTERVAL;
    return say`${code(name)} is ${quotedCode(labels.get(name))}, but must be a duration above zero.`;
  }
  if (timeout > interval) {
    return say`Its timeout, ${code(labels.get(TIMEOUT))}, is longer than its interval, ${code(labels.get(INTERVAL))}.`;
  }
  const setting = HISTOGRAM_SETTINGS.find((name) => !BOOLEAN.test(labels.get(name)));
  return setting
    ? say`${code(setting)} is ${quotedCode(labels.get(setting))}, but must be true or false.`
    : undefined;
}

const encoder = new TextEncoder();

/** Go leaves different punctuation alone in each part of a URL. */
function percentEncode(text: string, allowed: string): string {
  const encodeByte = (byte: number) => `%${byte.toString(16).toUpperCase().padStart(2, '0')}`;
  return text.replace(/[^\w.~-]/gu, (character) =>
    allowed.includes(character) ? character : Array.from(encoder.encode(character), encodeByte).join(''),
  );
}

function queryOf(labels: LabelSet, configured: JobSettings['params']): string {
  const params = new Map(configured);
  labels.names.forEach((label, i) => {
    if (!label.startsWith(PARAM_PREFIX)) return;
    const name = label.slice(PARAM_PREFIX.length);
    params.set(name, [labels.values[i], ...(params.get(name)?.slice(1) ?? [])]);
  });
  const encode = (text: string) => percentEncode(text, ' ').replaceAll(' ', '+');
  return [...params]
    .sort(([a], [b]) => compareStrings(a, b))
    .flatMap(([name, values]) => values.map((value) => `${encode(name)}=${encode(value)}`))
    .join('&');
}

export function scrapeUrl(labels: LabelSet, { params }: JobSettings): string {
  const scheme = labels.get(SCHEME);
  const host = percentEncode(labels.get(ADDRESS), `!$&'()*+,;=:[]<>"`);
  const path = percentEncode(labels.get(METRICS_PATH), '$&+,/:;=@').replace(/^[^/]/, '/$&');
  const query = queryOf(labels, params);
  return `${scheme && `${scheme}:`}//${host}${path}${query && `?${query}`}`;
}
