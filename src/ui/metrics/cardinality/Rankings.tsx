import { Button } from '@mantine/core';
import { useMemo, useState } from 'react';
import { overallCardinalityRequest } from '../../../metrics/cardinality';
import { largestFamilies, type MetricFamily } from '../../../metrics/families';
import { METRIC_NAME } from '../../../model/labels/labels';
import type { SeriesStatistics } from '../../../model/results';
import { useActiveSource } from '../../shared/source/active-source';
import { useAnswer } from '../../shared/source/use-answers';
import { formatSeriesCount } from '../figures';
import { Panel } from '../Panel';
import classes from '../tables.module.css';
import type { ChangeView } from '../view';
import { LabelRow, LabelTable, ShareCell, SavingCells } from './LabelTable';

const RANKED = 10;

interface Props {
  families: readonly MetricFamily[];
  total: number;
  change: ChangeView;
}

export function LargestMetrics({ families, total, change }: Props) {
  const top = useMemo(() => largestFamilies(families, RANKED), [families]);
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
                  className={`truncate ${classes.name}`}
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

function OverallSaving({ label, total }: { label: string; total: number }) {
  const { now } = useActiveSource();
  const { value, failure } = useAnswer(overallCardinalityRequest(label, total, now), {
    priority: 'background',
  });
  if (failure)
    return (
      <td colSpan={2} title={failure.message}>
        could not be counted
      </td>
    );
  return <SavingCells cardinality={value} />;
}

export function LargestLabels({ statistics, change }: { statistics: SeriesStatistics; change: ChangeView }) {
  const { remote } = useActiveSource().info;
  const [count, setCount] = useState(RANKED);
  const labels = statistics.valuesByLabel.filter(({ name }) => name !== METRIC_NAME);
  // It would make a server read every series, once for each label.
  const hasSavings = !remote;
  if (labels.length === 0) return null;
  return (
    <Panel
      title="Labels with the most values"
      subtitle={hasSavings ? undefined : 'Open one to see what dropping it would save.'}
    >
      <LabelTable hasSavings={hasSavings}>
        {labels.slice(0, count).map(({ name, count: values }) => (
          <LabelRow key={name} name={name} values={values} onOpen={() => change({ label: name })}>
            {hasSavings && <OverallSaving label={name} total={statistics.seriesCount} />}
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
