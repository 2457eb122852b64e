import { revealed } from '../../model/text/strings';
import { matchesNames, type RelabelRule, type Stage } from '../rule';
import type { Outcome } from '../run/stage';
import { ruleName, type Setup } from '../setup';

/** How a stage ended, in a few words. */
export function verdictOf(setup: Setup, stage: Stage, outcome: Outcome): string {
  if (outcome.kind === 'kept') return 'Kept';
  if (outcome.kind === 'rejected')
    return stage === 'target'
      ? 'Prometheus cannot scrape this target'
      : 'Prometheus would fail the whole scrape';
  const rule = ruleName(setup, { stage, index: outcome.rule });
  return outcome.kind === 'dropped' ? `Dropped by ${rule}` : `Prometheus would refuse ${rule}`;
}

function spellOut(rule: RelabelRule): string {
  const { action, replacement, targetLabel } = rule;
  const regex = revealed(rule.regex);
  const sources = rule.sourceLabels.join(', ');
  if (matchesNames(rule)) return action === 'labelmap' ? `${regex} → ${replacement}` : regex;
  if (action === 'keep' || action === 'drop') return `${sources || '""'} =~ ${regex}`;
  if (action === 'keepequal' || action === 'dropequal') return `${sources || '""'} = ${targetLabel}`;
  if (action === 'hashmod') return `${sources || '""'} mod ${rule.modulus} → ${targetLabel}`;
  return `${sources || JSON.stringify(action === 'replace' ? replacement : '')} → ${targetLabel}`;
}

const MAX_META_LABEL_LENGTH = 36;

/** Discovery labels differ at their end, which a line that is cut short would lose. */
function abbreviate(name: string): string {
  return name.length > MAX_META_LABEL_LENGTH ? `…${name.slice(-24).replace(/^[^_]*_(?=.)/, '')}` : name;
}

/** A rule in one line, without its action: `a, b → c`. */
export function summarizeRule(rule: RelabelRule): string {
  return spellOut(rule).replace(/__meta_\w+/g, abbreviate);
}
