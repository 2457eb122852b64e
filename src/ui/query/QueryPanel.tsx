import { Menu } from '@mantine/core';
import { IconDotsVertical } from '@tabler/icons-react';
import { memo, useCallback, useMemo } from 'react';
import { nodeCovering } from '../../explain/tree/tree';
import type { Span } from '../../model/text/span';
import { EXAMPLE_PANEL } from '../shared/demo-examples';
import { IconButton } from '../shared/IconButton';
import { showNotice } from '../shared/notices';
import { useActiveSource } from '../shared/source/active-source';
import { MAX_PANELS } from './limits';
import { readPanel, type Panel } from './link/panel-link';
import type { PanelActions, UpdatePanel } from './link/use-panels';
import { PanelFindings } from './PanelFindings';
import classes from './QueryPage.module.css';
import { useEvaluation } from './requests/use-evaluation';
import { ResultPane } from './result/ResultPane';
import { Suggestions, Welcome } from './Suggestions';
import { useParser } from './use-parser';
import { useRevisions } from './use-revisions';
import { Workbench } from './Workbench';

interface MenuProps {
  index: number;
  count: number;
  settings: string;
  panel: Panel;
  actions: PanelActions;
}

function PanelMenu({ index, count, settings, panel, actions }: MenuProps) {
  return (
    <Menu position="bottom-end">
      <Menu.Target>
        <IconButton label="Panel options" icon={IconDotsVertical} />
      </Menu.Target>
      <Menu.Dropdown>
        <Menu.Item onClick={() => actions.update(index, { treeHidden: !panel.treeHidden })}>
          {panel.treeHidden ? 'Show the tree' : 'Hide the tree'}
        </Menu.Item>
        <Menu.Item disabled={count >= MAX_PANELS} onClick={() => actions.splice(index + 1, 0, settings)}>
          Duplicate this panel
        </Menu.Item>
        <Menu.Item disabled={count === 1} onClick={() => actions.splice(index, 1)}>
          Remove this panel
        </Menu.Item>
      </Menu.Dropdown>
    </Menu>
  );
}

interface Props {
  index: number;
  count: number;
  settings: string;
  actions: PanelActions;
}

/** One query: what the link says of it, and what the source answers. Keystrokes stay inside `Workbench`. */
export const QueryPanel = memo(function QueryPanel({ index, count, settings, actions }: Props) {
  const { kind, label } = useActiveSource();
  const panel = useMemo(() => readPanel(settings), [settings]);
  const update = useCallback<UpdatePanel>((...change) => actions.update(index, ...change), [actions, index]);
  const { grid, parse } = useParser(panel);
  const revisions = useRevisions(panel, update);
  const evaluated = useMemo(() => parse(revisions.evaluated), [parse, revisions.evaluated]);
  const held = revisions.evaluated !== panel.expr;
  const linked = useMemo(() => (held ? parse(panel.expr) : evaluated), [held, parse, panel.expr, evaluated]);
  const node = evaluated.nodes.find(({ id }) => id === panel.node) ?? evaluated.nodes.at(0);
  const evaluation = useEvaluation(panel, evaluated, node, grid);
  const { result } = evaluation;
  const isFirstVisit = kind === 'demo' && count === 1 && settings === EXAMPLE_PANEL;

  const select = (id: string) => {
    const hides = (above: string) => above !== id && (above === '' || id.startsWith(`${above}.`));
    update({
      node: id,
      collapsed: panel.collapsed.filter((above) => !hides(above)),
      picked: [],
      showAll: false,
    });
  };
  const selectSpan = (span: Span) => select(nodeCovering(evaluated.nodes, span)?.id ?? panel.node);
  const run = (expr: string) => {
    revisions.run(expr);
    evaluation.start(expr === panel.expr);
  };
  const openPanels = (panels: string[], link: string) => {
    actions.splice(index, 1, ...panels);
    if (!link.includes(label)) {
      const message = `The link’s query runs on ${label}. To run it where it came from, connect to that server.`;
      showNotice({ level: 'info', message });
    }
  };

  return (
    <section className={classes.panel} aria-label={`Query panel ${index + 1}`}>
      <Workbench
        label={count === 1 ? 'Query' : `Query ${index + 1}`}
        {...{ panel, update, grid, parse, linked, evaluated, revisions, evaluation }}
        onRun={run}
        onSelect={select}
        onOpenPanels={openPanels}
        menu={<PanelMenu {...{ index, count, settings, actions, panel }} />}
        findings={
          isFirstVisit ? (
            <Welcome />
          ) : (
            (result || held) && (
              <PanelFindings
                {...{ panel, update, grid, held }}
                prepared={linked.prepared}
                graphed={result?.tab === 'graph'}
                hasResult={result !== undefined}
                stopped={evaluation.stopped}
                onFix={revisions.edit}
                onSelect={selectSpan}
                onSendAsItIs={() => run(panel.expr)}
              />
            )
          )
        }
        suggestions={<Suggestions range={grid} onPick={run} />}
        result={
          result && (
            <ResultPane
              {...{ panel, update, node, evaluation }}
              state={result}
              prepared={evaluated.prepared}
              onSelect={selectSpan}
            />
          )
        }
      />
    </section>
  );
});
