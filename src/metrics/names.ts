import { compileMatcher, type Matcher } from '../model/labels/matchers';
import { tryCompile } from '../model/labels/regex';
import { SearchIndex } from '../model/text/search';
import { HOUR, MINUTE } from '../model/time/duration';
import type { TimeRange } from '../model/time/time';
import { printSelector } from '../promql/print';
import type { Request } from '../sources/client/client';
import type { SourceInfo } from '../sources/source';
import { MAX_LISTED, MAX_SUGGESTIONS } from './limits';

export interface Scope {
  /** Any of them may match. None means every series. */
  readonly selectors: readonly (readonly Matcher[])[];
  readonly range: TimeRange;
}

interface Names {
  readonly index: SearchIndex;
  readonly truncated: boolean;
}

/** Where to look for names: all of local data, and the last hour of a server. */
export function recentRange({ span }: SourceInfo, time: number): TimeRange {
  return span ?? { start: time - HOUR, end: time };
}

/** The best matches of what is typed. */
export function suggestNames(index: SearchIndex, typed: string): string[] {
  return Array.from(index.search(typed).subarray(0, MAX_SUGGESTIONS), (i) => index.names[i]);
}

/** A server refuses a selector with a faulty regex, or with only matchers that take the empty value. */
function narrows(matchers: readonly Matcher[]): boolean {
  const isValid = matchers.every(({ op, value }) => !op.endsWith('~') || tryCompile(value));
  return isValid && matchers.some((matcher) => !compileMatcher(matcher)(''));
}

/** The values of a label, or with no label the names of the labels, ready to search. */
export function namesRequest(label: string | undefined, scope: Scope): Request<Names> {
  const selectors = scope.selectors.every(narrows) ? [...new Set(scope.selectors.map(printSelector))] : [];
  // In whole minutes, so that a list is not fetched again each time that the clock moves.
  const range = {
    start: Math.floor(scope.range.start / MINUTE) * MINUTE,
    end: Math.ceil(scope.range.end / MINUTE) * MINUTE,
  };
  const filter = { selectors, range, limit: MAX_LISTED };
  return {
    subject: ['names', label, selectors],
    moment: range,
    lifetime: 'long',
    async send(client) {
      const listing = await (label === undefined
        ? client.labelNames(filter)
        : client.labelValues(label, filter));
      return { index: new SearchIndex(listing.result), truncated: listing.truncated };
    },
  };
}
