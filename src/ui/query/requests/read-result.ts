import { isHistogramResult } from '../../../distribution/detect';
import type { TreeMeasurer } from '../../../explain/tree/measure';
import { exemplarsRequest, instantRequest, rangeRequest, sizeRequest } from '../../../explain/tree/requests';
import {
  graphedSubexpressionOf,
  subexpressionOf,
  type Subexpression,
} from '../../../explain/tree/subexpression';
import type { TreeNode } from '../../../explain/tree/tree';
import type { SeriesExemplars } from '../../../model/metadata';
import { countSeries, type InstantResult, type RangeResult, type Reply } from '../../../model/results';
import type { StepGrid } from '../../../model/time/time';
import { printExpr } from '../../../promql/print';
import type { PreparedQuery } from '../../../promql/variables';
import type { Size } from '../../../sources/client/client';
import { MAX_FETCHED_SAMPLES, maxFetchedSeries } from '../../../sources/client/limits';
import type { Ask, ShownAnswer } from '../../../sources/client/watcher';
import type { SourceInfo } from '../../../sources/source';
import type { Panel, Tab } from '../link/panel-link';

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
  /** Absent when the query does not parse. */
  readonly subexpression: Subexpression | undefined;
  /** Whether the tab shows the steps of `grid`, or else `time`. Inside a subquery they are not the panel's. */
  readonly overTime: boolean;
  readonly time: number;
  readonly grid: StepGrid;
  /** What is sent. */
  readonly query: string;
  /** Where that starts in the prepared text; absent when it is not a piece of it. */
  readonly offset: number | undefined;
  /** The most series asked for. */
  readonly maxSeries: number | undefined;
  /** Why nothing is sent: it does not parse or type-check, or it is this large. */
  readonly withheld?: 'invalid' | Pick<Size, 'count' | 'of'>;
  readonly answer?: ShownAnswer<Reply<InstantResult | RangeResult>>;
  readonly exemplars?: ShownAnswer<readonly SeriesExemplars[]>;
}

/** Heatmap comes first for a histogram, and gives way to the graph for anything else. */
function chooseTabs({ panel, node }: Selected, sample: InstantResult | undefined) {
  const histogram = sample && countSeries(sample) > 0 ? isHistogramResult(sample) : undefined;
  const tabs: Tab[] = ['table'];
  if (histogram ?? panel.tab === 'heatmap') tabs.unshift('heatmap');
  if (node?.type !== 'string') tabs.push('graph');
  if (node?.valid) tabs.push('explain');
  const wanted = panel.tab === 'heatmap' && !tabs.includes('heatmap') ? 'graph' : panel.tab;
  return { tabs, tab: wanted && tabs.includes(wanted) ? wanted : tabs[0] };
}

/** The user's own text where it can be sent as it is, so that a warning's position points into it. */
function textToSend({ prepared: { text }, node }: Selected, subexpression: Subexpression | undefined) {
  if (subexpression && subexpression.expr !== node?.expr)
    return { query: subexpression.query, offset: undefined };
  if (!node?.parent) return { query: text, offset: 0 };
  return { query: text.slice(node.expr.from, node.expr.to), offset: node.expr.from };
}

/** Few series can still be a huge download, over a long window. */
function samplesRequest({ expr, time }: Subexpression) {
  const window = printExpr(expr.kind === 'matrixSelector' ? { ...expr, extension: undefined } : expr);
  return sizeRequest(window, time, { samples: MAX_FETCHED_SAMPLES });
}

export function readResult(selected: Selected, measurer: TreeMeasurer, askNow: Ask): ResultState {
  const { node, panel, info, whole } = selected;
  const maxSeries = whole ? undefined : maxFetchedSeries(info.remote);
  const instant = node && subexpressionOf(node, selected.grid.end);
  const time = instant?.time ?? selected.grid.end;
  // A server may know a dialect, or a function, that we do not.
  const sendable = node?.valid || info.remote;
  const sample = node?.valid
    ? measurer.measure(node)?.result
    : sendable
      ? askNow(instantRequest(textToSend(selected, instant).query, time, maxSeries))?.value?.result
      : undefined;
  const { tab, tabs } = chooseTabs(selected, sample);
  const overTime = tab === 'graph' || (tab === 'heatmap' && !info.singleScrape);
  const graphed = node && overTime ? graphedSubexpressionOf(node, selected.grid) : undefined;
  const subexpression = graphed ?? instant;
  const grid = graphed?.grid ?? selected.grid;
  const ask: Ask = (request) => askNow(request, { asker: subexpression?.within });
  const state = {
    tab,
    tabs,
    maxSeries,
    subexpression,
    overTime,
    time,
    grid,
    ...textToSend(selected, subexpression),
  };
  if (!sendable) return { ...state, withheld: 'invalid' };
  if (tab === 'explain') return state;

  const series = node?.valid ? measurer.checkSize(node) : { fits: true };
  if (series === undefined) return state;
  if (!series.fits && series.count !== undefined)
    return { ...state, withheld: { count: series.count, of: 'series' } };
  if (overTime) {
    return {
      ...state,
      answer: ask(rangeRequest(state.query, grid, maxSeries)),
      exemplars: panel.exemplars ? ask(exemplarsRequest(state.query, grid)) : undefined,
    };
  }
  if (subexpression && info.remote && !whole && node?.valid && node.type === 'matrix') {
    const samples = ask(samplesRequest(subexpression));
    if (!samples) return state;
    if (samples.value?.fits === false) return { ...state, withheld: samples.value };
  }
  return { ...state, answer: ask(instantRequest(state.query, time, maxSeries)) };
}
