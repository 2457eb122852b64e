import { Button } from '@mantine/core';
import type { HistogramView } from '../../distribution/load/view';
import { plural } from '../../model/text/strings';
import { formatObservations } from '../heatmap/describe';
import { FlawNotes } from '../heatmap/FlawNotes';
import { Annotations } from '../shared/Annotations';
import { Callout } from '../shared/Callout';
import { updateParams } from '../shared/route';

/** What the picture leaves out, and what is wrong with the data. */
export function ViewNotes({ view }: { view: HistogramView }) {
  const { heatmaps, omitted, whole, split, uncounted = 0 } = view;
  const undrawn = heatmaps
    .flatMap(({ undrawn = [] }) => undrawn)
    .reduce((sum, { distribution }) => sum + distribution.total, 0);
  const allCellsEmpty = heatmaps.every(({ columns }) =>
    columns.every(({ distribution }) => distribution.total === 0),
  );
  const showSeries = (
    <Button
      variant="default"
      size="compact-xs"
      onClick={() => updateParams({ across: 'series', lifetime: '1' })}
    >
      Show what was counted before
    </Button>
  );
  return (
    <>
      <Annotations annotations={view.annotations} />
      <FlawNotes heatmaps={heatmaps} total={whole.distribution} />
      {whole.recipe.over?.func === 'increase' && whole.distribution?.total === 0 && (
        <Callout level="info" actions={showSeries}>
          Nothing was observed in this time range.
        </Callout>
      )}
      {view.method === 'steps' && !view.gauge && Boolean(whole.distribution?.total) && allCellsEmpty && (
        <Callout level="info">
          The totals hold what series had counted by their first samples. That has no rate, so it is in no
          cell.
        </Callout>
      )}
      {view.summed && (
        <Callout level="info">
          There are too many series for a column each, so they are added up. Filter by a label to see them
          apart.
        </Callout>
      )}
      {uncounted > 0 && (
        <Callout level="warning">
          Series that first appear in this range had already counted observations:{' '}
          {formatObservations(uncounted, 'count')} in all. Nothing says when those were made, so they are in
          no cell, total or share.
        </Callout>
      )}
      {undrawn > 0 && (
        <Callout level="info">
          Observations made while a series went unscraped belong to no one column, so{' '}
          {formatObservations(undrawn, 'count')} of them are in the totals but not in the cells.
        </Callout>
      )}
      {omitted > 0 && (
        <Callout level="info">
          These are the {heatmaps.length} busiest values of <code>{split}</code>. Filter by it to see the{' '}
          {plural(omitted, 'other')}.
        </Callout>
      )}
    </>
  );
}
