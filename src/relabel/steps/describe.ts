import { getLabel, type LabelEntry, type Labels } from '../../model/labels/labels';
import type { JobSettings } from '../config/config';
import { patternsBySource } from '../patterns';
import { listed, quoted, say, shownRegex, type Phrase } from '../phrase';
import { isValidName, type Action, type Rule } from '../rule';
import { dropsWhen, nameMapperOf, replacerOf } from '../run/actions';
import { hashOf } from '../run/hash';
import type { LabelChange } from './trace';
import type { Working } from './working';

interface Taken {
  readonly rule: Rule;
  readonly working: Working;
  readonly changes: readonly LabelChange[];
  readonly after: Labels;
  /** "the target" or "the series". */
  readonly subject: Phrase;
  readonly settings: JobSettings;
}

function stateOf([name, value]: LabelEntry): Phrase {
  return value === '' ? say`${name} is not set` : say`${name} is ${quoted(value)}`;
}

function sourceState({ sources, value = '' }: Working): Phrase {
  if (sources.length === 0) return say`With no source labels the value is empty`;
  return sources.length === 1 ? stateOf(sources[0]) : say`The joined value is ${quoted(value)}`;
}

/** Of several source labels, names the one at fault when the regex has a piece for each. */
function mismatch({ rule, working }: Taken): Phrase {
  const { sources } = working;
  const pieces = patternsBySource(
    rule.regex,
    rule.separator,
    sources.map(([, value]) => value),
  );
  const at = pieces?.findIndex((piece, i) => !piece.test(sources[i][1])) ?? -1;
  if (pieces && pieces.length > 1 && at >= 0)
    return say`${stateOf(sources[at])}, where the regex needs ${shownRegex(pieces[at].pattern)}`;
  return say`${sourceState(working)}, which the regex does not match`;
}

function written({ working, changes }: Taken, [name, value]: LabelEntry): Phrase {
  if (value === '') return changes.length > 0 ? say`${name} is removed` : say`${name} stays unset`;
  if (changes.length === 0) return say`${name} stays ${quoted(value)}`;
  return getLabel(working.before, name) === ''
    ? say`${name} is set to ${quoted(value)}`
    : say`${name} becomes ${quoted(value)}`;
}

function describeReplace(taken: Taken): Phrase {
  const { rule, working, settings } = taken;
  const label = replacerOf(rule)(working.value ?? '');
  if (!label) return say`${mismatch(taken)}, so nothing changes.`;
  if (!isValidName(label[0], settings.legacyNames)) {
    return say`The target label comes out as ${quoted(label[0])}, which is not a valid name, so nothing changes.`;
  }
  if (label[1] !== '') return say`${written(taken, label)}.`;
  const unset = working.sources.length === 1 && working.value === '' && rule.replacement !== '';
  return say`${unset ? sourceState(working) : say`The replacement is empty`}, so ${written(taken, label)}.`;
}

function verdict({ rule, working, subject }: Taken): Phrase {
  return working.matched === dropsWhen(rule) ? say`so ${subject} is dropped` : say`so ${subject} is kept`;
}

function describeFilter(taken: Taken): Phrase {
  const { working } = taken;
  const finding = working.matched ? say`${sourceState(working)}, which the regex matches` : mismatch(taken);
  return say`${finding}, ${verdict(taken)}.`;
}

function describeComparison(taken: Taken): Phrase {
  const { rule, working } = taken;
  const target = stateOf([rule.targetLabel, getLabel(working.before, rule.targetLabel)]);
  const relation = working.matched ? say`they are equal` : say`they differ`;
  return say`${sourceState(working)} and ${target}: ${relation}, ${verdict(taken)}.`;
}

function writtenToTarget(taken: Taken): Phrase {
  return written(taken, [taken.rule.targetLabel, getLabel(taken.after, taken.rule.targetLabel)]);
}

function describeHash(taken: Taken): Phrase {
  const hash = String(hashOf(taken.working.value ?? ''));
  return say`The value hashes to ${hash}; modulo ${String(taken.rule.modulus)}, ${writtenToTarget(taken)}.`;
}

function describeCase(taken: Taken): Phrase {
  return say`${sourceState(taken.working)}, so ${writtenToTarget(taken)}.`;
}

function namesMatch(count: number): Phrase {
  if (count === 0) return say`No label name matches`;
  return count === 1 ? say`1 label name matches` : say`${count} label names match`;
}

function describeMap({ rule, working: { matches }, changes }: Taken): Phrase {
  if (matches.length === 0) return say`${namesMatch(0)}, so nothing is copied.`;
  const mappedName = nameMapperOf(rule);
  const copies = listed([...new Set(matches.map(({ text }) => mappedName(text) || '""'))]);
  if (changes.length === 0)
    return say`${namesMatch(matches.length)}, but copying to ${copies} changes nothing.`;
  return say`${namesMatch(matches.length)}; ${matches.length === 1 ? say`its value is` : say`their values are`} copied to ${copies}.`;
}

function describeRemoval({ rule, working, changes, after }: Taken): Phrase {
  const finding = namesMatch(working.matches.length);
  if (changes.length === 0) {
    return say`${rule.action === 'labelkeep' ? say`Every label name matches` : finding}, so nothing is removed.`;
  }
  if (after.length === 0) return say`${finding}, so every label is removed.`;
  const removed = listed(changes.map(({ name }) => name));
  return say`${finding}, so ${removed} ${changes.length === 1 ? say`is` : say`are`} removed.`;
}

const DESCRIBERS: Record<Action, (taken: Taken) => Phrase> = {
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
export function describeRule(taken: Taken): Phrase {
  return DESCRIBERS[taken.rule.action](taken);
}
