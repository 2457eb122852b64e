import { memo, type ComponentProps } from 'react';
import { useLasting } from '../use-lasting';
import { looksAlike, RowContent } from './RowContent';
import classes from './Tree.module.css';

/** A row turns grey after this long without fresh facts. */
const STALE_AFTER = 300;

interface Props extends ComponentProps<typeof RowContent> {
  selected: boolean;
  pointed: boolean;
  belowFold: boolean;
}

/** A row's place in the tree, which typing often changes while its content stays as it is. */
function Row({ selected, pointed, belowFold, ...content }: Props) {
  const { node, facts, collapsed, tabIndex } = content;
  const { id, depth, parent, children } = node;
  const stale = useLasting(!facts || !!facts.stale, STALE_AFTER);
  return (
    <div
      role="treeitem"
      className={classes.row}
      tabIndex={tabIndex}
      aria-level={depth + 1}
      aria-posinset={parent ? parent.children.indexOf(node) + 1 : 1}
      aria-setsize={parent?.children.length ?? 1}
      aria-expanded={children.length > 0 ? !collapsed : undefined}
      aria-selected={selected}
      data-node={id}
      data-pointed={pointed || undefined}
      data-stale={stale || undefined}
      data-below-fold={belowFold || undefined}
    >
      <span className={classes.indent} style={{ width: `${depth}em` }} />
      <RowContent {...content} />
    </div>
  );
}

function isUnchanged(a: Props, b: Props): boolean {
  return (
    a.node.id === b.node.id &&
    a.node.parent?.children.length === b.node.parent?.children.length &&
    a.selected === b.selected &&
    a.pointed === b.pointed &&
    a.belowFold === b.belowFold &&
    looksAlike(a, b)
  );
}

export const TreeRow = memo(Row, isUnchanged);
