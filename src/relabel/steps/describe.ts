import { getLabel, type LabelEntry, type Labels } from '../../model/labels/labels';
import { code, say, type Prose } from '../../model/text/prose';
import { formatCount } from '../../model/text/strings';
import type { JobSettings } from '../config/config';
import { patternsBySource } from '../patterns';
import { isValidName, type Action, type RelabelRule } from '../rule';
import { dropsWhen, nameMapperOf, replacerOf } from '../run/actions';
import { hashOf } from '../run/hash';
import { listed, quotedCode, shownRegex } from '../wording';
import type { Matching } from './matching';

/** One of the two values is empty for a label that is added or removed. */
export interface LabelChange {
  readonly name: string;
  readonly before: string;
  readonly after: string;
}

interface AppliedRule {
  readonly rule: RelabelRule;
  readonly matching: Matching;
  readonly changes: readonly LabelChange[];
  readonly after: Labels;
  /** "the target" or "the series". */
  readonly subject: Prose;
  readonly settings: JobSettings;
}

function stateOf([name, value]: LabelEntry): Prose {
  return value === '' ? say`${code(name)} is not set` : say`${code(name)} is ${quotedCode(value)}`;
}

function sourceState({ sources, value = '' }: Matching): Prose {
  if (sources.length === 0) return say`With no source labels the value is empty`;
  return sources.length === 1 ? stateOf(sources[0]) : say`The joined value is ${quotedCode(value)}`;
}

/** Of several source labels, names the one at fault when the regex has a piece for each. */
function mismatch({ rule, matching }: AppliedRule): Prose {
  const { sources } = matching;
  const pieces = patternsBySource(rule, sources);
  const at = pieces?.findIndex((piece, i) => !piece.test(sources[i][1])) ?? -1;
  if (pieces && pieces.length > 1 && at >= 0)
    return say`${stateOf(sources[at])}, where the regex needs ${code(shownRegex(pieces[at].pattern))}`;
  return say`${sourceState(matching)}, which the regex does not match`;
}

function written({ matching, changes }: AppliedRule, [name, value]: LabelEntry): Prose {
  if (value === '')
    return changes.length > 0 ? say`${code(name)} is removed` : say`${code(name)} stays unset`;
  if (changes.length === 0) return say`${code(name)} stays ${quotedCode(value)}`;
  return getLabel(matching.before, name) === ''
    ? say`${code(name)} is set to ${quotedCode(value)}`
    : say`${code(name)} becomes ${quotedCode(value)}`;
}

function describeReplace(applied: AppliedRule): Prose {
  const { rule, matching, settings } = applied;
  const label = replacerOf(rule)(matching.value ?? '');
  if (!label) return say`${mismatch(applied)}, so nothing changes.`;
  if (!isValidName(label[0], settings.legacyNames)) {
    return say`The target label comes out as ${quotedCode(label[0])}, which is not a valid name, so nothing changes.`;
  }
  if (label[1] !== '') return say`${written(applied, label)}.`;
  const unset = matching.sources.length === 1 && matching.value === '' && rule.replacement !== '';
  return say`${unset ? sourceState(matching) : say`The replacement is empty`}, so ${written(applied, label)}.`;
}

function verdict({ rule, matching, subject }: AppliedRule): Prose {
  return matching.matched === dropsWhen(rule) ? say`so ${subject} is dropped` : say`so ${subject} is kept`;
}

function describeFilter(applied: AppliedRule): Prose {
  const { matching } = applied;
  const state = matching.matched ? say`${sourceState(matching)}, which the regex matches` : mismatch(applied);
  return say`${state}, ${verdict(applied)}.`;
}

function describeComparison(applied: AppliedRule): Prose {
  const { rule, matching } = applied;
  const target = stateOf([rule.targetLabel, getLabel(matching.before, rule.targetLabel)]);
  const relation = matching.matched ? say`they are equal` : say`they differ`;
  return say`${sourceState(matching)} and ${target}: ${relation}, ${verdict(applied)}.`;
}

function writtenToTarget(applied: AppliedRule): Prose {
  return written(applied, [applied.rule.targetLabel, getLabel(applied.after, applied.rule.targetLabel)]);
}

function describeHash(applied: AppliedRule): Prose {
  const hash = String(hashOf(applied.matching.value ?? ''));
  return say`The value hashes to ${code(hash)}; modulo ${code(String(applied.rule.modulus))}, ${writtenToTarget(applied)}.`;
}

function describeCase(applied: AppliedRule): Prose {
  return say`${sourceState(applied.matching)}, so ${writtenToTarget(applied)}.`;
}

function namesMatch(count: number): Prose {
  if (count === 0) return say`No label name matches`;
  return count === 1 ? say`1 label name matches` : say`${formatCount(count)} label names match`;
}

function describeMap({ rule, matching: { matches }, changes }: AppliedRule): Prose {
  if (matches.length === 0) return say`${namesMatch(0)}, so nothing is copied.`;
  const mappedName = nameMapperOf(rule);
  const copies = listed([...new Set(matches.map(({ text }) => mappedName(text) || '""'))]);
  if (changes.length === 0)
    return say`${namesMatch(matches.length)}, but copying to ${copies} changes nothing.`;
  return say`${namesMatch(matches.length)}; ${matches.length === 1 ? say`its value is` : say`their values are`} copied to ${copies}.`;
}

function describeRemoval({ rule, matching, changes, after }: AppliedRule): Prose {
  const state = namesMatch(matching.matches.length);
  if (changes.length === 0) {
    return say`${rule.action === 'labelkeep' ? say`Every label name matches` : state}, so nothing is removed.`;
  }
  if (after.length === 0) return say`${state}, so every label is removed.`;
  const removed = listed(changes.map(({ name }) => name));
  return say`${state}, so ${removed} ${changes.length === 1 ? say`is` : say`are`} removed.`;
}

const DESCRIBERS: Record<Action, (applied: AppliedRule) => Prose> = {
  replace: describeReplace,
  keep: describeFilter,
  drop: describeFilter,
  keepequal: describeComparison,
  dropequal: describeComparison,
  hashmod: describeHash,
  lowercase: describeCase,
  uppercase: describeCase,
  labelmap: describeMap,
  labeldrop: describeRemoval,
  labelkeep: describeRemoval,
};

/** One sentence on what a rule did, or why it did nothing. */
export function describeRule(applied: AppliedRule): Prose {
  return DESCRIBERS[applied.rule.action](applied);
}
