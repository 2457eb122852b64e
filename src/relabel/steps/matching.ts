import { getLabel, labelNames, type LabelEntry, type Labels } from '../../model/labels/labels';
import { compileRegex } from '../../model/labels/regex';
import { matchesNames, usesRegex, type RelabelRule } from '../rule';
import { sourceValue } from '../run/actions';
import { LabelSet } from '../run/label-set';

export interface Capture {
  /** As a template refers to it: `$1`, or `${name}`. */
  readonly reference: string;
  /** Absent for a group that took no part in the match. */
  readonly text: string | undefined;
  readonly span: readonly [from: number, to: number] | undefined;
}

export interface Match {
  readonly text: string;
  readonly captures: readonly Capture[];
}

/** What a rule saw. */
export interface Matching {
  readonly before: Labels;
  /** Each source label with its value, which is empty when the label is absent. */
  readonly sources: readonly LabelEntry[];
  /** The source values joined; absent for the actions that look at names. */
  readonly value: string | undefined;
  readonly matched: boolean;
  /** The joined value if the regex matches it, or each label name that it matches. */
  readonly matches: readonly Match[];
}

function matchOf(pattern: string, text: string): Match[] {
  const regex = compileRegex(pattern);
  const match = regex.match(text);
  if (!match) return [];
  const names = new Map(
    [...regex.groupNames].flatMap(([name, groups]) => groups.map((group) => [group, name])),
  );
  const captures = match.groups.map((captured, group) => ({
    reference: names.has(group) ? `\${${names.get(group)}}` : `$${group}`,
    text: captured,
    span: match.spans[group],
  }));
  return [{ text, captures: captures.slice(1) }];
}

export function matchingOf(rule: RelabelRule, before: Labels, matched: boolean): Matching {
  if (matchesNames(rule)) {
    const matches = labelNames(before).flatMap((name) => matchOf(rule.regex, name));
    return { before, sources: [], value: undefined, matched, matches };
  }
  const value = sourceValue(rule, new LabelSet().reset(before));
  const sources = rule.sourceLabels.map((name): LabelEntry => [name, getLabel(before, name)]);
  return { before, sources, value, matched, matches: usesRegex(rule) ? matchOf(rule.regex, value) : [] };
}
