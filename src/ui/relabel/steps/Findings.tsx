import { Button } from '@mantine/core';
import type { Hint } from '../../../relabel/hints/hint';
import { ruleName, type Setup } from '../../../relabel/setup';
import { Callout } from '../../shared/Callout';
import { Prose } from '../Prose';
import { useRulesText } from '../rules-text';
import classes from './steps.module.css';

/** Default configurations have many rules that are idle on any one cluster; their notes must not bury the steps. */
const MAX_OPEN_NOTES = 2;

function Finding({ hint, setup }: { hint: Hint; setup: Setup }) {
  const text = useRulesText();
  const { level, message, fix, span } = hint;
  const mend = fix && (
    <Button variant="default" size="compact-xs" className={classes.fix} onClick={() => text.apply(fix)}>
      {fix.label}
    </Button>
  );
  return (
    <Callout level={level} actions={mend}>
      <button type="button" className={classes.place} onClick={() => text.reveal(span)}>
        {ruleName(setup, hint)}:
      </button>{' '}
      <Prose phrase={message} />
    </Callout>
  );
}

export function Findings({ hints, setup }: { hints: readonly Hint[]; setup: Setup }) {
  if (hints.length === 0) return null;
  const [warnings, notes] = (['warning', 'info'] as const).map((wanted) =>
    hints
      .filter(({ level }) => level === wanted)
      .map((hint, i) => <Finding key={i} hint={hint} setup={setup} />),
  );
  return (
    <section aria-label="Findings" className={classes.findings}>
      {warnings}
      {notes.length > MAX_OPEN_NOTES ? (
        <details>
          <summary>{notes.length} notes on rules that may do nothing</summary>
          <div className={classes.findings}>{notes}</div>
        </details>
      ) : (
        notes
      )}
    </section>
  );
}
