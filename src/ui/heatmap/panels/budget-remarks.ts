import type { Budget } from '../../../distribution/analysis/budget';
import type { Bounded } from '../../../distribution/analysis/estimates';
import type { Suggestion } from '../../../distribution/analysis/thresholds';
import { formatShare } from '../../../distribution/wording';

export function verdictRemark({ verdict }: Budget, { least, most }: Bounded, objective: number): string {
  const [fewest, greatest, allowed] = [most, least, objective].map((under) => formatShare(1 - under));
  const rest = `are over the threshold, where the objective allows ${allowed}.`;
  if (verdict === 'unknown')
    return `May be overspent; the buckets cannot tell. Between ${fewest} and ${greatest} ${rest}`;
  return verdict === 'met' ? '' : `Overspent: ${least === most ? '' : 'at least '}${fewest} ${rest}`;
}

export function suggestionRemark({ meetsObjective }: Suggestion, objective: number): string {
  return meetsObjective
    ? 'This threshold is only a suggestion, picked so that the whole view passes. Drag it, or type your own, for a real budget.'
    : `The buckets end here, with more than ${formatShare(1 - objective)} above them, so no threshold can be shown to meet this objective. Set your own threshold or objective to see a budget.`;
}
