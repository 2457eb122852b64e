import { IconChevronDown, IconHistory, IconPencil } from '@tabler/icons-react';
import { memo, useState } from 'react';
import { shallow } from 'zustand/shallow';
import { headingText } from '../../../explain/tree/heading';
import type { NodeFacts } from '../../../explain/tree/measure';
import type { TreeNode } from '../../../explain/tree/tree';
import { plural } from '../../../model/text/strings';
import { formatQuantity } from '../../../model/text/units';
import { TYPE_NAMES } from '../../../promql/types';
import { Quantity } from '../../shared/Quantity';
import { useTimeZone } from '../../shared/settings';
import { formatClock } from '../../shared/time/clock-text';
import { describeStep } from '../step-text';
import { Heading } from './Heading';
import { LabelChips } from './LabelChips';
import { Sparkline } from './Sparkline';
import classes from './Tree.module.css';

/** On a row inside a subquery: the time that its figures are of. */
function StepTime({ time, steps }: { time: number; steps: number | undefined }) {
  const zone = useTimeZone();
  return (
    <span className={classes.step} title={describeStep({ time, steps }, zone)}>
      <IconHistory size={12} aria-hidden />
      {steps === 0 ? 'unused: the subquery has no step' : `at ${formatClock(time, zone)}`}
    </span>
  );
}

interface Props {
  node: TreeNode;
  facts: NodeFacts | undefined;
  /** Stands in for facts that have not come. */
  waiting: string;
  /** What is wrong with this very node, when the query does not type-check. */
  error: string | undefined;
  collapsed: boolean;
  tabIndex: number;
}

// A keystroke takes the facts from every row above the changed one. React skips an element that it has seen before.
const CHEVRON = <IconChevronDown size={14} />;
const PENCIL = <IconPencil size={14} stroke={1.75} aria-hidden />;

function Outcome({ node, facts, waiting }: Pick<Props, 'node' | 'facts' | 'waiting'>) {
  if (!node.valid) return <span data-tone="error">invalid</span>;
  if (!facts) return <span className="dim">{waiting}</span>;
  if (facts.failure) return <span data-tone="error">fails</span>;
  if (facts.result?.type === 'scalar') return <Quantity value={facts.result.value} digits={4} />;
  const { count = 0 } = facts;
  return <span data-tone={count === 0 ? 'warning' : undefined}>{plural(count, 'series', 'series')}</span>;
}

/** The text that a row needs besides its heading: all of it when collapsed, and its last term in a chain of operators. */
function asideOf({ node: { expr, query, children }, collapsed }: Pick<Props, 'node' | 'collapsed'>) {
  if (collapsed) return query;
  if (expr.kind !== 'binary' || expr.left.kind !== 'binary') return undefined;
  return `… ${expr.op} ${expr.right.kind === 'paren' ? `(${children[1].query})` : children[1].query}`;
}

function Content({ node, facts, waiting, error, collapsed, tabIndex }: Props) {
  const { children, type, expr } = node;
  const literal = expr.kind === 'number' || expr.kind === 'string';
  const aside = asideOf({ node, collapsed });
  // While typing changes a node, its labels and sparkline stay in grey, so that the rows below do not jump.
  const [earlier, setEarlier] = useState(facts);
  if (facts && facts !== earlier) setEarlier(facts);
  const drawn = facts ?? (node.valid && waiting === '…' ? earlier : undefined);
  const errorText = error ?? (facts?.failsBelow ? undefined : facts?.failure?.message);
  return (
    <>
      <span className={classes.twisty} data-toggle={children.length > 0 || undefined} aria-hidden>
        {children.length > 0 && CHEVRON}
      </span>
      <div className={classes.name}>
        <Heading node={node} /> <span className={classes.type}>{TYPE_NAMES[type]}</span>{' '}
        {drawn?.time !== undefined && <StepTime time={drawn.time} steps={drawn.steps} />}{' '}
        {aside && <code className={`truncate ${classes.aside}`}>{aside}</code>}
      </div>
      {!literal && (
        <>
          {drawn?.sparkline && <Sparkline result={drawn.sparkline} />}{' '}
          <div className={classes.outcome}>
            <Outcome node={node} facts={facts} waiting={waiting} />{' '}
            {facts?.elapsed !== undefined && (
              <span className={classes.elapsed} title="How long the source took to answer">
                {facts.elapsed < 1 ? '<1 ms' : formatQuantity(Math.round(facts.elapsed), 'milliseconds')}
              </span>
            )}
          </div>{' '}
          <div className={classes.labels}>
            {errorText && <span data-tone="error">{errorText}</span>}
            {facts?.failsBelow && 'because an input fails'}
            {facts?.count !== undefined && !facts.labels && 'Counted only: too many to fetch unasked'}
            {drawn && <LabelChips facts={drawn} tabIndex={tabIndex} />}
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
        {PENCIL}
      </button>
    </>
  );
}

/** Nodes are made anew on each keystroke, so they are compared by what is shown of them. */
export function looksAlike(a: Props, b: Props): boolean {
  return (
    a.waiting === b.waiting &&
    a.error === b.error &&
    a.collapsed === b.collapsed &&
    a.tabIndex === b.tabIndex &&
    a.node.type === b.node.type &&
    a.node.valid === b.node.valid &&
    a.node.children.length === b.node.children.length &&
    headingText(a.node.expr) === headingText(b.node.expr) &&
    asideOf(a) === asideOf(b) &&
    (a.facts === b.facts || shallow(comparable(a.facts), comparable(b.facts)))
  );
}

/** Facts are made anew on each answer, and their lists of changed labels with them. */
function comparable(facts: NodeFacts | undefined) {
  return facts && { ...facts, dropped: JSON.stringify(facts.dropped), added: JSON.stringify(facts.added) };
}

export const RowContent = memo(Content, looksAlike);
