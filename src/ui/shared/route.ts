import { create } from 'zustand';
import { formatLink, parseLink, withChanges, type Page, type ParamChanges, type Route } from './link';

/** Names the server that a link is about. It belongs to no page and follows the user between them. */
export const SERVER_PARAM = 'server';

/** A Prometheus link carries its state before the fragment, where the host sees it; move it behind. */
function adoptPrometheusLink(): void {
  if (location.hash !== '' || !new URLSearchParams(location.search).has('g0.expr')) return;
  history.replaceState(null, '', `${location.pathname}#/query${location.search}`);
}

adoptPrometheusLink();

export const useRoute = create<Route>(() => parseLink(location.hash));

addEventListener('hashchange', () => useRoute.setState(parseLink(location.hash)));

export interface NavigateOptions {
  /** Rewrites the current history entry, as typing should, instead of making one that Back undoes. */
  readonly replace?: boolean;
}

export function navigate(link: string, { replace = false }: NavigateOptions = {}): void {
  if (link === location.hash) return;
  try {
    if (replace) history.replaceState(history.state, '', link);
    else history.pushState(null, '', link);
  } catch {
    // Safari throws past 100 changes in 10 seconds; the page goes on and the next change catches the link up.
  }
  useRoute.setState(parseLink(link));
}

/** Changes some parameters of the page that is open. */
export function updateParams(changes: ParamChanges, options?: NavigateOptions): void {
  const { page, path, params } = useRoute.getState();
  navigate(formatLink(page ?? path, withChanges(params, changes)), options);
}

/** An `href` for a page, on the same server as now. */
export function linkTo(page: Page, params: ParamChanges | URLSearchParams = {}): string {
  const own = params instanceof URLSearchParams ? params : withChanges(new URLSearchParams(), params);
  const server = useRoute.getState().params.get(SERVER_PARAM) ?? undefined;
  return formatLink(page, withChanges(own, { [SERVER_PARAM]: server }));
}

export function useParams(): URLSearchParams {
  return useRoute((route) => route.params);
}
