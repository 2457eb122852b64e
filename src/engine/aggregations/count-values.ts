import { printBuckets } from '../../model/histogram/text';
import { withLabel } from '../../model/labels/labels';
import { chosenLabels, ONE_GROUP } from '../../model/labels/matching';
import { QueryError } from '../../model/query-error';
import { formatFloatFixed, formatFloatGeneral } from '../../model/text/numbers';
import { hasStrayBytes, quote } from '../../model/text/strings';
import type { SampleValue } from '../../store/storage';
import { stringOf } from '../context';
import { Table } from '../vectors/table';
import { visitRows, WORK_PER_HISTOGRAM, type Row } from '../vectors/vector';
import type { Aggregator } from './groups';

function labelValueOf(value: SampleValue): string {
  if (typeof value === 'number') return formatFloatFixed(value);
  const totals = [`count:${formatFloatGeneral(value.count)}`, `sum:${formatFloatGeneral(value.sum)}`];
  return `{${[...totals, ...printBuckets(value, formatFloatGeneral)].join(', ')}}`;
}

/** The memory of a result's labels, in points. */
const POINTS_PER_VALUE = 30;

export const countValues: Aggregator = async ({ node, input, context }) => {
  const param = node.param ?? node;
  const name = stringOf(param);
  if (name === '' || hasStrayBytes(name)) {
    throw new QueryError('execution', `invalid label name ${quote(name)}`, param);
  }
  const { keyword, labels: listed } = node.grouping ?? ONE_GROUP;
  const grouping = { keyword, labels: keyword === 'by' ? [...listed, name] : listed };
  const table = new Table(context, 0);
  const count = (row: Row, index: number, from: number, to: number) => {
    let previous: SampleValue | undefined;
    let outIndex = 0;
    for (let step = from; step < to; step++) {
      if (row.present[step] === 0) continue;
      const value = row.histograms?.[step] ?? row.values[step];
      if (!Object.is(value, previous)) {
        const labels = chosenLabels(
          withLabel(input.series[index].labels, name, labelValueOf(value)),
          grouping,
        );
        const known = table.series.length;
        outIndex = table.findOrAdd({ labels });
        if (outIndex === known) context.budget.hold(POINTS_PER_VALUE);
        previous = value;
      }
      table.setFloat(outIndex, step, table.values[outIndex * table.steps + step] + 1);
    }
  };
  await visitRows(input, context, count, WORK_PER_HISTOGRAM);
  return table;
};
