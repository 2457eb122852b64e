// Both sides are compared as the API's JSON, so that labels, bounds and annotations are checked as a user gets them.
import { encodeQueryReply } from '../../src/model/api/encode';
import { parseFloatText } from '../../src/model/text/numbers';
import { SECOND } from '../../src/model/time/duration';
import { SourceError } from '../../src/sources/source-error';

/** Tighter than the test scripts' 1e-6. The floor is for what is left when equal numbers cancel. */
const RELATIVE = 1e-9;
const ABSOLUTE = 1e-11;

export async function askPrometheus(url: string, { query, time, grid }) {
  const times = Object.entries(grid ?? { time }).map(([name, value]) => [name, String(value / SECOND)]);
  const body = new URLSearchParams([['query', query], ...times]);
  return (await fetch(`${url}/api/v1/${grid ? 'query_range' : 'query'}`, { method: 'POST', body })).json();
}

export async function askSource(source, { query, time, grid }) {
  try {
    const reply = await (grid ? source.range(query, grid) : source.instant(query, time));
    return JSON.parse([...encodeQueryReply(reply, query)].join(''));
  } catch (error) {
    if (!(error instanceof SourceError)) throw error;
    return {
      status: 'error',
      errorType: error.kind === 'execution' ? error.kind : 'bad_data',
      error: error.message,
    };
  }
}

function close(ours, theirs) {
  const [a, b] = [ours, theirs].map((value) => parseFloatText(String(value)));
  if (a === undefined || b === undefined) return false;
  return Object.is(a, b) || Math.abs(a - b) <= ABSOLUTE + RELATIVE * Math.min(Math.abs(a), Math.abs(b));
}

function firstDifference(ours, theirs, path: string) {
  if (typeof ours !== 'object' || typeof theirs !== 'object') {
    // Times are JSON numbers and labels are text; both must be exact.
    const same =
      ours === theirs || (typeof ours === 'string' && !path.includes('.metric') && close(ours, theirs));
    return same ? undefined : `${path}: ours ${JSON.stringify(ours)}, theirs ${JSON.stringify(theirs)}`;
  }
  for (const key of new Set([...Object.keys(ours), ...Object.keys(theirs)])) {
    const difference = firstDifference(ours[key], theirs[key], `${path}.${key}`);
    if (difference) return difference;
  }
  return undefined;
}

function comparable({ resultType, result }, ordered: boolean) {
  if (resultType === 'scalar') return { resultType, result };
  const byLabels = result.map((series) => [JSON.stringify(Object.entries(series.metric).sort()), series]);
  return {
    resultType,
    count: result.length,
    result: ordered || resultType === 'matrix' ? result : Object.fromEntries(byLabels),
  };
}

/** How two replies' results differ, if they do. Which of several faults a query reports first is left open. */
export function resultDifference(ours, theirs, ordered = false) {
  if (ours.status === 'success' && theirs.status === 'success') {
    return firstDifference(comparable(ours.data, ordered), comparable(theirs.data, ordered), 'data');
  }
  return ours.errorType === theirs.errorType
    ? undefined
    : `ours: ${ours.error ?? 'a result'}; theirs: ${theirs.error ?? 'a result'}`;
}

/** Without positions: where one text comes from two places, either may be given. */
export function annotationsOf({ warnings = [], infos = [] }) {
  return [...warnings, ...infos].map((text) => text.replace(/ \(\d+:\d+\)$/, ''));
}
