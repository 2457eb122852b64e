import { labelsKey, metricName, type Labels } from '../../model/labels/labels';
import { withoutIdentity } from '../../model/labels/matching';
import { pacedMap } from '../../model/pacer';
import type { Span } from '../../model/text/span';
import type { Context } from '../context';
import { sameLabelsError, Table } from './table';
import { readRows, withSeries, type Vector } from './vector';

interface Dropping {
  readonly drop?: (labels: Labels) => Labels;
  /** Range functions refuse series that come to have the same labels, even when they never overlap in time. */
  readonly refuseRepeats?: boolean;
}

/** Makes one series of those with the same labels. It is an error if two have a value at one step. */
export async function mergeRepeats(
  vector: Vector,
  span: Span,
  context: Context,
  refuseRepeats = false,
): Promise<Vector> {
  const keys = new Set<string>();
  await pacedMap(vector.series, context.pacer, ({ labels }) => keys.add(labelsKey(labels)));
  if (keys.size === vector.series.length) return vector;
  const table = new Table(context, keys.size);
  await readRows(vector, context, (row, index) => {
    if (row.isEmpty) return;
    const outIndex = table.findOrAdd(vector.series[index]);
    if (refuseRepeats && table.hasValues(outIndex)) throw sameLabelsError(span);
    table.merge(outIndex, row, 0, table.steps, span);
  });
  return table;
}

/** Drops each series' name, or with delayed name removal marks it to be dropped. */
export async function dropNames(
  vector: Vector,
  span: Span,
  context: Context,
  { drop = withoutIdentity, refuseRepeats }: Dropping = {},
): Promise<Vector> {
  const { series } = vector;
  if (context.options.delayedNameRemoval) {
    return withSeries(
      vector,
      await pacedMap(series, context.pacer, ({ labels }) => ({ labels, dropsName: true })),
    );
  }
  // Series of one name stay distinct without it, which spares comparing them.
  const name = series.length > 0 ? metricName(series[0].labels) : '';
  let mayRepeat = false;
  const nameless = await pacedMap(series, context.pacer, ({ labels }) => {
    const kept = drop(labels);
    mayRepeat ||= metricName(labels) !== name || labels.length - kept.length !== (name === '' ? 0 : 2);
    return { labels: kept };
  });
  const dropped = withSeries(vector, nameless);
  return mayRepeat ? mergeRepeats(dropped, span, context, refuseRepeats) : dropped;
}

/** The last step of a query with delayed name removal. */
export async function dropMarkedNames(vector: Vector, span: Span, context: Context): Promise<Vector> {
  if (!context.options.delayedNameRemoval) return vector;
  const series = await pacedMap(vector.series, context.pacer, ({ labels, dropsName }) => ({
    labels: dropsName ? withoutIdentity(labels) : labels,
  }));
  return mergeRepeats(withSeries(vector, series), span, context);
}
