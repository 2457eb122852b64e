export const PAGES = ['query', 'histograms', 'metrics', 'relabel'] as const;

export type Page = (typeof PAGES)[number];

export interface Route {
  /** `undefined` when the link names no page that exists. */
  readonly page: Page | undefined;
  readonly path: string;
  readonly params: URLSearchParams;
}

/** A list repeats the parameter; `undefined` removes it. */
export type ParamChanges = Readonly<Record<string, string | readonly string[] | undefined>>;

/** Reads a fragment such as `#/query?g0.expr=up`. `graph` is Prometheus's old name for the Query page. */
export function parseLink(fragment: string): Route {
  const [, path = '', query = ''] = /^#?\/?([^?]*?)\/?(?:\?(.*))?$/s.exec(fragment) ?? [];
  const page = path === '' || path === 'graph' ? 'query' : PAGES.find((name) => name === path);
  return { page, path, params: new URLSearchParams(query) };
}

export function formatLink(path: string, params: URLSearchParams): string {
  const query = params.toString();
  return query === '' ? `#/${path}` : `#/${path}?${query}`;
}

export function withChanges(params: URLSearchParams, changes: ParamChanges): URLSearchParams {
  const changed = new URLSearchParams(params);
  for (const [name, value] of Object.entries(changes)) {
    if (typeof value === 'string') {
      changed.set(name, value);
    } else {
      changed.delete(name);
      for (const item of value ?? []) changed.append(name, item);
    }
  }
  return changed;
}
