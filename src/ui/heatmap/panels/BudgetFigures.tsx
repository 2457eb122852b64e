import { errorBudget, type Budget } from '../../../distribution/analysis/budget';
import type { Bounded } from '../../../distribution/analysis/estimates';
import type { Suggestion } from '../../../distribution/analysis/thresholds';
import { formatShare } from '../../../distribution/wording';
import { formatFloat } from '../../../model/text/numbers';
import { formatQuantity } from '../../../model/text/units';
import { suggestionRemark, verdictRemark } from './budget-remarks';
import classes from './Panels.module.css';

interface FigureProps {
  label: string;
  value: Bounded;
  format: (value: number) => string;
  /** What to call a value whose bounds are equal. */
  exact: string;
  tone?: Budget['verdict'] | 'suggested';
}

function Figure({ label, value: { estimate, least, most }, format, exact, tone }: FigureProps) {
  // In an open-ended bucket there is nothing to interpolate, and the estimate is just one of the bounds.
  const sign = least === most ? '' : estimate === least ? '≥ ' : estimate === most ? '≤ ' : '';
  return (
    <div>
      <dt>{label}</dt>
      <dd className={classes.figure} data-tone={tone}>
        {sign}
        <data value={formatFloat(estimate)} title={formatFloat(estimate)}>
          {format(estimate)}
        </data>
      </dd>
      <dd>
        {least === most ? exact : `${sign ? '' : 'estimated; '}between ${format(least)} and ${format(most)}`}
      </dd>
    </div>
  );
}

interface Props {
  share: Bounded;
  objective: number;
  /** While the threshold on show is still the suggested one. */
  suggestion: Suggestion | undefined;
  /** Whether the share is of a selection rather than of the whole view. */
  selected: boolean;
  /** Whether the view is known to leave observations out. */
  incomplete: boolean;
}

export function BudgetFigures({ share, objective, suggestion, selected, incomplete }: Props) {
  const budget = errorBudget(share, objective);
  const exact = incomplete ? 'of those counted' : 'exact';
  const judged = suggestion
    ? ({ tone: 'suggested', exact: 'if this were your threshold' } as const)
    : { tone: budget.verdict, exact };
  // A budget against a threshold that nobody chose, and that was bound to fail, would be a false alarm.
  const withBudget = suggestion?.meetsObjective ?? true;
  return (
    <>
      <dl className={classes.figures}>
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
      <span className={classes.scope}>
        {selected && 'These are for the selection. '}
        {incomplete && 'What new series had already counted is left out. '}
        {suggestion ? suggestionRemark(suggestion, objective) : verdictRemark(budget, share, objective)}
      </span>
    </>
  );
}
