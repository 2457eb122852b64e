import { matchesNames, type Rule } from '../rule';

/** A rule in one line, without its action: `a, b → c`. */
export function summarizeRule(rule: Rule): string {
  const { action, regex, replacement, targetLabel } = rule;
  const sources = rule.sourceLabels.join(', ');
  if (matchesNames(rule)) return action === 'labelmap' ? `${regex} → ${replacement}` : regex;
  if (action === 'keep' || action === 'drop') return `${sources || '""'} =~ ${regex}`;
  if (action === 'keepequal' || action === 'dropequal') return `${sources || '""'} = ${targetLabel}`;
  if (action === 'hashmod') return `${sources || '""'} mod ${rule.modulus} → ${targetLabel}`;
  return `${sources || JSON.stringify(action === 'replace' ? replacement : '')} → ${targetLabel}`;
}
