import {
  formatLabels,
  getLabel,
  labelEntries,
  labelsFrom,
  METRIC_NAME,
  metricName,
  type Labels,
} from '../../model/labels/labels';
import { compileMatchers, nameMatcher, type Matcher } from '../../model/labels/matchers';
import { matchKey, type LabelChoice } from '../../model/labels/matching';
import { escapeRegex } from '../../model/labels/regex';
import { pacedMap } from '../../model/pacer';
import { QueryError } from '../../model/query-error';
import type { StepGrid } from '../../model/time/time';
import type { Call, Expr } from '../../promql/ast';
import { childrenOf, isSelector, withoutParens } from '../../promql/walk';
import { vectorOf, type Context } from '../context';
import { locateLatest, selectSeries } from '../selectors/select';
import { lastTime, shifted, type Timeline } from '../timeline';
import { Table, toTable } from '../vectors/table';
import { anyPresent, visitRows, type SeriesLabels } from '../vectors/vector';
import type { FunctionDefinition } from './definition';

const IDENTITY: LabelChoice = { keyword: 'on', labels: ['instance', 'job'] };

/** At each step, the newest series of one info metric for one target, and its sample's time. */
interface Newest {
  readonly series: (SeriesLabels | undefined)[];
  readonly times: Float64Array;
}

/** By target, then by metric name. */
type InfoIndex = Map<string, Map<string, Newest>>;

function infoNames(matchers: readonly Matcher[]): Matcher[] {
  const onName = matchers.filter(({ name }) => name === METRIC_NAME);
  if (onName.length === 0) return [nameMatcher('target_info')];
  const positive = onName.some(({ op }) => op === '=' || op === '=~');
  return positive ? onName : [{ name: METRIC_NAME, op: '=~', value: '.+_info' }, ...onName];
}

function targetMatchers(series: readonly SeriesLabels[]): Matcher[] {
  return IDENTITY.labels.flatMap((name): Matcher[] => {
    const values = new Set(series.map(({ labels }) => getLabel(labels, name)));
    values.delete('');
    return values.size === 0 ? [] : [{ name, op: '=~', value: [...values].map(escapeRegex).join('|') }];
  });
}

/** Info series are read when the argument's first selector is: through its `@` and `offset`, and its subqueries'. */
function readingTimes(expr: Expr, timeline: Timeline, grid: StepGrid): Timeline | undefined {
  if (isSelector(expr)) return shifted(expr, timeline, grid);
  const inside = expr.kind === 'subquery' ? shifted(expr, timeline, grid) : timeline;
  for (const child of childrenOf(expr)) {
    const times = readingTimes(child, inside, grid);
    if (times) return times;
  }
  return undefined;
}

async function indexInfo(matchers: Matcher[], base: Table, call: Call, context: Context): Promise<InfoIndex> {
  const { options, budget, pacer } = context;
  const timeline = readingTimes(call.args[0], context.timeline, context.grid) ?? context.timeline;
  const reach = { after: timeline.start - options.lookback, until: lastTime(timeline) };
  const index: InfoIndex = new Map();
  const found = budget.integers(timeline.count);
  const needed = (step: number) => base.series.some((_, i) => base.present[i * base.steps + step] !== 0);
  const selected = await selectSeries(matchers, reach, call, context);
  for (const [position, series] of selected.series.entries()) {
    let samples;
    while ((samples = selected.read(position)) instanceof Promise) await samples;
    const { times, histograms } = samples;
    locateLatest(samples, timeline, options.lookback, found);
    const [target, name] = [matchKey(series.labels, IDENTITY), metricName(series.labels)];
    const byName = index.get(target) ?? new Map<string, Newest>();
    const newest = byName.get(name) ?? { series: [], times: budget.floats(timeline.count) };
    index.set(target, byName.set(name, newest));
    found.forEach((at, step) => {
      if (at < 0) return;
      const [time, rival] = [times[at], newest.series[step]];
      const fail = (message: string) => new QueryError('execution', message, call);
      if (histograms?.[at]) {
        throw fail(`this should be an info metric, with float samples: ${formatLabels(series.labels)}`);
      }
      if (rival && newest.times[step] === time && needed(step)) {
        const [existing, added] = [rival, series].map(({ labels }) => `${formatLabels(labels)} @ ${time}`);
        throw fail(`found duplicate series for info metric: existing ${existing}, new ${added}`);
      }
      if (rival && newest.times[step] > time) return;
      newest.series[step] = series;
      newest.times[step] = time;
    });
    if (pacer.due(timeline.count + 100)) await pacer.pause();
  }
  return index;
}

/** A series keeps the labels that it has. `wanted` lists the ones to add, or is empty for all. */
function enriched(
  labels: Labels,
  infos: readonly SeriesLabels[],
  wanted: readonly Matcher[],
  call: Call,
): Labels {
  const added = new Map<string, string>();
  for (const [name, value] of infos.flatMap((series) => labelEntries(series.labels))) {
    if (name === METRIC_NAME || getLabel(labels, name) !== '') continue;
    if (wanted.length > 0 && !wanted.some((matcher) => matcher.name === name)) continue;
    if ((added.get(name) ?? value) !== value)
      throw new QueryError('execution', `conflicting label: ${name}`, call);
    added.set(name, value);
  }
  return labelsFrom([...labelEntries(labels), ...added]);
}

export const info: FunctionDefinition = async (call, context) => {
  const selector = call.args[1] && withoutParens(call.args[1]);
  const matchers = selector?.kind === 'vectorSelector' ? selector.matchers : [];
  const names = infoNames(matchers);
  const wanted = matchers.filter(({ name }) => name !== METRIC_NAME);
  const optional = compileMatchers(wanted)([]);

  const base = await toTable(await vectorOf(call.args[0], context), context);
  const isInfoName = compileMatchers(names);
  const isInfo = await pacedMap(base.series, context.pacer, ({ labels }) => isInfoName(labels));
  const targets = targetMatchers(base.series.filter((_, i) => !isInfo[i] && base.hasValues(i)));
  const index =
    targets.length > 0 ? await indexInfo([...names, ...targets, ...wanted], base, call, context) : undefined;

  const output = new Table(context, base.series.length);
  await visitRows(base, context, (row, i, from, to) => {
    const { labels, dropsName } = base.series[i];
    const metrics = isInfo[i] ? [] : [...(index?.get(matchKey(labels, IDENTITY))?.values() ?? [])];
    // The labels hold for as long as the same info series do.
    for (let start = from, end = from + 1; start < to; start = end++) {
      while (end < to && metrics.every(({ series }) => series[end] === series[start])) end++;
      const infos = metrics.flatMap(({ series }) => series[start] ?? []);
      if (!anyPresent(row.present, start, end) || (infos.length === 0 && !optional && !isInfo[i])) continue;
      output.merge(
        output.findOrAdd({ labels: enriched(labels, infos, wanted, call), dropsName }),
        row,
        start,
        end,
        call,
      );
    }
  });
  return output;
};
