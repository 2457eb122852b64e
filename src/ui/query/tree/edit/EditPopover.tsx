import { Button, Popover } from '@mantine/core';
import { useWindowEvent } from '@mantine/hooks';
import { matchersInBraces, removeMatcher } from '../../../../explain/tree/edits/matchers';
import { innerNodes, unwrap } from '../../../../explain/tree/edits/unwrap';
import type { TreeNode } from '../../../../explain/tree/tree';
import { formatMatcher } from '../../../../model/labels/matchers';
import type { PreparedQuery } from '../../../../promql/variables';
import { isSelector } from '../../../../promql/walk';
import type { FactsByKey } from '../../requests/use-evaluation';
import { Heading } from '../Heading';
import { GroupingSection, MatchingSection } from './ClauseSections';
import classes from './Edit.module.css';
import { editingOf, type Editing } from './editing';
import { LabelValues } from './LabelValues';
import { WrapSection } from './WrapSection';

const SIDES = ['Keep the left side', 'Keep the right side'];

function RemoveSection({ editing: { node, text, offer } }: { editing: Editing }) {
  const { expr } = node;
  const removals = isSelector(expr)
    ? matchersInBraces(expr).map((matcher) => ({
        name: `Remove ${formatMatcher(matcher)}`,
        edits: removeMatcher(expr, matcher, text),
      }))
    : innerNodes(node).map((inner, i) => ({
        name: expr.kind === 'binary' ? SIDES[i] : 'Unwrap',
        edits: unwrap(node, inner, text),
      }));
  if (removals.length === 0) return null;
  return (
    <section>
      <h3>Simplify</h3>
      {removals.map(({ name, edits }, i) => (
        <Button key={i} size="compact-xs" variant="default" fw={400} {...offer(edits)}>
          {name}
        </Button>
      ))}
    </section>
  );
}

export interface EditTarget {
  readonly id: string;
  /** The query that the node is part of. If it changes by other means, as with Back, the editing ends. */
  readonly source: string;
  /** Set when one of the node's labels was chosen, to filter by. */
  readonly label: string | undefined;
  readonly anchor: DOMRect;
}

interface Props {
  target: EditTarget;
  node: TreeNode;
  prepared: PreparedQuery;
  facts: FactsByKey;
  onEdit: (source: string) => void;
  onClose: (refocus: boolean) => void;
}

/** Changes to a node that need no typing. */
export default function EditPopover({ target, node, prepared, facts, onEdit, onClose }: Props) {
  const { label, anchor } = target;
  const editing = editingOf(node, prepared, facts, onEdit, () => onClose(true));
  const { expr } = node;
  // On the window, because an edit can remove the control that has the focus.
  useWindowEvent('keydown', ({ key }) => key === 'Escape' && onClose(true));
  return (
    <Popover
      // A label's values may come after it opens, and the focus should then go to them.
      key={String(label !== undefined && !editing.labelsOf(node))}
      opened
      trapFocus
      closeOnEscape={false}
      hideDetached={false}
      withRoles={false}
      position={label === undefined ? 'right-start' : 'bottom-start'}
      middlewares={{ flip: true, shift: { crossAxis: true, padding: 8 } }}
      onDismiss={() => onClose(false)}
    >
      <Popover.Target>
        <span
          className={classes.anchor}
          style={{ left: anchor.left, top: anchor.top, width: anchor.width, height: anchor.height }}
        />
      </Popover.Target>
      <Popover.Dropdown
        className={classes.popover}
        role="dialog"
        aria-label={label === undefined ? 'Edit this subexpression' : `Filter by ${label}`}
      >
        {label === undefined ? (
          <>
            <Heading node={node} />
            {expr.kind === 'aggregation' && <GroupingSection editing={editing} expr={expr} />}
            {expr.kind === 'binary' && <MatchingSection editing={editing} expr={expr} />}
            <RemoveSection editing={editing} />
            <WrapSection editing={editing} />
          </>
        ) : (
          <LabelValues editing={editing} name={label} />
        )}
      </Popover.Dropdown>
    </Popover>
  );
}
