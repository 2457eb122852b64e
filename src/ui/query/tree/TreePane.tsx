import { Button } from '@mantine/core';
import { IconArrowBackUp } from '@tabler/icons-react';
import {
  useEffect,
  useLayoutEffect,
  useMemo,
  useRef,
  useState,
  type KeyboardEvent,
  type MouseEvent,
  type SyntheticEvent,
} from 'react';
import { MAX_MEASURED_NODES } from '../../../explain/limits';
import { headingText } from '../../../explain/tree/heading';
import { nodeCovering, resultKey, ROOT_ID, visibleNodes, type TreeNode } from '../../../explain/tree/tree';
import { useOnDemand } from '../../shared/use-on-demand';
import type { FactsByKey } from '../requests/use-evaluation';
import type { ParsedQuery } from '../use-parser';
import type { EditTarget } from './edit/EditPopover';
import { rekey } from './row-keys';
import { commandFor } from './tree-keys';
import classes from './Tree.module.css';
import { TreeRow } from './TreeRow';

function TreeHeader({ onUndo }: { onUndo: (() => void) | undefined }) {
  return (
    <div className={classes.header}>
      <h2>Tree</h2>
      <span className={`truncate ${classes.usage}`}>
        Click a subexpression for its result, or a label to filter.
      </span>
      {onUndo && (
        <Button
          size="compact-xs"
          variant="default"
          leftSection={<IconArrowBackUp size={14} aria-hidden />}
          onClick={onUndo}
        >
          Undo
        </Button>
      )}
    </div>
  );
}

/** Later rows are surely below the fold. */
const ROWS_IN_SIGHT = 19;

interface Props {
  parsed: ParsedQuery;
  facts: FactsByKey;
  stopped: boolean;
  selected: string;
  /** The node whose text the pointer is on. */
  pointed: string | undefined;
  collapsed: readonly string[];
  onPoint: (id: string | undefined) => void;
  /** Comes before a click or a key takes effect. */
  onAct: () => void;
  onSelect: (id: string) => void;
  onCollapse: (collapsed: string[]) => void;
  /** Absent while the tree is that of an earlier text. */
  onEdit: ((source: string, node: string) => void) | undefined;
  onUndo: (() => void) | undefined;
}

/** Each type error by the innermost node around it that is at fault. */
function errorsByNode({ prepared, nodes }: ParsedQuery): Map<TreeNode | undefined, string> {
  const invalid = nodes.filter(({ valid }) => !valid);
  const spanOf = ({ outer }: TreeNode) => prepared.toSource(outer);
  return new Map(
    prepared.errors.map(({ place, message }) => [nodeCovering(invalid, place.span, spanOf), message]),
  );
}

/** By heading, so that a row keeps its elements when typing adds a row above it or changes its inputs. */
function useKeys(rows: readonly TreeNode[]): readonly number[] {
  const headings = rows.map(({ expr }) => headingText(expr));
  const [before, setBefore] = useState(() => rekey({ headings: [], keys: [] }, headings));
  const keyed = rekey(before, headings);
  if (keyed !== before) setBefore(keyed);
  return keyed.keys;
}

