import { Button } from '@mantine/core';
import { IconPlus } from '@tabler/icons-react';
import { plural } from '../../model/text/strings';
import { Callout } from '../shared/Callout';
import { EXAMPLE_PANEL } from '../shared/demo-examples';
import { useActiveSource } from '../shared/source/active-source';
import { useFreshClock } from '../shared/source/clock';
import { MAX_PANELS } from './limits';
import { usePanels } from './link/use-panels';
import classes from './QueryPage.module.css';
import { QueryPanel } from './QueryPanel';

const EMPTY_PANEL = 'expr=';

function queriesIn(params: URLSearchParams): string {
  return String([...params].filter(([name]) => /^g\d+\.(expr$|var-)/.test(name)));
}

export default function QueryPage() {
  const { kind } = useActiveSource();
  const { shown, left, actions } = usePanels(kind === 'demo' ? EXAMPLE_PANEL : EMPTY_PANEL);
  useFreshClock(queriesIn);
  return (
    <div className={`page ${classes.page}`} data-single={shown.length === 1 || undefined}>
      {shown.map((settings, index) => (
        <QueryPanel key={index} index={index} count={shown.length} settings={settings} actions={actions} />
      ))}
      {left > 0 && (
        <Callout level="warning">
          A page shows {MAX_PANELS} panels at most. Remove some to see the link’s {plural(left, 'other')}.
        </Callout>
      )}
      <Button
        className={classes.add}
        variant="subtle"
        color="gray"
        size="compact-xs"
        leftSection={<IconPlus size={14} aria-hidden />}
        disabled={shown.length >= MAX_PANELS}
        onClick={() => actions.splice(shown.length, 0, EMPTY_PANEL)}
      >
        Add query
      </Button>
    </div>
  );
}
