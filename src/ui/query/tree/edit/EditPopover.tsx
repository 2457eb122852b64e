import { Popover } from '@mantine/core';
import type { TreeNode } from '../../../../explain/tree/tree';
import type { PreparedQuery } from '../../../../promql/variables';
import type { FactsByQuery } from '../../requests/use-evaluation';
import { Heading } from '../Heading';
import { GroupingSection, MatchingSection } from './ClauseSections';
import classes from './Edit.module.css';
import { editingOf } from './editing';
import { LabelValues } from './LabelValues';
import { RemoveSection } from './RemoveSection';
import { WrapSection } from './WrapSection';

export interface EditTarget {
  readonly id: string;
  /** Set when one of the node's labels was chosen, to filter by. */
  readonly label: string | undefined;
  readonly anchor: DOMRect;
}

interface Props {
  target: EditTarget;
  node: TreeNode;
  prepared: PreparedQuery;
  facts: FactsByQuery;
  onEdit: (source: string) => void;
  onClose: (refocus: boolean) => void;
}

/** Changes to a node that need no typing. */
export default function EditPopover({ target, node, prepared, facts, onEdit, onClose }: Props) {
  const { label, anchor } = target;
  const editing = editingOf(node, prepared, facts, onEdit, () => onClose(true));
  const { expr } = node;
  return (
    <Popover
      opened
      trapFocus
      closeOnEscape={false}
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
        aria-label={label === undefined ? 'Edit this part' : `Filter by ${label}`}
        onKeyDown={({ key }) => key === 'Escape' && onClose(true)}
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
