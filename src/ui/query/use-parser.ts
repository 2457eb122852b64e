import { useCallback, useMemo } from 'react';
import { buildTree, type TreeNode } from '../../explain/tree/tree';
import type { StepGrid } from '../../model/time/time';
import { prepareQuery, type PreparedQuery } from '../../promql/variables';
import { useActiveSource } from '../shared/source/active-source';
import { resolveGrid } from '../shared/time/time-choice';
import type { Panel } from './link/panel-link';

export interface ParsedQuery {
  readonly prepared: PreparedQuery;
  /** Empty after a syntax error. */
  readonly nodes: readonly TreeNode[];
}

export type Parse = (source: string) => ParsedQuery;

/** A panel's steps, and a parser with its variables filled in. Both stay the same while other settings change. */
export function useParser({ time, variables }: Panel): { grid: StepGrid; parse: Parse } {
  const active = useActiveSource();
  const { start, end, step } = resolveGrid(time, active);
  const grid = useMemo(() => ({ start, end, step }), [start, end, step]);
  const scrapeInterval = active.info.sampleInterval;
  const savedValues = JSON.stringify([...variables]);
  const parse = useCallback(
    (source: string) => {
      const values = new Map(JSON.parse(savedValues) as [string, string][]);
      const prepared = prepareQuery(source, values, { ...grid, scrapeInterval });
      return { prepared, nodes: prepared.expr ? buildTree(prepared.expr, prepared.errors.length > 0) : [] };
    },
    [savedValues, grid, scrapeInterval],
  );
  return { grid, parse };
}
