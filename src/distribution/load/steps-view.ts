import { getLabel, labelsKey } from '../../model/labels/labels';
import { Pacer } from '../../model/pacer';
import type { QueryClient } from '../../sources/client/client';
import { sumDistributions } from '../cells/sum';
import { busiest, overSteps, panelsOf, splitByLabel } from '../columns';
import type { Heatmap } from '../heatmap';
import { defaultWindow, fetchResets, fetchSums, scrapeInterval } from './fetch';
import { narrowed, oneOf, type HistogramQuery } from './query';
import { totalQuery } from './totals';
import type { HistogramView, Plan } from './view';

/** A column for each step of a range query. */
export async function stepsView(client: QueryClient, plan: Plan): Promise<HistogramView> {
  const { split, base, gauge, sampleMeasure } = plan;
  const { step, end } = plan.grid;
  // A column covers the step before its time, so the range's first step would lie outside it.
  const grid = { step, end, start: Math.min(plan.grid.start + step, end) };
  const window = plan.window ?? defaultWindow(step, await scrapeInterval(client, base, end), gauge);
  const query: HistogramQuery = { ...base, over: { func: gauge ? 'last_over_time' : 'rate', window } };
  const summing = totalQuery({ query, gauge }, { start: grid.start - step, end });
  const totalsRequest = fetchSums(client, summing, split, end);
  const columnsOf = async (): Promise<HistogramQuery> => {
    if (split === undefined) return query;
    const { result } = await totalsRequest;
    const kept = busiest(result, ({ samples }) => samples[0].distribution);
    const values = kept.map(({ labels }) => getLabel(labels, split));
    return kept.length < result.length ? narrowed(query, oneOf(split, values)) : query;
  };
  const [totals, columns, resets] = await Promise.all([
    totalsRequest,
    columnsOf().then((chosen) => fetchSums(client, chosen, split, grid)),
    plan.withLosses && !gauge ? fetchResets(client, query, split, grid) : undefined,
  ]);
  const totalOf = new Map(
    totals.result.map(({ labels, samples }) => [labelsKey(labels), samples[0].distribution]),
  );
  const pacer = new Pacer(client.signal);
  const all: Heatmap[] = [];
  for (const group of splitByLabel(columns.result, split)) {
    const drawn = await overSteps(group, columns.grid ?? grid, pacer);
    const key = labelsKey(group.labels);
    all.push({
      ...drawn,
      ...(gauge ? { measure: sampleMeasure } : { measure: 'rate', rateWindow: window }),
      columns: drawn.columns.map((column) => ({ ...column, reset: resets?.get(key)?.has(column.end) })),
      total: totalOf.get(key),
    });
  }
  const { heatmaps } = panelsOf(all);
  const omitted = Math.max(all.length, totalOf.size) - heatmaps.length;
  const whole = { distribution: sumDistributions([...totalOf.values()]), query: summing, time: end };
  const totalMeasure = gauge ? sampleMeasure : 'count';
  const { annotations } = columns;
  return { method: 'steps', gauge, split, heatmaps, omitted, query, whole, totalMeasure, annotations };
}
