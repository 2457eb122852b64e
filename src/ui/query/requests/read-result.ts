import { isHistogramResult } from '../../../distribution/detect';
import {
  exemplarsRequest,
  instantRequest,
  rangeRequest,
  type Answer,
  type Ask,
} from '../../../explain/tree/requests';
import { mostListed, type Survey } from '../../../explain/tree/survey';
import { graphedQuery, type TreeNode } from '../../../explain/tree/tree';
import type { SeriesExemplars } from '../../../model/metadata';
import type { InstantResult, RangeResult, Reply } from '../../../model/results';
import type { StepGrid } from '../../../model/time';
import type { PreparedQuery } from '../../../promql/variables';
import type { SourceInfo } from '../../../sources/source';
import type { Panel, Tab } from '../link/panel-link';
import { seriesCount } from '../result/series';

interface Selected {
  readonly prepared: PreparedQuery;
  /** Absent when the query does not parse. */
  readonly node: TreeNode | undefined;
  readonly panel: Panel;
  readonly grid: StepGrid;
  readonly info: SourceInfo;
  /** The user wants every series, however many. */
  readonly whole: boolean;
}

/** The selected node's result, as far as it is known. */
export interface ResultState {
  readonly tab: Tab;
  readonly tabs: readonly Tab[];
  /** What is sent. */
  readonly query: string;
  /** Where that starts in the prepared text; absent when it is not a piece of it. */
  readonly offset: number | undefined;
  /** The most series asked for. */
  readonly most: number | undefined;
  /** Why nothing is sent: it does not parse or type-check, or it has this many series. */
  readonly withheld?: 'invalid' | number;
  readonly answer?: Answer<Reply<InstantResult | RangeResult>>;
  readonly exemplars?: Answer<readonly SeriesExemplars[]>;
}

/** Heatmap comes first for a histogram, and gives way to the graph for anything else. */
function chooseTabs({ panel, node }: Selected, sample: InstantResult | undefined) {
  const histogram = sample && seriesCount(sample) > 0 ? isHistogramResult(sample) : undefined;
  const tabs: Tab[] = ['table'];
  if (histogram ?? panel.tab === 'heatmap') tabs.unshift('heatmap');
  if (node?.type !== 'string') tabs.push('graph');
  if (node?.valid) tabs.push('explain');
  const wanted = panel.tab === 'heatmap' && !tabs.includes('heatmap') ? 'graph' : panel.tab;
  return { tabs, tab: wanted && tabs.includes(wanted) ? wanted : tabs[0] };
}

/** The user's own text where possible, so that a warning's position points into it. */
function textToSend({ prepared: { text }, node }: Selected, overTime: boolean) {
  if (overTime && node?.type === 'matrix') return { query: graphedQuery(node), offset: undefined };
  if (!node?.parent) return { query: text, offset: 0 };
  return { query: text.slice(node.expr.from, node.expr.to), offset: node.expr.from };
}

export function readResult(selected: Selected, survey: Survey, ask: Ask): ResultState {
  const { node, panel, grid, info, whole } = selected;
  const most = whole ? undefined : mostListed(info.remote);
  // A server may know a dialect, or a function, that we do not.
  const sendable = node?.valid || info.remote;
  const sample = node?.valid
    ? survey.measure(node)?.result
    : sendable
      ? ask(instantRequest(textToSend(selected, false).query, grid.end, most))?.value?.result
      : undefined;
  const { tab, tabs } = chooseTabs(selected, sample);
  const overTime = tab === 'graph' || (tab === 'heatmap' && !info.singleScrape);
  const state = { tab, tabs, most, ...textToSend(selected, overTime) };
  if (!sendable) return { ...state, withheld: 'invalid' };
  if (tab === 'explain') return state;

  const clearance = node?.valid ? survey.clearance(node) : true;
  if (clearance === undefined) return state;
  if (clearance !== true && clearance.count !== undefined) return { ...state, withheld: clearance.count };
  if (!overTime) return { ...state, answer: ask(instantRequest(state.query, grid.end, most)) };
  return {
    ...state,
    answer: ask(rangeRequest(state.query, grid, most)),
    exemplars: tab === 'graph' && panel.exemplars ? ask(exemplarsRequest(state.query, grid)) : undefined,
  };
}
