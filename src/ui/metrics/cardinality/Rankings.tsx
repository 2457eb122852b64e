import { Button } from '@mantine/core';
import { useMemo, useState } from 'react';
import { METRIC_NAME } from '../../../model/labels/labels';
import { errorMessage } from '../../../model/text/strings';
import type { SeriesStatistics } from '../../../sources/source';
import { useActiveSource } from '../../shared/source/active-source';
import type { MetricFamily } from '../catalogue/families';
import { formatSeriesCount } from '../figures';
import { Panel } from '../Panel';
import classes from '../tables.module.css';
import type { ChangeView } from '../view';
import { LabelRow, LabelTable, ShareCell, WeightCells } from './LabelTable';
import { useWeighing } from './use-counts';

const RANKED = 10;

/** The largest few, in one pass: sorting 100,000 would be felt on each keystroke. */
function largest(families: readonly MetricFamily[]): MetricFamily[] {
  const top: MetricFamily[] = [];
  for (const family of families) {
    if (family.series <= (top[RANKED - 1]?.series ?? 0)) continue;
    top.splice(top.findLastIndex(({ series }) => series >= family.series) + 1, 0, family);
    top.length = Math.min(top.length, RANKED);
  }
  return top;
}

export function LargestMetrics({
  families,
  total,
  change,
}: {
  families: readonly MetricFamily[];
  total: number;
  change: ChangeView;
}) {
  const top = useMemo(() => largest(families), [families]);
  return (
    <Panel title="Metrics with the most series">
      <table className={classes.table}>
        <thead>
          <tr>
            <th>Metric</th>
            <th>Series</th>
            <th>Share of all</th>
          </tr>
        </thead>
        <tbody>
          {top.map((family) => (
            <tr key={family.name}>
              <th scope="row">
                <button
                  type="button"
                  className={classes.name}
                  title={family.name}
                  onClick={() => change({ metric: family.name })}
                >
                  <bdi>{family.name}</bdi>
                </button>
              </th>
              <td>{formatSeriesCount(family)}</td>
              <ShareCell part={family.series} whole={total} />
            </tr>
          ))}
        </tbody>
      </table>
    </Panel>
  );
}

function WeightInAll({ label, total }: { label: string; total: number }) {
  const { now } = useActiveSource();
  const { weighing, error } = useWeighing({ matchers: [], time: now, total }, label);
  if (error)
    return (
      <td colSpan={2} title={errorMessage(error)}>
        could not be counted
      </td>
    );
  return <WeightCells weighing={weighing} />;
}

export function LargestLabels({ statistics, change }: { statistics: SeriesStatistics; change: ChangeView }) {
  const { remote } = useActiveSource().info;
  const [count, setCount] = useState(RANKED);
  const labels = statistics.valuesByLabel.filter(({ name }) => name !== METRIC_NAME);
  // It would make a server read every series, once for each label.
  const isWeighed = !remote;
  if (labels.length === 0) return null;
  return (
    <Panel
      title="Labels with the most values"
      note={isWeighed ? undefined : 'Open one to see what dropping it would save.'}
    >
      <LabelTable isWeighed={isWeighed}>
        {labels.slice(0, count).map(({ name, count: values }) => (
          <LabelRow key={name} name={name} values={values} onOpen={() => change({ label: name })}>
            {isWeighed && <WeightInAll label={name} total={statistics.seriesCount} />}
          </LabelRow>
        ))}
      </LabelTable>
      {labels.length > count && (
        <Button variant="subtle" m={4} onClick={() => setCount(count + 2 * RANKED)}>
          Show more labels
        </Button>
      )}
    </Panel>
  );
}
