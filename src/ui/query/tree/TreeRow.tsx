import { IconChevronDown, IconPencil } from '@tabler/icons-react';
import { memo, type CSSProperties } from 'react';
import { shallow } from 'zustand/shallow';
import type { NodeFacts } from '../../../explain/tree/survey';
import type { TreeNode } from '../../../explain/tree/tree';
import { plural } from '../../../model/strings';
import { formatQuantity } from '../../../model/units';
import { TYPE_NAMES } from '../../../promql/types';
import { Quantity } from '../../shared/Quantity';
import { Heading } from './Heading';
import { LabelChips } from './LabelChips';
import { Sparkline } from './Sparkline';
import classes from './Tree.module.css';

interface Props {
  node: TreeNode;
  facts: NodeFacts | undefined;
  /** What is wrong with this very node, when the query does not type-check. */
  problem: string | undefined;
  selected: boolean;
  pointed: boolean;
  collapsed: boolean;
  /** The one row that Tab stops at. */
  active: boolean;
  /** Stands in for facts that have not come. */
  waiting: string;
}

function Outcome({ node, facts, waiting }: Pick<Props, 'node' | 'facts' | 'waiting'>) {
  if (!node.valid) return <span data-tone="error">invalid</span>;
  if (!facts) return <span className="dim">{waiting}</span>;
  if (facts.failure) return <span data-tone="error">fails</span>;
  if (facts.result?.type === 'scalar') return <Quantity value={facts.result.value} digits={4} />;
  const { count = 0 } = facts;
  return <span data-tone={count === 0 ? 'warning' : undefined}>{plural(count, 'series', 'series')}</span>;
}

function Row({ node, facts, problem, selected, pointed, collapsed, active, waiting }: Props) {
  const { id, depth, parent, children, type, expr } = node;
  const literal = expr.kind === 'number' || expr.kind === 'string';
  const tabIndex = active ? 0 : -1;
  const trouble = problem ?? (facts?.failsBelow ? undefined : facts?.failure?.message);
  return (
    <div
      role="treeitem"
      className={classes.row}
      style={{ '--depth': depth } as CSSProperties}
      tabIndex={tabIndex}
      aria-level={depth + 1}
      aria-posinset={parent ? parent.children.indexOf(node) + 1 : 1}
      aria-setsize={parent?.children.length ?? 1}
      aria-expanded={children.length > 0 ? !collapsed : undefined}
      aria-selected={selected}
      data-node={id}
      data-pointed={pointed || undefined}
      data-stale={facts?.stale || undefined}
    >
      <span className={classes.twisty} data-toggle={children.length > 0 || undefined} aria-hidden>
        {children.length > 0 && <IconChevronDown size={14} />}
      </span>
      <div className={classes.name}>
        <Heading node={node} /> <span className={classes.type}>{TYPE_NAMES[type]}</span>{' '}
        {collapsed && <code className={classes.folded}>{node.query}</code>}
      </div>
      {!literal && (
        <>
          {facts?.sparkline && <Sparkline result={facts.sparkline} />}{' '}
          <div className={classes.outcome}>
            <Outcome node={node} facts={facts} waiting={waiting} />{' '}
            {facts?.elapsed !== undefined && (
              <span className={classes.elapsed} title="How long the source took to answer">
                {facts.elapsed < 1 ? '<1 ms' : formatQuantity(Math.round(facts.elapsed), 'milliseconds')}
              </span>
            )}
          </div>{' '}
          <div className={classes.labels}>
            {trouble && <span data-tone="error">{trouble}</span>}
            {facts?.failsBelow && 'because an input fails'}
            {facts?.count !== undefined && !facts.labels && 'Counted only: too many to fetch unasked'}
            {facts && <LabelChips facts={facts} tabIndex={tabIndex} />}
          </div>
        </>
      )}
      <button
        type="button"
        className={classes.edit}
        tabIndex={tabIndex}
        aria-label="Edit"
        title="Edit (E)"
        aria-haspopup="dialog"
        data-edit
      >
        <IconPencil size={14} stroke={1.75} aria-hidden />
      </button>
    </div>
  );
}

/** Nodes and facts are made anew on each keystroke and each answer, so they are compared by what a row shows. */
function appearance({ node, facts, ...flags }: Props) {
  const { id, query, parent } = node;
  const changes = JSON.stringify([facts?.dropped, facts?.added]);
  return {
    ...flags,
    ...facts,
    dropped: changes,
    added: null,
    id,
    query,
    siblings: parent?.children.length,
    known: !!facts,
  };
}

export const TreeRow = memo(Row, (before, after) => shallow(appearance(before), appearance(after)));
