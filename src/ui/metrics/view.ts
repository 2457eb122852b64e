import { METRIC_NAME } from '../../model/labels/labels';
import type { Matcher } from '../../model/labels/matchers';
import { QueryError } from '../../model/query-error';
import { parseSelector } from '../../promql/parse';
import { printMatcher } from '../../promql/print';
import type { ParamChanges } from '../shared/link';

/** What the metric browser shows. An empty text means that nothing is chosen. */
export interface MetricsView {
  readonly search: string;
  readonly type: string;
  readonly bySeries: boolean;
  readonly grouped: boolean;
  /** Only names that begin with it are listed and drawn. */
  readonly prefix: string;
  readonly metric: string;
  /** Whose values are listed: within the metric, or else across all metrics. */
  readonly label: string;
  readonly matchers: readonly Matcher[];
}

export type ChangeView = (changes: Partial<MetricsView>) => void;

export const NOTHING_OPEN = { metric: '', label: '', matchers: [] } as const;

/** Reads `code=~"5..", job="api"`. Throws a `QueryError`. */
export function parseMatchers(text: string): Matcher[] {
  const matchers = parseSelector(/^\s*\{/.test(text) ? text : `{${text}}`);
  if (matchers.some(({ name }) => name === METRIC_NAME)) {
    throw new QueryError(
      'invalid',
      'the metric’s name is already chosen; write a matcher such as code=~"5.."',
    );
  }
  return matchers;
}

/** `warning` says why the link's matchers were left out. */
export function readView(params: URLSearchParams): { view: MetricsView; warning?: string } {
  const text = (name: string) => params.get(name) ?? '';
  const view = {
    search: text('search'),
    type: text('type'),
    bySeries: text('sort') === 'series',
    grouped: text('group') === 'prefix',
    prefix: text('prefix'),
    metric: text('metric'),
    label: text('label'),
  };
  try {
    return { view: { ...view, matchers: parseMatchers(text('match')) } };
  } catch (error) {
    if (!(error instanceof QueryError)) throw error;
    return { view: { ...view, matchers: [] }, warning: `The link’s matchers are left out: ${error.message}` };
  }
}

export function viewParams({
  search,
  type,
  bySeries,
  grouped,
  prefix,
  metric,
  label,
  matchers,
}: MetricsView): ParamChanges {
  const params = {
    search,
    type,
    sort: bySeries ? 'series' : '',
    group: grouped ? 'prefix' : '',
    prefix,
    metric,
    label,
    match: matchers.map(printMatcher).join(','),
  };
  return Object.fromEntries(Object.entries(params).map(([name, value]) => [name, value || undefined]));
}

export function withMatcher(matchers: readonly Matcher[], ...added: Matcher[]): Matcher[] {
  return [...new Map([...matchers, ...added].map((matcher) => [printMatcher(matcher), matcher])).values()];
}
