import { Button } from '@mantine/core';
import { IconArrowDown } from '@tabler/icons-react';
import { verdictOf } from '../../relabel/steps/verdict';
import classes from './RelabelPage.module.css';
import type { Analysis } from './state/use-analysis';

/** On a narrow page the results are below the inputs, so this keeps the effect of an edit in sight. */
export function OutcomeBar({
  analysis: { setup, traces },
  onShow,
}: {
  analysis: Analysis;
  onShow: () => void;
}) {
  const last = traces.at(-1);
  if (!last) return null;
  return (
    <Button
      className={classes.outcomeBar}
      variant="default"
      data-kept={last.fate.kind === 'kept'}
      rightSection={<IconArrowDown size={14} aria-hidden />}
      onClick={onShow}
    >
      {verdictOf(setup, last.stage, last.fate)}
    </Button>
  );
}