/** The rows are plain and flat, and the tree takes their events: a keystroke renders only the rows that it changes. */
export function TreePane(props: Props) {
  const { parsed, facts, stopped, pointed, collapsed, onPoint, onAct, onCollapse, onEdit, onUndo } = props;
  const tree = useRef<HTMLDivElement>(null);
  const rows = visibleNodes(parsed.nodes, collapsed);
  const keys = useKeys(rows);
  const errors = useMemo(() => errorsByNode(parsed), [parsed]);
  const selected = parsed.nodes.some(({ id }) => id === props.selected) ? props.selected : ROOT_ID;
  const [focused, setFocused] = useState<string>();
  const active = rows.find(({ id }) => id === (focused ?? selected)) ?? rows[0];
  const { source } = parsed.prepared;
  const [editing, setEditing] = useState<EditTarget>();
  if (editing && editing.source !== source) setEditing(undefined);
  const EditPopover = useOnDemand('The node editor', () => import('./edit/EditPopover'), !!editing)?.default;

  const elementOf = (id: string) => tree.current?.querySelector<HTMLElement>(`[data-node="${id}"]`);
  const closest = ({ target }: SyntheticEvent, selector: string) =>
    target instanceof Element ? target.closest<HTMLElement>(selector) : null;
  const rowOf = (event: SyntheticEvent) =>
    rows.find(({ id }) => id === closest(event, '[data-node]')?.dataset.node);

  useEffect(() => {
    const row = tree.current?.querySelector<HTMLElement>('[aria-selected=true]');
    const list = tree.current;
    // Not `scrollIntoView`, which would move the page too.
    if (
      row &&
      list &&
      (row.offsetTop < list.scrollTop || row.offsetTop > list.scrollTop + list.clientHeight - 24)
    )
      list.scrollTop = row.offsetTop - list.clientHeight / 3;
  }, [selected]);

  // An edit replaces rows, so the focus can only go back to one after they have rendered. A passive effect
  // left over from an earlier render would do that too soon, and the next key would be lost.
  const regain = useRef<string>(undefined);
  useLayoutEffect(() => {
    if (regain.current !== undefined) (elementOf(regain.current) ?? elementOf(selected))?.focus();
    regain.current = undefined;
  });

  const undo = (focus: string) => {
    regain.current = focus;
    onUndo?.();
  };
  const select = ({ id }: TreeNode) => id !== selected && props.onSelect(id);
  const toggle = ({ id }: TreeNode) =>
    onCollapse(collapsed.includes(id) ? collapsed.filter((other) => other !== id) : [...collapsed, id]);
  const openEditor = ({ id }: TreeNode, button: HTMLElement | null | undefined) => {
    if (button)
      setEditing({ id, source, label: button.dataset.label, anchor: button.getBoundingClientRect() });
  };
  const onClick = (event: MouseEvent) => {
    const node = rowOf(event);
    if (!node) return;
    onAct();
    if (closest(event, '[data-toggle]')) return toggle(node);
    select(node);
    openEditor(node, closest(event, 'button'));
  };
  const onKeyDown = (event: KeyboardEvent) => {
    const { key, ctrlKey, metaKey, altKey } = event;
    const node = rowOf(event);
    if (node && key === 'z' && (ctrlKey || metaKey) && onUndo) {
      event.preventDefault();
      undo(node.id);
    }
    const command = node && !ctrlKey && !metaKey && !altKey ? commandFor(key, rows, node) : undefined;
    if (!node || !command || (command === 'select' && closest(event, 'button'))) return;
    event.preventDefault();
    onAct();
    if (command === 'toggle') toggle(node);
    else if (command === 'select') select(node);
    else if (command === 'edit')
      openEditor(node, elementOf(node.id)?.querySelector<HTMLElement>('[data-edit]'));
    else if (command.focus) elementOf(command.focus.id)?.focus();
  };
  const closeEditor = (refocus: boolean) => {
    if (refocus) regain.current = editing?.id;
    setEditing(undefined);
  };
  const edited = editing && rows.find(({ id }) => id === editing.id);

  return (
    <div className={`panel ${classes.pane}`}>
      <TreeHeader onUndo={onUndo && (() => undo(selected))} />
      <div
        ref={tree}
        role="tree"
        aria-label="Query tree"
        className={classes.tree}
        data-locked={!onEdit || undefined}
        onClick={onClick}
        onKeyDown={onKeyDown}
        onMouseOver={(event) => onPoint(rowOf(event)?.id)}
        onMouseLeave={() => onPoint(undefined)}
        onFocus={(event) => {
          setFocused(rowOf(event)?.id);
          onPoint(rowOf(event)?.id);
        }}
        onBlur={() => {
          setFocused(undefined);
          onPoint(undefined);
        }}
      >
        {rows.map((node, i) => (
          <TreeRow
            key={keys[i]}
            node={node}
            facts={facts.get(resultKey(node))}
            error={errors.get(node)}
            selected={node.id === selected}
            pointed={node.id === pointed}
            belowFold={i >= ROWS_IN_SIGHT}
            collapsed={node.children.length > 0 && collapsed.includes(node.id)}
            tabIndex={node === active ? 0 : -1}
            waiting={
              stopped ? 'stopped' : i < MAX_MEASURED_NODES || node.id === selected ? '…' : 'click to count'
            }
          />
        ))}
      </div>
      {edited && onEdit && EditPopover && (
        <EditPopover
          target={editing}
          node={edited}
          prepared={parsed.prepared}
          facts={facts}
          onEdit={(next) => {
            setEditing({ ...editing, source: next });
            onEdit(next, edited.id);
          }}
          onClose={closeEditor}
        />
      )}
    </div>
  );
}
