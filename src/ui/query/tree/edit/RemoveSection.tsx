import { Button } from '@mantine/core';
import { matchersInBraces, removeMatcher } from '../../../../explain/tree/edits/matchers';
import { innerNodes, unwrap } from '../../../../explain/tree/edits/unwrap';
import { formatMatcher } from '../../../../model/labels/matchers';
import { isSelector } from '../../../../promql/walk';
import type { Editing } from './editing';

const SIDES = ['Keep the left side', 'Keep the right side'];

export function RemoveSection({ editing: { node, text, offer } }: { editing: Editing }) {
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
