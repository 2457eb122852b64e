import { useRef, useState } from 'react';
import { ROOT_ID } from '../../explain/tree/tree';
import type { Panel } from './link/panel-link';
import type { UpdatePanel } from './link/use-panels';

/** The ways in which a panel's query changes, each with its own effect on Back and on Undo. */
export interface Revisions {
  /** The query to evaluate. While typing has left a syntax error, it is the last text without one. */
  readonly evaluated: string;
  /** A pause in typing. The pauses of one spell of typing share an entry in the history. */
  type(expr: string, lastParsed: string): void;
  /** Evaluates the text as it is, even if it does not parse. */
  run(expr: string): void;
  /** A change made for the user, which can be undone. */
  edit(expr: string, node?: string): void;
  readonly undo: (() => void) | undefined;
}

type QueryState = Pick<Panel, 'expr' | 'node' | 'collapsed' | 'picked' | 'showAll'>;

function afresh(expr: string, node = ROOT_ID): QueryState {
  return { expr, node, collapsed: [], picked: [], showAll: false };
}

export function useRevisions(panel: Panel, update: UpdatePanel): Revisions {
  const [typed, setTyped] = useState<{ expr: string; lastParsed: string }>();
  const [edits, setEdits] = useState<readonly { before: QueryState; after: string }[]>([]);
  const typedLink = useRef<string>(undefined);

  const revise = (expr: string) => {
    if (expr !== panel.expr) update(afresh(expr), { replace: location.hash === typedLink.current });
  };
  const last = edits.at(-1);
  const undo = () => {
    setEdits(edits.slice(0, -1));
    if (last) update(last.before);
  };
  return {
    evaluated: typed?.expr === panel.expr ? typed.lastParsed : panel.expr,
    type(expr, lastParsed) {
      if (expr === panel.expr) return;
      setTyped({ expr, lastParsed });
      revise(expr);
      typedLink.current = location.hash;
    },
    run(expr) {
      setTyped(undefined);
      revise(expr);
      typedLink.current = undefined;
    },
    edit(expr, node) {
      const { collapsed, picked, showAll } = panel;
      const before = { expr: panel.expr, node: panel.node, collapsed, picked, showAll };
      setEdits([...edits, { before, after: expr }]);
      setTyped(undefined);
      update(afresh(expr, node));
    },
    undo: last?.after === panel.expr ? undo : undefined,
  };
}
