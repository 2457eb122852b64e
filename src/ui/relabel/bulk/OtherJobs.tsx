import { Button } from '@mantine/core';
import { useMemo } from 'react';
import { formatCount } from '../../../model/text/strings';
import type { Pools } from '../../../relabel/inputs/pools';
import { labelSearch } from '../../../relabel/inputs/search';
import { choose } from '../state/store';
import classes from './bulk.module.css';

/** The other jobs that have a target which fits the search: people know the pod, and seldom the job. */
export function OtherJobs({ pools, job, search }: { pools: Pools; job: string; search: string }) {
  const found = useMemo(() => {
    const fits = labelSearch(search);
    return [...pools.byJob]
      .map(([name, targets]) => ({ name, count: targets.filter(({ labels }) => fits(labels)).length }))
      .filter(({ name, count }) => count > 0 && name !== job);
  }, [pools, job, search]);
  if (found.length === 0) return null;
  return (
    <p className={classes.otherJobs}>
      In other jobs:
      {found.map(({ name, count }) => (
        <Button key={name} variant="subtle" size="compact-xs" onClick={() => choose({ job: name })}>
          {name} ({formatCount(count)})
        </Button>
      ))}
    </p>
  );
}
