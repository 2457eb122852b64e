import type { ReactNode } from 'react';
import { shareUnder, type Bounded } from '../../../distribution/analysis/estimates';
import { errorBudget, type ErrorBudget, type Suggestion } from '../../../distribution/analysis/slo';
import { MISSING_INF } from '../../../distribution/cells/diagnostics';
import type { Distribution } from '../../../distribution/cells/distribution';
import { formatShare, parseObjective, parseQuantity } from '../../../distribution/text';
import { formatFloat } from '../../../model/text/numbers';
import { formatQuantity, type Unit } from '../../../model/text/units';
import { CommittedInput } from '../../shared/CommittedInput';
import { useThreshold, type Slo, type Viewer } from '../use-viewer';
import classes from './Panels.module.css';

function verdictRemark({ verdict }: ErrorBudget, { min, max }: Bounded, objective: number): string {
  const [fewest, greatest, allowed] = [max, min, objective].map((under) => formatShare(1 - under));
  const rest = `are over the threshold, where the SLO allows ${allowed}.`;
  if (verdict === 'unknown')
    return `May be overspent; the buckets cannot tell. Between ${fewest} and ${greatest} ${rest}`;
  return verdict === 'met' ? '' : `Overspent: ${min === max ? '' : 'at least '}${fewest} ${rest}`;
}

function suggestionRemark({ meetsObjective }: Suggestion, objective: number): string {
  return meetsObjective
    ? 'This threshold is only a suggestion, picked so that the whole view passes. Drag it, or type your own, for a real error budget.'
    : `The buckets end here, with more than ${formatShare(1 - objective)} above them, so no threshold can be shown to meet this SLO. Set your own threshold or SLO to see an error budget.`;
}

interface FigureProps {
  label: string;
  value: Bounded;
  format: (value: number) => string;
  /** What to call a value whose bounds are equal. */
  exact: string;
  tone?: ErrorBudget['verdict'] | 'suggested';
}

function Figure({ label, value: { estimate, min, max }, format, exact, tone }: FigureProps) {
  // In an open-ended bucket there is nothing to interpolate, and the estimate is just one of the bounds.
  const sign = min === max ? '' : estimate === min ? '≥ ' : estimate === max ? '≤ ' : '';
  return (
    <div>
      <dt>{label}</dt>
      <dd className={classes.figure} data-tone={tone}>
        {sign}
        <data value={formatFloat(estimate)} title={formatFloat(estimate)}>
          {format(estimate)}
        </data>
      </dd>
      <dd>{min === max ? exact : `${sign ? '' : 'estimated; '}between ${format(min)} and ${format(max)}`}</dd>
    </div>
  );
}

interface BudgetProps {
  share: Bounded;
  objective: number;
  /** While the threshold on show is still the suggested one. */
  suggestion: Suggestion | undefined;
  /** Whether the share is of a selection rather than of the whole view. */
  selected: boolean;
  /** Whether the view is known to leave observations out. */
  incomplete: boolean;
}

function BudgetFigures({ share, objective, suggestion, selected, incomplete }: BudgetProps) {
  const budget = errorBudget(share, objective);
  const exact = incomplete ? 'of those counted' : 'exact';
  const judged = suggestion
    ? ({ tone: 'suggested', exact: 'if this were your threshold' } as const)
    : { tone: budget.verdict, exact };
  // A budget against a threshold that nobody chose, and that was bound to fail, would be a false alarm.
  const withBudget = suggestion?.meetsObjective ?? true;
  return (
    <>
      <dl className={`caption ${classes.figures}`}>
        <Figure label="At or under it" value={share} format={formatShare} exact={exact} />
        {withBudget && (
          <>
            <Figure label="Error budget left" value={budget.left} format={formatShare} {...judged} />
            <Figure
              label="Burn rate"
              value={budget.burnRate}
              format={(rate) => `${formatQuantity(rate)}×`}
              {...judged}
            />
          </>
        )}
      </dl>
      <span className="caption">
        {selected && 'These are for the selection. '}
        {incomplete && 'What new series had already counted is left out. '}
        {suggestion ? suggestionRemark(suggestion, objective) : verdictRemark(budget, share, objective)}
      </span>
    </>
  );
}

function Inputs({ slo, threshold, unit }: { slo: Slo; threshold: number | undefined; unit: Unit }) {
  const commitThreshold = (text: string) => {
    const value = parseQuantity(text, unit);
    if (text !== '' && !Number.isFinite(value))
      return `Write a number, such as ${formatQuantity(threshold ?? 1, unit)}.`;
    slo.setThreshold(value);
    return undefined;
  };
  const commitObjective = (text: string) => {
    const objective = parseObjective(text);
    if (objective === undefined) return 'Write a share below 100%, such as 99.9%.';
    slo.setObjective(objective);
    return undefined;
  };
  return (
    <div className={classes.inputs}>
      <h3>Threshold</h3>
      <CommittedInput
        aria-label="Threshold value"
        value={threshold === undefined ? '' : formatQuantity(threshold, unit, 6)}
        onCommit={commitThreshold}
      />
      <span className="dim" aria-hidden>
        SLO
      </span>
      <CommittedInput
        aria-label="SLO"
        value={formatQuantity(slo.objective, 'ratio', 10)}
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

/** The share of observations under a threshold, and what that leaves of an SLO's error budget. */
export function SloPanel({ viewer, distribution, incomplete = false, children }: Props) {
  const { slo, scene, focus } = viewer;
  const threshold = useThreshold(slo);
  const share = distribution && threshold !== undefined ? shareUnder(distribution, threshold) : undefined;
  return (
    <section className={`panel ${classes.panel}`} aria-label="Threshold and SLO">
      <Inputs slo={slo} threshold={threshold} unit={scene.unit} />
      {share ? (
        <>
          <BudgetFigures
            {...{ share, incomplete }}
            objective={slo.objective}
            suggestion={threshold === slo.suggestion?.value ? slo.suggestion : undefined}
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
