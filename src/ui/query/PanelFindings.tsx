import { Button } from '@mantine/core';
import type { Span } from '../../model/text/span';
import type { StepGrid } from '../../model/time/time';
import type { PreparedQuery } from '../../promql/variables';
import { Callout } from '../shared/Callout';
import { useActiveSource } from '../shared/source/active-source';
import { useOnDemand } from '../shared/use-on-demand';
import type { Panel } from './link/panel-link';
import type { UpdatePanel } from './link/use-panels';

interface Props {
  panel: Panel;
  update: UpdatePanel;
  grid: StepGrid;
  prepared: PreparedQuery;
  /** Typing has left a syntax error, so an earlier query is on show. */
  held: boolean;
  hasResult: boolean;
  graphed: boolean;
  stopped: boolean;
  onFix: (source: string) => void;
  onSelect: (span: Span) => void;
  onSendAsItIs: () => void;
}

/** The line between the editor and the result: the findings, or why there can be none. */
export function PanelFindings(props: Props) {
  const { panel, update, grid, prepared, held, graphed, stopped, onFix, onSelect, onSendAsItIs } = props;
  const { remote } = useActiveSource().info;
  const Findings = useOnDemand('The findings', () => import('../explain/Findings'), true)?.default;
  if (held) {
    const send = (
      <Button size="compact-xs" variant="default" onClick={onSendAsItIs}>
        Send it as it is
      </Button>
    );
    return (
      <Callout level="info" actions={remote && send}>
        This query does not parse, so{' '}
        {props.hasResult ? 'the one before it is still shown' : 'it has not been run'}.
      </Callout>
    );
  }
  if (!prepared.expr) {
    const sent =
      'This is not PromQL as Promscope knows it, so it has no tree. It went to the server as it is.';
    return remote && <Callout level="info">{sent}</Callout>;
  }
  if (stopped) return <Callout level="info">Stopped. Run the query to go on.</Callout>;
  return (
    Findings && (
      <Findings
        {...{ prepared, grid, graphed, onSelect }}
        time={grid.end}
        onFix={(source) => onFix(source)}
        onTime={(end) => update({ time: { ...panel.time, end } })}
        onVariable={(name, value) => update({ variables: new Map(panel.variables).set(name, value) })}
      />
    )
  );
}
