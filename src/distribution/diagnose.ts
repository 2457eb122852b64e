// What the reader of some heatmaps should be told: what is wrong with their data, and what they leave out.

import type { Diagnostic } from '../model/diagnostic';
import { code, say, type Prose } from '../model/text/prose';
import { plural } from '../model/text/strings';
import type { Distribution } from './cells/distribution';
import type { ResultView } from './from-result';
import type { Heatmap } from './heatmap';
import type { HistogramView } from './load/view';
import { formatObservations } from './text';

function ofBuckets(heatmaps: readonly Heatmap[], total: Distribution | undefined): Set<Diagnostic> {
  const found = new Set(total?.diagnostics);
  for (const { columns } of heatmaps)
    for (const { distribution } of columns) distribution.diagnostics.forEach((one) => found.add(one));
  return found;
}

function note(id: string, message: Prose): Diagnostic {
  return { id, severity: 'note', message };
}

export const NO_OBSERVATIONS = note('no-observations', 'Nothing was observed in this time range.');

export function diagnoseView(view: HistogramView): Diagnostic[] {
  const { heatmaps, omitted, whole, split = '', uncounted = 0 } = view;
  const found = ofBuckets(heatmaps, whole.distribution);
  const add = (id: string, message: Prose) => found.add(note(id, message));
  const total = whole.distribution?.total;
  if (whole.query.over?.func === 'increase' && total === 0) found.add(NO_OBSERVATIONS);
  const allCellsEmpty = heatmaps.every(({ columns }) =>
    columns.every(({ distribution }) => distribution.total === 0),
  );
  if (view.method === 'steps' && !view.gauge && total && allCellsEmpty)
    add(
      'only-first-samples',
      'The totals hold what series had counted by their first samples. That has no rate, so it is in no cell.',
    );
  if (view.summed)
    add(
      'series-summed',
      'There are too many series for a column each, so they are added up. Filter by a label to see them apart.',
    );
  if (uncounted > 0)
    found.add({
      id: 'uncounted-observations',
      severity: 'warning',
      message: `Series that first appear in this range had already counted observations: ${formatObservations(uncounted, 'count')} in all`,
      detail: 'Nothing says when those were made, so they are in no cell, total or share.',
    });
  const undrawn = heatmaps
    .flatMap(({ undrawn = [] }) => undrawn)
    .reduce((sum, { distribution }) => sum + distribution.total, 0);
  if (undrawn > 0)
    add(
      'missed-scrapes',
      `Observations made while a series went unscraped belong to no one column, so ${formatObservations(undrawn, 'count')} of them are in the totals but not in the cells.`,
    );
  if (omitted > 0)
    add(
      'heatmaps-omitted',
      say`These are the ${String(heatmaps.length)} busiest values of ${code(split)}. Filter by it to see the ${plural(omitted, 'other')}.`,
    );
  return [...found];
}

export function diagnoseResult({ heatmaps, whole, runningTotals, omitted }: ResultView): Diagnostic[] {
  const found = ofBuckets(heatmaps, whole);
  const raw = say`These look like running totals. Draw their ${code('rate')} to see when the observations were made.`;
  if (runningTotals) found.add(note('running-totals', raw));
  const leftOut = `${plural(omitted, 'quieter heatmap')} left out. Filter the query to see others.`;
  if (omitted > 0) found.add(note('heatmaps-omitted', leftOut));
  return [...found];
}
