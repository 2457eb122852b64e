import { Button } from '@mantine/core';
import { IconCheck } from '@tabler/icons-react';
import { useRef } from 'react';
import type { Change } from '../../explain/findings/finding';
import { investigate } from '../../explain/findings/investigate';
import type { StepGrid } from '../../model/time/time';
import type { Expr } from '../../promql/ast';
import type { PreparedQuery } from '../../promql/variables';
import { useCountedAsBusy } from '../shared/source/busy';
import { retryFailed, useAnswer } from '../shared/source/use-answers';
import { FindingItem } from './FindingItem';
import classes from './Findings.module.css';

interface Props {
  prepared: PreparedQuery;
  time: number;
  grid: StepGrid;
  graphed: boolean;
  onFix: (source: string) => void;
  onTime: (time: number) => void;
  onVariable: (name: string, value: string) => void;
  onSelect: (node: Expr) => void;
}

/** Why a query is empty or fails, and what lint says about it. One slim line when there is nothing to say. */
export default function Findings({
  prepared,
  time,
  grid,
  graphed,
  onFix,
  onTime,
  onVariable,
  onSelect,
}: Props) {
  const region = useRef<HTMLElement>(null);
  const {
    value: latest,
    outdated,
    failure,
    loading,
  } = useAnswer(
    {
      subject: ['findings', prepared.source, [...prepared.values]],
      moment: [time, grid, graphed, prepared.text],
      send: (client) => investigate(client, { query: prepared, time, grid, graphed }),
    },
    { priority: 'background', keepPrevious: true },
  );
  const report = outdated ? undefined : latest;
  useCountedAsBusy(loading);

  const apply = (change: Change) => {
    // The button goes with its finding, and would take the keyboard's place in the page with it.
    region.current?.focus({ preventScroll: true });
    if (change.kind === 'query') onFix(change.source);
    else if (change.kind === 'time') onTime(change.time);
    else onVariable(change.name, change.value);
  };

  return (
    <section ref={region} className={classes.region} aria-label="Findings" aria-busy={loading} tabIndex={-1}>
      {/* The last query's findings hold their place, so that the page does not jump, but cannot be acted on. */}
      {latest && latest.findings.length > 0 && (
        <ul className={classes.list} inert={!report}>
          {latest.findings.map((finding, i) => (
            <FindingItem key={i} finding={finding} prepared={prepared} onApply={apply} onSelect={onSelect} />
          ))}
        </ul>
      )}
      <p className={classes.status} role="status">
        {failure ? (
          <>
            The query could not be checked: {failure.message}
            <Button size="compact-xs" variant="subtle" onClick={retryFailed}>
              Check again
            </Button>
          </>
        ) : !report ? (
          !latest?.findings.length && (
            <span className={classes.late}>Checking the query against the data…</span>
          )
        ) : report.cutShort ? (
          `The check is incomplete. ${report.cutShort}`
        ) : (
          report.findings.length === 0 && (
            <>
              {prepared.errors.length === 0 && (
                <IconCheck size={14} stroke={2} color="var(--good)" aria-hidden />
              )}
              {prepared.errors.length === 0
                ? 'No findings'
                : 'The query is checked against the data once it is valid.'}
            </>
          )
        )}
      </p>
    </section>
  );
}
