import { useState } from 'react';
import { MAX_MEASURED_NODES, SPARKLINE_POINTS } from '../../../explain/limits';
import { TreeMeasurer, type NodeFacts } from '../../../explain/tree/measure';
import { resultKey, visibleNodes, type TreeNode } from '../../../explain/tree/tree';
import type { StepGrid } from '../../../model/time/time';
import { useActiveSource } from '../../shared/source/active-source';
import { useAutoRefresh } from '../../shared/source/clock';
import { advanceClock } from '../../shared/source/selection';
import { useAnswers } from '../../shared/source/use-answers';
import { resolveGrid } from '../../shared/time/time-choice';
import type { Panel } from '../link/panel-link';
import type { ParsedQuery } from '../use-parser';
import { readResult, type ResultState } from './read-result';

/** By a node's `resultKey`, so that facts stay with the subexpressions that typing leaves alone. */
export type FactsByKey = ReadonlyMap<string, NodeFacts | undefined>;

export interface Evaluation {
  readonly facts: FactsByKey;
  /** Absent when there is no query. */
  readonly result: ResultState | undefined;
  readonly running: boolean;
  readonly stopped: boolean;
  stop(): void;
  /** Goes on, at the present time. `again` is for a query that has been run: what could differ now is asked anew. */
  start(again: boolean): void;
  /** Lifts the limit on the selected node's series. */
  fetchAll(): void;
}

/** Everything that a panel reads from the source: the selected node's result first, then the tree's facts. */
export function useEvaluation(
  panel: Panel,
  { prepared, nodes }: ParsedQuery,
  node: TreeNode | undefined,
  grid: StepGrid,
): Evaluation {
  const active = useActiveSource();
  const { client, info, serial } = active;

  // A stop holds until the user asks for something else. Each consent is for one query on one source.
  const asked = JSON.stringify([
    serial,
    prepared.source,
    panel.node,
    panel.tab,
    panel.time,
    [...panel.variables],
  ]);
  const [stoppedAt, setStoppedAt] = useState<string>();
  if (stoppedAt !== undefined && stoppedAt !== asked) setStoppedAt(undefined);
  const stopped = stoppedAt === asked;
  const [consent, setConsent] = useState<{ serial: number; query: string }>();
  const unlimited = consent?.serial === serial ? consent.query : undefined;
  const query = node?.query ?? prepared.text;

  const { value, running } = useAnswers((ask) => {
    const { range, end } = panel.time;
    const sparklineGrid = info.singleScrape
      ? undefined
      : resolveGrid({ range, end }, active, SPARKLINE_POINTS);
    const options = { time: grid.end, sparklineGrid, remote: info.remote, unlimited };
    const forResult = new TreeMeasurer(ask, { ...options, priority: 'foreground' });
    const forTree = new TreeMeasurer(ask, { ...options, priority: 'background' });
    const selected = { prepared, node, panel, grid, info, whole: unlimited === query };
    const result = prepared.source.trim() === '' ? undefined : readResult(selected, forResult, ask);
    const rows = panel.treeHidden
      ? []
      : visibleNodes(nodes, panel.collapsed).filter((row, i) => i < MAX_MEASURED_NODES || row === node);
    // Inputs go first: they are quicker, and one slow parent should not keep them waiting.
    return { result, facts: new Map(rows.toReversed().map((row) => [resultKey(row), forTree.facts(row)])) };
  }, stopped);

  const followsClock = info.live && panel.time.end === undefined;
  useAutoRefresh(followsClock ? panel.refresh : undefined, running || stopped);
  return {
    ...value,
    running,
    stopped,
    stop: () => setStoppedAt(asked),
    start(again) {
      setStoppedAt(undefined);
      if (again) client.forget(info.live && !followsClock ? 'all' : 'failed');
      if (followsClock) advanceClock();
    },
    fetchAll: () => setConsent({ serial, query }),
  };
}
