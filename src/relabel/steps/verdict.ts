import type { Stage } from '../rule';
import type { Fate } from '../run/stage';
import { ruleName, type Setup } from '../setup';

/** How a stage ended, in a few words. */
export function verdictOf(setup: Setup, stage: Stage, fate: Fate): string {
  if (fate.kind === 'kept') return 'Kept';
  if (fate.kind === 'rejected')
    return stage === 'target'
      ? 'Prometheus cannot scrape this target'
      : 'Prometheus would fail the whole scrape';
  const rule = ruleName(setup, { stage, index: fate.rule });
  return fate.kind === 'dropped' ? `Dropped by ${rule}` : `Prometheus would refuse ${rule}`;
}
