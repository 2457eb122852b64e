import { formatFloat, parseFloatText } from '../../../model/text/numbers';
import { formatDuration } from '../../../model/time/duration';
import { parseStep } from '../../../model/time/time';
import { joinValues } from '../../../promql/grafana/references';
import type { TimeChoice } from '../../shared/time/time-choice';
import { readTimeChoice, timeChoiceParams } from '../../shared/time/time-params';
import { MIN_REFRESH } from '../limits';

/** A whole link, perhaps in the brackets or quotes that chat, mail or JSON put around it. */
const LINK = /^[<"]?(?:https?:\/\/|\/|#\/)[^\s?]*\?(\S*?)(?:>|",?)?$/i;

/** The panels of a Prometheus, Alertmanager or Promscope link; none if the text is anything else. */
export function panelsInLink(text: string): string[] {
  const query = LINK.exec(text.trim())?.[1] ?? '';
  const params = new URLSearchParams(query.replace(/#.*/, '').replace(/&amp;|\\u0026/g, '&'));
  return params.has('g0.expr') ? splitPanels(params) : [];
}

export const TABS = ['table', 'graph', 'heatmap', 'explain'] as const;

export type Tab = (typeof TABS)[number];

/** Everything that a link holds about one panel. What is absent follows the source or the result. */
export interface Panel {
  readonly expr: string;
  readonly variables: ReadonlyMap<string, string>;
  readonly time: TimeChoice;
  readonly refresh?: number;
  readonly node: string;
  readonly collapsed: readonly string[];
  readonly treeHidden: boolean;
  readonly tab?: Tab;
  readonly filter: string;
  /** A table column's key, after a minus when it descends. */
  readonly sort: string;
  readonly exact: boolean;
  readonly stacked: boolean;
  /** The series picked in the legend, as `formatSeries` writes them. None means all. */
  readonly picked: readonly string[];
  readonly showAll: boolean;
  readonly exemplars: boolean;
  readonly floor?: number;
  /** The Heatmap tab's parameters without their prefix, as a query string. Only that tab reads them. */
  readonly heatmap: string;
}

const VARIABLE_PREFIX = 'var-';
const HEATMAP_PREFIX = 'heatmap.';
const PANEL_PARAM = /^g(\d+)\.(.+)$/s;

function readTab(params: URLSearchParams): Tab | undefined {
  const named = params.get('tab');
  // Before Prometheus 3 the tabs had numbers. Its heatmap is still a mode of the graph.
  const tab = named === '0' ? 'graph' : named === '1' ? 'table' : TABS.find((name) => name === named);
  return tab === 'graph' && params.get('display_mode') === 'heatmap' ? 'heatmap' : tab;
}

/** Reads parameters that have lost their `g0.`. A value that makes no sense is left unset. */
export function readPanel(settings: string): Panel {
  const params = new URLSearchParams(settings);
  const under = (prefix: string) =>
    [...params].flatMap(([name, value]): [string, string][] =>
      name.startsWith(prefix) ? [[name.slice(prefix.length), value]] : [],
    );
  const refresh = parseStep(params.get('refresh') ?? '');
  const floor = parseFloatText(params.get('y_axis_min') ?? '');
  const expr = params.get('expr') ?? '';
  const valueOf = (name: string) => joinValues(params.getAll(VARIABLE_PREFIX + name), name, expr);
  return {
    expr,
    variables: new Map(under(VARIABLE_PREFIX).map(([name]) => [name, valueOf(name)])),
    time: readTimeChoice(params),
    refresh: refresh && refresh > 0 ? Math.max(refresh, MIN_REFRESH) : undefined,
    node: params.get('node') ?? '',
    collapsed: params.getAll('collapsed'),
    // Not Prometheus's `show_tree`: nearly all of its links say 0, and the tree is why one opens them here.
    treeHidden: params.get('hide_tree') === '1',
    tab: readTab(params),
    filter: params.get('filter') ?? '',
    sort: params.get('sort') ?? '',
    exact: params.get('exact') === '1',
    stacked: params.get('stacked') === '1' || params.get('display_mode') === 'stacked',
    picked: params.getAll('series'),
    showAll: params.get('show_all') === '1',
    exemplars: params.get('show_exemplars') === '1',
    floor: Number.isFinite(floor) ? floor : undefined,
    heatmap: new URLSearchParams(under(HEATMAP_PREFIX)).toString(),
  };
}

export function writePanel(panel: Panel): string {
  const settings = {
    tab: panel.tab,
    ...timeChoiceParams(panel.time),
    refresh: panel.refresh && formatDuration(panel.refresh),
    node: panel.node,
    hide_tree: panel.treeHidden && '1',
    filter: panel.filter,
    sort: panel.sort,
    exact: panel.exact && '1',
    display_mode: panel.stacked && 'stacked',
    show_all: panel.showAll && '1',
    show_exemplars: panel.exemplars && '1',
    y_axis_min: panel.floor !== undefined && formatFloat(panel.floor),
  };
  const params = new URLSearchParams({ expr: panel.expr });
  for (const [name, value] of Object.entries(settings)) {
    if (value && typeof value === 'string') params.set(name, value);
  }
  for (const id of panel.collapsed) params.append('collapsed', id);
  for (const series of panel.picked) params.append('series', series);
  for (const [name, value] of panel.variables) params.set(VARIABLE_PREFIX + name, value);
  for (const [name, value] of new URLSearchParams(panel.heatmap)) params.set(HEATMAP_PREFIX + name, value);
  return params.toString();
}

/** Each panel's settings for `readPanel`, in order. Being text, they compare cheaply. */
export function splitPanels(params: URLSearchParams): string[] {
  const byNumber = new Map<number, URLSearchParams>();
  for (const [key, value] of params) {
    const [, number, name] = PANEL_PARAM.exec(key) ?? [];
    if (name === undefined) continue;
    const settings = byNumber.get(Number(number)) ?? new URLSearchParams();
    settings.append(name, value);
    byNumber.set(Number(number), settings);
  }
  return [...byNumber].sort(([a], [b]) => a - b).map(([, settings]) => settings.toString());
}

/** A link's parameters with other panels in the place of its own. */
export function joinPanels(params: URLSearchParams, panels: readonly string[]): URLSearchParams {
  const own = panels.flatMap((settings, i) =>
    Array.from(new URLSearchParams(settings), ([name, value]) => [`g${i}.${name}`, value]),
  );
  return new URLSearchParams([...own, ...[...params].filter(([key]) => !PANEL_PARAM.test(key))]);
}
