import { revealed } from '../../model/text/strings';
import { matchesNames, type Rule } from '../rule';

function spellOut(rule: Rule): string {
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
export function summarizeRule(rule: Rule): string {
  return spellOut(rule).replace(/__meta_\w+/g, abbreviate);
}
