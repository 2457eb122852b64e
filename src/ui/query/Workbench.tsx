import { Button, Loader } from '@mantine/core';
import { useCallbackRef } from '@mantine/hooks';
import { IconPlayerPlayFilled } from '@tabler/icons-react';
import { memo, useReducer, useState, type ClipboardEvent, type ReactNode } from 'react';
import { nodeCovering, ROOT_ID } from '../../explain/tree/tree';
import type { StepGrid } from '../../model/time/time';
import { QueryEditor } from '../editor/QueryEditor';
import { VariableInputs } from '../editor/VariableInputs';
import { useActiveSource } from '../shared/source/active-source';
import { BusyCounter } from '../shared/source/busy';
import { TYPING_PAUSE } from './limits';
import { panelsInLink, type Panel } from './link/panel-link';
import type { UpdatePanel } from './link/use-panels';
import classes from './QueryPage.module.css';
import type { Evaluation } from './requests/use-evaluation';
import { TreePane } from './tree/TreePane';
import { useDraft } from './use-draft';
import { useLasting } from './use-lasting';
import type { Parse, ParsedQuery } from './use-parser';
import type { Revisions } from './use-revisions';

/** Most queries are over sooner, and a button that flashed on each would only distract. */
const STOP_AFTER = 400;

interface RunButtonProps {
  running: boolean;
  onRun: () => void;
  onStop: () => void;
}

/** Run, which turns into Stop while a query takes its time. */
const RunButton = memo(function RunButton({ running, onRun, onStop }: RunButtonProps) {
  const stops = useLasting(running, STOP_AFTER);
  return (
    <Button
      h={34}
      w={80}
      px={0}
      variant={stops ? 'default' : 'filled'}
      leftSection={stops ? <Loader size={13} color="gray" /> : <IconPlayerPlayFilled size={13} aria-hidden />}
      onClick={stops ? onStop : onRun}
    >
      {stops ? 'Stop' : 'Run'}
    </Button>
  );
});

interface Props {
  label: string;
  panel: Panel;
  update: UpdatePanel;
  grid: StepGrid;
  parse: Parse;
  linked: ParsedQuery;
  evaluated: ParsedQuery;
  revisions: Revisions;
  evaluation: Evaluation;
  onRun: (expr: string) => void;
  onSelect: (id: string) => void;
  onOpenPanels: (panels: string[], link: string) => void;
  // Made by the panel, so that a keystroke or a pointer here does not render them again.
  menu: ReactNode;
  findings: ReactNode;
  suggestions: ReactNode;
  result: ReactNode;
}

/** The editor and the tree, which follow each keystroke and point at each other. */
export function Workbench(props: Props) {
  const { label, panel, update, grid, parse, linked, evaluated, revisions, evaluation } = props;
  const pause = TYPING_PAUSE[useActiveSource().info.remote ? 'remote' : 'local'];
  const draft = useDraft({
    linked,
    evaluated,
    parse,
    pause,
    onSettle: (text, lastParsed) => openLink(text) || revisions.type(text, lastParsed),
  });
  const { prepared } = draft.typed;
  const { nodes } = draft.lastParsed;
  const inStep = draft.lastParsed.prepared.source === prepared.source;
  const selected = draft.typed === linked ? panel.node : ROOT_ID;

  const [pointedRow, setPointedRow] = useState<string>();
  const [pointedText, setPointedText] = useState<string>();
  const marked = inStep && nodes.find(({ id }) => id === (pointedRow ?? (selected || undefined)));
  const pointAt = (offset: number | undefined) => {
    const span = inStep && offset !== undefined && { from: offset, to: offset + 1 };
    setPointedText(span ? nodeCovering(nodes, span, ({ outer }) => prepared.toSource(outer))?.id : undefined);
  };

  const openLink = (text: string): boolean => {
    const panels = panelsInLink(text);
    if (panels.length === 0) return false;
    draft.discard();
    props.onOpenPanels(panels, text);
    return true;
  };
  const onPaste = (event: ClipboardEvent) => {
    if (!openLink(event.clipboardData.getData('text/plain'))) return;
    event.preventDefault();
    event.stopPropagation();
  };
  const run = useCallbackRef(() => {
    if (openLink(prepared.source)) return;
    draft.discard();
    props.onRun(prepared.source);
  });
  const stop = useCallbackRef(evaluation.stop);
  const [busyViews, countBusy] = useReducer((count: number, change: number) => count + change, 0);
  const running = (evaluation.running || busyViews > 0) && draft.typed === linked;
  const withTree = nodes.length > 0 && !panel.treeHidden;

  return (
    <BusyCounter value={countBusy}>
      <div className={classes.bar}>
        <div className={classes.editor} onPasteCapture={onPaste}>
          <QueryEditor
            label={label}
            value={prepared.source}
            errors={prepared.errors}
            range={grid}
            highlight={marked ? prepared.toSource(marked.expr) : undefined}
            onChange={draft.change}
            onRun={run}
            onPointAt={pointAt}
          />
        </div>
        <div className={classes.buttons}>
          <RunButton running={running} onRun={run} onStop={stop} />
          {props.menu}
        </div>
      </div>
      <VariableInputs
        variables={draft.lastParsed.prepared.variables}
        values={panel.variables}
        range={grid}
        onChange={(variables) => update({ variables })}
      />
      {props.findings}
      {withTree || props.result ? (
        <div
          className={classes.split}
          data-with-tree={withTree || undefined}
          data-held={evaluated !== linked || undefined}
        >
          {withTree && (
            <TreePane
              parsed={draft.lastParsed}
              facts={evaluation.facts}
              stopped={evaluation.stopped}
              selected={selected}
              pointed={pointedText}
              collapsed={draft.typed === linked ? panel.collapsed : []}
              onPoint={setPointedRow}
              onAct={draft.settle}
              onSelect={props.onSelect}
              onCollapse={(collapsed) => update({ collapsed }, { replace: true })}
              onEdit={inStep ? revisions.edit : undefined}
              onUndo={revisions.undo}
            />
          )}
          {props.result ?? <div className="panel" />}
        </div>
      ) : (
        props.suggestions
      )}
    </BusyCounter>
  );
}
