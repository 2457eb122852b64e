import { Button, SegmentedControl, TextInput } from '@mantine/core';
import { IconSearch } from '@tabler/icons-react';
import { useDeferredValue, useMemo, useState } from 'react';
import { formatSeries } from '../../../model/labels/labels';
import { formatCount } from '../../../model/text/strings';
import type { Collision, MetricRow } from '../../../relabel/bulk/report';
import { labelSearch, type Pools } from '../../../relabel/inputs/input';
import type { Stage } from '../../../relabel/rule';
import { ruleName, type Setup } from '../../../relabel/setup';
import { SeriesName } from '../../shared/SeriesName';
import { choose, openGroup } from '../state/store';
import classes from './bulk.module.css';
import { InputTable, type OutcomeFilter } from './InputTable';
import { count, RowTable, type Column } from './RowTable';
import type { BulkResult } from './use-bulk';

/** The other jobs that have a target which fits the search: people know the pod, and seldom the job. */
function OtherJobs({ pools, job, search }: { pools: Pools; job: string; search: string }) {
  const found = useMemo(() => {
    const fits = labelSearch(search);
    return [...pools.byJob]
      .map(([name, targets]) => ({ name, count: targets.filter(({ labels }) => fits(labels)).length }))
      .filter(({ name, count }) => count > 0 && name !== job);
  }, [pools, job, search]);
  if (found.length === 0) return null;
  return (
    <p className={`caption cluster ${classes.otherJobs}`}>
      In other jobs:
      {found.map(({ name, count }) => (
        <Button key={name} variant="subtle" size="compact-xs" onClick={() => choose({ job: name })}>
          {name} ({formatCount(count)})
        </Button>
      ))}
    </p>
  );
}

interface Props {
  setup: Setup;
  result: BulkResult;
}

function MetricTable({ result: { report }, search }: { result: BulkResult; search: string }) {
  const columns: Column<MetricRow>[] = [
    { title: 'Metric', cell: ({ name }) => <code title={name}>{name || '(no name)'}</code> },
    { title: 'Before', width: '72px', numeric: true, cell: ({ before }) => count(before) },
    ...report.stages.map(({ stage }, i) => ({
      title: stage === 'write' ? 'Sent' : 'After',
      width: '72px',
      numeric: true,
      cell: ({ before, after }: MetricRow) => (
        <span className={after[i] < before ? classes.bad : undefined}>{formatCount(after[i])}</span>
      ),
    })),
  ];
  return (
    <RowTable
      label="Metrics"
      rows={report.metrics.filter(({ name }) => name.toLowerCase().includes(search))}
      columns={columns}
      onOpen={({ group }) => openGroup('series', 'in this metric', group)}
      empty="No metric has that in its name."
    />
  );
}

function CollisionTable({ setup, result: { report, request }, search }: Props & { search: string }) {
  type Row = Collision & { stage: Stage };
  const all = report.stages.flatMap(({ stage, collisions }) =>
    collisions.map((collision) => ({ ...collision, stage })),
  );
  const total = report.stages.reduce((sum, { collisionCount }) => sum + collisionCount, 0);
  const columns: Column<Row>[] = [
    { title: 'End up as', cell: ({ labels }) => <SeriesName labels={labels} /> },
    {
      title: request.subject === 'series' ? 'Series' : 'Targets',
      width: '72px',
      numeric: true,
      cell: (row) => count(row.count),
    },
    {
      title: 'Made alike by',
      width: '28%',
      cell: ({ stage, rule }) => (rule === undefined ? 'no rule' : ruleName(setup, { stage, index: rule })),
    },
  ];
  return (
    <>
      <p className="caption">
        {request.subject === 'series'
          ? 'Series with the same labels are not added up: one sample is kept and the others are lost.'
          : 'Targets with the same labels write to the same series, unless their URL is also the same and they count as one.'}
        {all.length < total && ` These are the ${all.length} largest groups.`}
      </p>
      <RowTable
        label="Collisions"
        rows={all.filter(({ labels }) => formatSeries(labels).toLowerCase().includes(search))}
        columns={columns}
        onOpen={(row) => openGroup(request.subject, 'that collide', row)}
        empty="No collision has that in its labels."
      />
    </>
  );
}

type Listing = 'metrics' | 'collisions' | OutcomeFilter;

/** The long lists of a bulk run, one at a time, behind one filter. */
export function Listings({ setup, result, pools }: Props & { pools: Pools | undefined }) {
  const { subject } = result.request;
  const [chosen, setChosen] = useState<string>();
  const [typed, setTyped] = useState('');
  const search = useDeferredValue(typed.trim().toLowerCase());
  const collisions = result.report.stages.reduce((sum, { collisionCount }) => sum + collisionCount, 0);
  const listings: { value: Listing; label: string }[] = [
    ...(subject === 'series' ? [{ value: 'metrics', label: 'By metric' } as const] : []),
    { value: 'all', label: 'All' },
    { value: 'kept', label: 'Kept' },
    { value: 'dropped', label: 'Dropped' },
    ...(collisions > 0
      ? [{ value: 'collisions', label: `Collisions (${formatCount(collisions)})` } as const]
      : []),
  ];
  const listing = (listings.find(({ value }) => value === chosen) ?? listings[0]).value;
  return (
    <>
      <div className={classes.filters}>
        <SegmentedControl
          aria-label={`Which ${subject} to list`}
          data={listings}
          value={listing}
          onChange={setChosen}
        />
        <TextInput
          type="search"
          aria-label={`Filter ${subject}`}
          placeholder={listing === 'metrics' ? 'Filter by name' : 'Filter by any label'}
          leftSection={<IconSearch size={14} aria-hidden />}
          value={typed}
          onChange={(event) => setTyped(event.currentTarget.value)}
        />
      </div>
      {pools && search !== '' && <OtherJobs pools={pools} job={setup.job.name} search={search} />}
      {listing === 'metrics' ? (
        <MetricTable result={result} search={search} />
      ) : listing === 'collisions' ? (
        <CollisionTable setup={setup} result={result} search={search} />
      ) : (
        <InputTable setup={setup} result={result} outcome={listing} search={search} />
      )}
    </>
  );
}
