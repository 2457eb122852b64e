import type { ReactNode } from 'react';
import { shareUnder } from '../../../distribution/analysis/estimates';
import { MISSING_INF } from '../../../distribution/cells/diagnostics';
import type { Distribution } from '../../../distribution/cells/distribution';
import { parseObjective, parseQuantity } from '../../../distribution/typed-values';
import { formatQuantity, type Unit } from '../../../model/text/units';
import { CommittedInput } from '../../shared/CommittedInput';
import { useThreshold, type Target } from '../target';
import type { Viewer } from '../use-viewer';
import { BudgetFigures } from './BudgetFigures';
import classes from './Panels.module.css';

function Inputs({ target, threshold, unit }: { target: Target; threshold: number | undefined; unit: Unit }) {
  const commitThreshold = (text: string) => {
    const value = parseQuantity(text, unit);
    if (text !== '' && !Number.isFinite(value))
      return `Write a number, such as ${formatQuantity(threshold ?? 1, unit)}.`;
    target.setThreshold(value);
    return undefined;
  };
  const commitObjective = (text: string) => {
    const objective = parseObjective(text);
    if (objective === undefined) return 'Write a share below 100%, such as 99.9%.';
    target.setObjective(objective);
    return undefined;
  };
  return (
    <div className={classes.inputs}>
      <h3 className="panel-title">Threshold</h3>
      <CommittedInput
        aria-label="Threshold value"
        value={threshold === undefined ? '' : formatQuantity(threshold, unit, 6)}
        onCommit={commitThreshold}
      />
      <span className="dim" aria-hidden>
        Objective
      </span>
      <CommittedInput
        aria-label="Objective"
        value={formatQuantity(target.objective, 'ratio', 10)}
        onCommit={commitObjective}
      />
    </div>
  );
}

function whyNoShare(distribution: Distribution | undefined): string {
  if (distribution?.diagnostics.includes(MISSING_INF))
    return 'Without a +Inf bucket the whole is unknown, and so is any share of it.';
  return distribution?.total
    ? 'Write a threshold to see the share under it.'
    : 'There are no observations to take a share of.';
}

interface Props {
  viewer: Viewer;
  /** Of what is selected, or else of the whole. */
  distribution: Distribution | undefined;
  /** Whether the view is known to leave observations out. */
  incomplete?: boolean;
  /** Follows the figures, when there are any. */
  children?: ReactNode;
}

/** The share of observations under a threshold, and what that leaves of an objective's error budget. */
export function ThresholdPanel({ viewer, distribution, incomplete = false, children }: Props) {
  const { target, scene, focus } = viewer;
  const threshold = useThreshold(target);
  const share = distribution && threshold !== undefined ? shareUnder(distribution, threshold) : undefined;
  return (
    <section className={`panel ${classes.panel}`} aria-label="Threshold and objective">
      <Inputs target={target} threshold={threshold} unit={scene.unit} />
      {share ? (
        <>
          <BudgetFigures
            {...{ share, incomplete }}
            objective={target.objective}
            suggestion={threshold === target.suggestion?.value ? target.suggestion : undefined}
            selected={focus.heatmap !== undefined}
          />
          {children}
        </>
      ) : (
        <p className={classes.nothing}>{whyNoShare(distribution)}</p>
      )}
    </section>
  );
}
