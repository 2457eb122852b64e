import { memo } from 'react';
import { headingOf, headingText } from '../../../explain/tree/heading';
import type { TreeNode } from '../../../explain/tree/tree';
import classes from './Tree.module.css';

function Tokens({ node }: { node: TreeNode }) {
  return (
    <code className={classes.heading}>
      {headingOf(node.expr).map(([kind, text], i) =>
        kind === 'plain' ? (
          text
        ) : (
          <span key={i} data-token={kind}>
            {(kind === 'label' || text.startsWith('[')) && <wbr />}
            {text}
          </span>
        ),
      )}
    </code>
  );
}

/** A node's own part of the query, in the editor's colours. */
export const Heading = memo(Tokens, (a, b) => headingText(a.node.expr) === headingText(b.node.expr));
