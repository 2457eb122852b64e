import { medianGap } from '../../model/collections';
import { DEFAULT_LOOKBACK } from '../../model/defaults';
import { labelEntries } from '../../model/labels/labels';
import { equalMatcher, type Matcher } from '../../model/labels/matchers';
import { code, say } from '../../model/text/prose';
import { formatDuration, MINUTE, SECOND } from '../../model/time/duration';
import type { Expr, MatrixSelector, Subquery } from '../../promql/ast';
import { durationMilliseconds } from '../../promql/durations';
import { printExpr, printSelector } from '../../promql/print';
import { nodesOf } from '../../promql/walk';
import type { Proposal, Check, CheckContext } from '../findings/check';
import { replace, replaceByInput, setVariable, variableIn } from '../findings/edits';
import { ancestorsOf, COUNTER_FUNCTIONS, inputOf, isCall, NEED_TWO_SAMPLES, stepsOf } from '../syntax';

/** The rule of thumb: a window of four intervals survives a missed scrape. */
const INTERVALS_IN_WINDOW = 4;

/** The range vector of a node that compares samples, or the node itself when it is a range vector. */
function windowIn(node: Expr): MatrixSelector | Subquery | undefined {
  const window = isCall(node, ...NEED_TWO_SAMPLES) ? inputOf(node) : node;
  return window?.kind === 'matrixSelector' || window?.kind === 'subquery' ? window : undefined;
}

/** A wider window is of use only if the function around it then gives a result. */
function widenWindow(
  { query }: CheckContext,
  window: MatrixSelector | Subquery,
  length: number,
): (Proposal | undefined)[] {
  const scope = ancestorsOf(query.expr, window).find(({ kind }) => kind === 'call');
  const wider = formatDuration(length);
  const variable = variableIn(query, window.range);
  const to = (text: string, from = 'the window') => ({
    title: say`Widen ${from} to ${code(text)}`,
    edits: [replace(window.range, text)],
    scope,
  });
  if (!variable) return [to(wider)];
  const name = `$${variable.name}`;
  if (!variable.builtIn) return [setVariable(variable.name, wider)];
  return [name === '$__rate_interval' ? undefined : to('$__rate_interval', name), to(wider, name)];
}

export const singleScrape: Check = ({ node, querier, query }) => {
  if (!querier.info.singleScrape || !isCall(node, ...NEED_TWO_SAMPLES)) return undefined;
  const rates = nodesOf(query.expr).filter((one) => isCall(one, ...COUNTER_FUNCTIONS));
  const edits = rates.flatMap((rate) => {
    const window = windowIn(rate);
    return window?.kind === 'matrixSelector' ? replaceByInput(query, rate, window) : [];
  });
  return {
    message: say`A single scrape has no ${code(node.name)}`,
    detail: say`${code(node.name)} compares two samples of a series, and this data has only one of each. Counters can still be read as totals since their process started; for change over time, open a second scrape or record the target live.`,
    proposals: [edits.length > 0 ? { title: say`Use the totals instead`, edits } : undefined],
    mistake: true,
  };
};

export const subqueryTooCoarse: Check = (context) => {
  const { node, query, querier } = context;
  const window = windowIn(node);
  if (window?.kind !== 'subquery') return undefined;
  const { start, end, step } = stepsOf(window, querier.time);
  if (start < end) return undefined;
  const range = formatDuration(durationMilliseconds(window.range));
  const stepText = formatDuration(step);
  const steps = say`${code(`[${range}:${stepText}]`)} evaluates its expression at each multiple of ${stepText}`;
  const plain = window.expr.kind === 'vectorSelector' && window.expr.to === window.expr.selectorSpan.to;
  const colon = { from: window.range.to, to: query.text.indexOf(']', (window.step ?? window.range).to) };
  const raw = { title: say`Use the stored samples, ${code(`[${range}]`)}`, edits: [replace(colon, '')] };
  return {
    message: say`The subquery ${code(`[${range}:${stepText}]`)} gives ${start === end ? 'only one sample' : 'no sample'}`,
    detail: isCall(node, ...NEED_TWO_SAMPLES)
      ? say`${steps}, and the start of a window is not part of it, so only one step falls inside. ${code(node.name)} needs two.`
      : say`${steps}, and none falls in the last ${range}.`,
    proposals: [plain ? raw : undefined, ...widenWindow(context, window, 2 * step)],
    mistake: true,
  };
};

/** The usual time between samples, in the one series that has the most of them in a longer window. */
async function sampleInterval(
  { querier }: CheckContext,
  window: MatrixSelector,
): Promise<number | undefined> {
  const { start, end } = querier.windowOf(window);
  const longer = (matchers: readonly Matcher[]) =>
    `${printSelector(matchers)}[${formatDuration(Math.max(end - start, DEFAULT_LOOKBACK) * INTERVALS_IN_WINDOW)}]`;
  const then = querier.at(end);
  const [fullest] = (await then.vector(`topk(1, count_over_time(${longer(window.matchers)}))`)).samples;
  if (!fullest || fullest.value < 2) return undefined;
  const own = labelEntries(fullest.labels).map(([name, value]) => equalMatcher(name, value));
  const one = longer([...window.matchers, ...own]);
  if ((await then.count(`last_over_time(${one})`)) > 1) return undefined;
  const gap = medianGap((await then.matrix(one)).at(0)?.times ?? []);
  return gap && (Math.round(gap / SECOND) * SECOND || gap);
}

export const windowTooShort: Check = async (context) => {
  const { node, querier } = context;
  const window = windowIn(node);
  if (!window || querier.info.singleScrape) return undefined;
  const length = durationMilliseconds(window.range);
  const text = printExpr(window);
  if (node === window) {
    const instant =
      window.kind === 'matrixSelector' &&
      printExpr({ ...window, kind: 'vectorSelector', extension: undefined });
    if (!instant || length >= querier.lookback || (await querier.count(instant)) === 0) return undefined;
  } else if ((await querier.count(`count_over_time(${text}) > 1`)) > 0) return undefined;

  const interval = window.kind === 'matrixSelector' ? await sampleInterval(context, window) : undefined;
  const needs = node.kind === 'call' ? say` ${code(node.name)} needs two samples of a series.` : [];
  const message = say`${code(text)} holds ${node === window ? 'no sample' : 'only one sample of each series'}`;
  if (interval === undefined || length > 2 * interval) {
    return {
      message,
      detail: say`The series have just started, or have a gap here.${needs}`,
      proposals: widenWindow(context, window, Math.max(length * INTERVALS_IN_WINDOW, MINUTE)).slice(-1),
    };
  }
  return {
    message,
    detail: say`Samples are about ${formatDuration(interval)} apart, and the window is ${formatDuration(length)} long.${needs} Four times the interval also survives a missed scrape.`,
    proposals: widenWindow(context, window, interval * INTERVALS_IN_WINDOW),
    mistake: true,
  };
};
