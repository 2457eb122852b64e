import type { ReactNode } from 'react';
import { errorBudget, shareUnder, type Bounded } from '../../../distribution/analysis/estimates';
import type { Distribution } from '../../../distribution/cells/distribution';
import { parseObjective, parseQuantity } from '../../../distribution/typed-values';
import { formatShare } from '../../../distribution/wording';
import { formatFloat } from '../../../model/numbers';
import { formatQuantity, type Unit } from '../../../model/units';
import { CommittedInput } from '../../shared/CommittedInput';
import { useThreshold, type Target } from '../target';
import type { Viewer } from '../use-viewer';
import classes from './Panels.module.css';

interface FigureProps {
  label: string;
  value: Bounded;
  format: (value: number) => string;
  alarming?: boolean;
}

function Figure({ label, value: { estimate, least, most }, format, alarming }: FigureProps) {
  return (
    <div>
      <dt>{label}</dt>
      <dd className={classes.figure} data-alarming={alarming || undefined}>
        <data value={formatFloat(estimate)} title={formatFloat(estimate)}>
          {format(estimate)}
        </data>
      </dd>
      <dd>{least === most ? 'exact' : `estimated; between ${format(least)} and ${format(most)}`}</dd>
    </div>
  );
}

interface FiguresProps {
  share: Bounded;
  target: Target;
  /** Whether the threshold on show is still the suggested one. */
  suggested: boolean;
  /** Whether the share is of a selection rather than of the whole view. */
  selected: boolean;
}

function Figures({ share, target: { objective, suggestion }, suggested, selected }: FiguresProps) {
  const { left, burnRate } = errorBudget(share, objective);
  const [over, allowed] = [share.estimate, objective].map((under) => formatShare(1 - under));
  // A budget against a threshold that nobody chose, and that was bound to fail, would be a false alarm.
  const withBudget = !suggested || suggestion?.meetsObjective;
  const remark = () => {
    if (!withBudget)
      return `The buckets end here, with more than ${allowed} above them, so no threshold can be shown to meet this objective. Set your own threshold or objective to see a budget.`;
    if (left.estimate < 0)
      return `Overspent: ${over} are over the threshold, where the objective allows ${allowed}.`;
    return suggested && !selected ? 'This threshold is a suggestion. Drag it, or type one.' : '';
  };
  return (
    <>
      <dl className={classes.figures}>
        <Figure label="At or under it" value={share} format={formatShare} />
        {withBudget && (
          <>
            <Figure
              label="Error budget left"
              value={left}
              format={formatShare}
              alarming={left.estimate < 0}
            />
            <Figure
              label="Burn rate"
              value={burnRate}
              format={(rate) => `${formatQuantity(rate)}×`}
              alarming={burnRate.estimate > 1}
            />
          </>
        )}
      </dl>
      <span className={classes.scope}>
        {selected && 'These are for the selection. '}
        {remark()}
      </span>
    </>
  );
}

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
  if (distribution?.flaws.includes('no-infinity'))
    return 'Without a +Inf bucket the whole is unknown, and so is any share of it.';
  return distribution?.total
    ? 'Write a threshold to see the share under it.'
    : 'There are no observations to take a share of.';
}

interface Props {
  viewer: Viewer;
  /** Of what is selected, or else of the whole. */
  distribution: Distribution | undefined;
  /** Follows the figures, when there are any. */
  children?: ReactNode;
}

/** The share of observations under a threshold, and what that leaves of an objective's error budget. */
export function ThresholdPanel({ viewer: { target, scene, focus }, distribution, children }: Props) {
  const threshold = useThreshold(target);
  const share = distribution && threshold !== undefined ? shareUnder(distribution, threshold) : undefined;
  return (
    <section className={`panel ${classes.panel}`} aria-label="Threshold and objective">
      <Inputs target={target} threshold={threshold} unit={scene.unit} />
      {share ? (
        <>
          <Figures
            {...{ share, target }}
            suggested={threshold === target.suggestion?.value}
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
