import { Button, NativeSelect, Tabs } from '@mantine/core';
import { IconRefresh } from '@tabler/icons-react';
import { ROOT_ID } from '../../../explain/tree/tree';
import { formatDuration, MINUTE, SECOND } from '../../../model/time/duration';
import { ErrorBoundary } from '../../shared/ErrorBoundary';
import { useTimeZone } from '../../shared/settings';
import { useActiveSource } from '../../shared/source/active-source';
import { formatClock } from '../../shared/time/clock-text';
import { TimeControls } from '../../shared/time/TimeControls';
import { TABS, type Tab } from '../link/panel-link';
import type { ResultState } from '../requests/read-result';
import { describeStep } from '../step-text';
import type { ResultProps } from './ReplyView';
import classes from './Result.module.css';
import { ResultBody } from './ResultBody';

/** Says so when a subquery makes the result that of another time than the controls show. */
function SubqueryTime({ state: { subexpression, overTime, grid } }: { state: ResultState }) {
  const zone = useTimeZone();
  if (subexpression?.steps === undefined || (overTime && subexpression.shift === 0)) return null;
  return (
    <p className={`caption ${classes.when}`}>
      {overTime
        ? `Shown up to ${formatClock(grid.end, zone)}, where the subquery’s window ends.`
        : describeStep(subexpression, zone)}
    </p>
  );
}

const INTERVALS = [5 * SECOND, 15 * SECOND, 30 * SECOND, MINUTE, 5 * MINUTE];

interface RefreshProps {
  every: number | undefined;
  onChange: (every: number | undefined) => void;
}

function RefreshSelect({ every, onChange }: RefreshProps) {
  const intervals = [...new Set([...INTERVALS, ...(every ? [every] : [])])].sort((a, b) => a - b);
  return (
    <NativeSelect
      aria-label="Auto-refresh"
      title="Auto-refresh"
      leftSection={<IconRefresh size={14} aria-hidden />}
      data={[
        { value: '', label: 'Off' },
        ...intervals.map((one) => ({ value: `${one}`, label: formatDuration(one) })),
      ]}
      value={`${every ?? ''}`}
      onChange={(event) => onChange(Number(event.currentTarget.value) || undefined)}
    />
  );
}

const TITLES: Record<Tab, string> = {
  table: 'Table',
  graph: 'Graph',
  heatmap: 'Heatmap',
  explain: 'Explain',
};

/** The selected node's result, under its tabs and the time controls. */
export function ResultPane(props: ResultProps) {
  const { panel, update, node, state } = props;
  const { info } = useActiveSource();
  return (
    <Tabs
      className={`panel ${classes.pane}`}
      variant="none"
      role="region"
      aria-label="Result"
      value={state.tab}
      onChange={(chosen) => update({ tab: TABS.find((tab) => tab === chosen) })}
    >
      <div className={`cluster ${classes.header}`}>
        <Tabs.List className={classes.tabs} aria-label="View">
          {state.tabs.map((tab) => (
            <Tabs.Tab key={tab} value={tab} className={classes.tab}>
              {TITLES[tab]}
            </Tabs.Tab>
          ))}
        </Tabs.List>
        <div className={classes.time}>
          <TimeControls choice={panel.time} onChange={(time) => update({ time })} />
          {info.live && info.remote && panel.time.end === undefined && (
            <RefreshSelect every={panel.refresh} onChange={(refresh) => update({ refresh })} />
          )}
        </div>
      </div>
      {node?.parent && (
        <div className={classes.subexpression}>
          <span className="dim">Subexpression</span>
          <code title={node.query}>{node.query}</code>
          <Button size="compact-xs" variant="subtle" onClick={() => update({ node: ROOT_ID, picked: [] })}>
            Whole query
          </Button>
        </div>
      )}
      <SubqueryTime state={state} />
      <Tabs.Panel
        value={state.tab}
        className={classes.body}
        aria-busy={state.answer?.stale}
        tabIndex={state.tab === 'explain' ? 0 : undefined}
      >
        <ErrorBoundary resetKey={panel}>
          <ResultBody {...props} />
        </ErrorBoundary>
      </Tabs.Panel>
    </Tabs>
  );
}
