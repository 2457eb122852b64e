import { Loader } from '@mantine/core';
import type { ReactNode } from 'react';
import classes from './Outdated.module.css';

/** While `when` holds, its children are an earlier answer: they fade, under a sign that another is on its way. */
export function Outdated({ when, children }: { when: boolean; children: ReactNode }) {
  return (
    <div className={classes.holder} aria-busy={when}>
      <div className={classes.content}>{children}</div>
      {when && (
        <div className={classes.sign} role="status">
          <Loader size="xs" color="gray" />
          Loading…
        </div>
      )}
    </div>
  );
}
