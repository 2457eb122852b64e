import { isRecord } from '../collections';
import { labelsFrom, type Labels } from '../labels/labels';
import { parseFloatText } from '../text/numbers';
import { SECOND } from '../time/duration';

/** JSON that is not what Prometheus's API sends. */
export class MalformedReply extends Error {}

const MAX_EXCERPT_LENGTH = 60;

export function malformed(expected: string, found: unknown): MalformedReply {
  const text = JSON.stringify(found) ?? 'nothing';
  const excerpt = text.length > MAX_EXCERPT_LENGTH ? `${text.slice(0, MAX_EXCERPT_LENGTH)}…` : text;
  return new MalformedReply(`expected ${expected}, found ${excerpt}`);
}

export function readRecord(json: unknown, what: string): Record<string, unknown> {
  if (isRecord(json)) return json;
  throw malformed(what, json);
}

/** Go writes an empty list as `null`, or leaves it out. */
export function readList(json: unknown, what: string): readonly unknown[] {
  if (Array.isArray(json)) return json;
  if (json === null || json === undefined) return [];
  throw malformed(`a list of ${what}`, json);
}

export function readString(json: unknown, what: string): string {
  if (typeof json === 'string') return json;
  throw malformed(what, json);
}

/** The API quotes its numbers, since JSON has no NaN or infinity. */
export function readNumber(json: unknown): number {
  const value = typeof json === 'string' ? parseFloatText(json) : json;
  if (typeof value === 'number') return value;
  throw malformed('a number', json);
}

export function readTime(json: unknown): number {
  const time = typeof json === 'number' ? Math.round(json * SECOND) : NaN;
  if (Number.isFinite(time)) return time;
  throw malformed('a time in Unix seconds', json);
}

export function readLabels(json: unknown): Labels {
  const entries = Object.entries(readRecord(json ?? {}, 'an object of labels'));
  return labelsFrom(entries.map(([name, value]) => [name, readString(value, 'a label value in quotes')]));
}
