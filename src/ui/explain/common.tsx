// What the views of all kinds of node are made of.
import { Button } from '@mantine/core';
import { useState } from 'react';
import type { Groups } from '../../explain/nodes/groups';
import { unitOfValues } from '../../explain/tree/unit';
import type { VectorSample } from '../../model/results';
import { quantity, say, type Prose } from '../../model/text/prose';
import { formatCount } from '../../model/text/strings';
import type { Unit } from '../../model/text/units';
import type { Expr } from '../../promql/ast';
import type { SourceFailure } from '../../sources/source-error';
import { Annotations } from '../shared/Annotations';
import { Callout } from '../shared/Callout';
import { DiagnosticView } from '../shared/Diagnostic';
import { Quantity } from '../shared/Quantity';
import { Sentence } from '../shared/Sentence';
import { retryFailed } from '../shared/source/use-answers';
import { useMetadata } from '../shared/source/use-metadata';
import { EmptyState, ErrorState, LoadingState } from '../shared/States';
import classes from './Explain.module.css';

export function useUnitOf(): (expr: Expr) => Unit {
  const { metadata } = useMetadata();
  return (expr) => unitOfValues(expr, metadata);
}

/** Stands in for an explanation that has failed or is on its way. */
export function Pending({ failure }: { failure: SourceFailure | undefined }) {
  if (!failure) return <LoadingState />;
  return failure.kind === 'execution' ? (
    <EmptyState title="An input of this subexpression fails">
      The findings above say why. Select the failing subexpression in the tree to see its data.
    </EmptyState>
  ) : (
    <ErrorState
      title="The data for this subexpression could not be read"
      error={failure}
      onRetry={retryFailed}
    />
  );
}

export function NoInput() {
  return (
    <EmptyState title="No series comes in">
      There is nothing to work on at this time. The findings above say why a query is empty.
    </EmptyState>
  );
}

export function SourceFeedback({ annotations, failure }: Omit<Groups, 'byKey'>) {
  return failure ? (
    <Callout level="error">{failure.message}</Callout>
  ) : (
    <Annotations annotations={annotations} />
  );
}

export function Steps({ steps }: { steps: readonly Prose[] }) {
  return (
    <ol className={classes.steps} aria-label="Calculation">
      {steps.map((step, i) => (
        <li key={i}>
          <Sentence prose={step} />
        </li>
      ))}
    </ol>
  );
}

export function SampleValue({ sample: { value, histogram }, unit }: { sample: VectorSample; unit: Unit }) {
  if (!histogram) return <Quantity value={value} unit={unit} digits={4} />;
  return (
    <span className="quantity">
      <span className="dim">histogram, count</span> <Quantity value={histogram.count} digits={4} />
    </span>
  );
}

const FIRST_SHOWN = 20;
const GROWTH = 5;

/** The start of a long list, and a button for more of it. */
export function useShown<Item>(items: readonly Item[], first = FIRST_SHOWN) {
  const [count, setCount] = useState(first);
  // A button takes as much room as the row or two that it would hide.
  const rest = items.length > count + 2 ? items.length - count : 0;
  const more = rest > 0 && (
    <Button
      size="compact-xs"
      variant="subtle"
      className={classes.more}
      onClick={() => setCount(count * GROWTH)}
    >
      Show more ({formatCount(rest)} left)
    </Button>
  );
  return { shown: items.slice(0, items.length - rest), more };
}

/** Whether the source's own answer is the one that the calculation arrives at, give or take rounding. */
export function agrees(ours: number, theirs: number): boolean {
  return Object.is(ours, theirs) || Math.abs(ours - theirs) <= 1e-9 * Math.abs(theirs);
}

export function Disagreement({ theirs, unit }: { theirs: number; unit?: Unit }) {
  const message = say`This source answers ${quantity(theirs, unit, 6)}, so it does not work this out as Prometheus does, or its data changed between two requests. VictoriaMetrics, for one, has its own method. The steps here are Prometheus’s.`;
  return <DiagnosticView diagnostic={{ id: 'source-disagrees', severity: 'warning', message }} />;
}
