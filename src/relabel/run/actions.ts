import type { LabelEntry } from '../../model/labels/labels';
import { compileRegex } from '../../model/labels/regex';
import { compileTemplate } from '../../model/labels/replacement';
import { MAX_MEMOIZED } from '../limits';
import { isValidName, type Action, type RelabelRule } from '../rule';
import { hashOf } from './hash';
import { interned, type LabelSet } from './label-set';

// Series share most of their names and values, so a regex or a hash runs once for each distinct one.

interface Branch<Result> {
  next: Map<string, Branch<Result>> | undefined;
  result: Result | undefined;
}

/** For a result that depends only on some labels. Looks their values up one by one, since joining them costs more. */
function memoizeByValues<Result>(
  names: readonly string[],
  compute: (labels: LabelSet) => Result,
): (labels: LabelSet) => Result {
  const root: Branch<Result> = { next: undefined, result: undefined };
  let size = 0;
  return (labels) => {
    let branch = root;
    for (let i = 0; i < names.length; i++) {
      const value = labels.get(names[i]);
      const next = (branch.next ??= new Map<string, Branch<Result>>());
      let found = next.get(value);
      if (!found) {
        if (size++ >= MAX_MEMOIZED) return compute(labels);
        next.set(value, (found = { next: undefined, result: undefined }));
      }
      branch = found;
    }
    if (branch.result === undefined) branch.result = compute(labels);
    return branch.result;
  };
}

/** For label names, which mostly stand where they stood in the series before; that saves even the look-up. */
function memoizeByPosition<Result>(
  compute: (name: string) => Result,
): (name: string, place: number) => Result {
  const known = new Map<string, { name: string; result: Result }>();
  const last: { name: string; result: Result }[] = [];
  return (name, place) => {
    if (last[place]?.name !== name) {
      last[place] = known.get(name) ?? { name, result: compute(name) };
      if (known.size < MAX_MEMOIZED) known.set(name, last[place]);
    }
    return last[place].result;
  };
}

// Go maps each character to one character, whatever stands beside it. JavaScript turns ß into SS, and Σ into ς at a word's end.

const ASCII = /^[ -~]*$/;

function isOneCharacter(text: string): boolean {
  return [...text].length === 1;
}

function lowerCase(text: string): string {
  if (ASCII.test(text)) return text.toLowerCase();
  // Only İ gives more than one character: an i, then a combining dot.
  return Array.from(text, (character) => [...character.toLowerCase()][0]).join('');
}

function upperCharacter(character: string): string {
  const upper = character.toUpperCase();
  if (isOneCharacter(upper)) return upper;
  // A Greek letter with an iota below has a capital of its own, which JavaScript spells as two letters.
  const [base, ...marks] = character.normalize('NFD');
  const capital = (base.toUpperCase() + marks.join('')).normalize('NFC');
  return marks.includes('\u0345') && isOneCharacter(capital) ? capital : character;
}

function upperCase(text: string): string {
  return ASCII.test(text) ? text.toUpperCase() : Array.from(text, upperCharacter).join('');
}

/** Changes the labels as the rule says. Returns whether its regex or comparison matched. */
export type Apply = (labels: LabelSet) => boolean;

export function sourceValue({ sourceLabels, separator }: RelabelRule, labels: LabelSet): string {
  let value = sourceLabels.length === 0 ? '' : labels.get(sourceLabels[0]);
  for (let i = 1; i < sourceLabels.length; i++) value += separator + labels.get(sourceLabels[i]);
  return value;
}

function memoizeBySources<Result>(
  rule: RelabelRule,
  compute: (value: string) => Result,
): (labels: LabelSet) => Result {
  return memoizeByValues(rule.sourceLabels, (labels) => compute(sourceValue(rule, labels)));
}

/** Gives the label that a `replace` rule writes for a source value; `null` when the regex does not match. */
export function replacerOf(rule: RelabelRule): (value: string) => LabelEntry | null {
  const regex = compileRegex(rule.regex);
  const [name, replacement] = [rule.targetLabel, rule.replacement].map((text) =>
    compileTemplate(text, regex),
  );
  return (value) => {
    const match = regex.match(value);
    return match ? [name(match), replacement(match)] : null;
  };
}

/** Gives the name that a `labelmap` rule copies a label to; `null` when the regex does not match. */
export function nameMapperOf(rule: RelabelRule): (name: string) => string | null {
  const replacer = replacerOf(rule);
  return (name) => replacer(name)?.[1] ?? null;
}

function replace(rule: RelabelRule, legacyNames: boolean): Apply {
  const labelFor = memoizeBySources(rule, replacerOf(rule));
  return (labels) => {
    const label = labelFor(labels);
    if (label && isValidName(label[0], legacyNames)) labels.set(label[0], label[1]);
    return label !== null;
  };
}

function testSource(rule: RelabelRule): Apply {
  return memoizeBySources(rule, compileRegex(rule.regex).test);
}

function compareWithTarget(rule: RelabelRule): Apply {
  return (labels) => sourceValue(rule, labels) === labels.get(rule.targetLabel);
}

function convert(rule: RelabelRule, converter: (value: string) => string): Apply {
  const converted = memoizeBySources(rule, converter);
  return (labels) => {
    labels.set(rule.targetLabel, converted(labels));
    return true;
  };
}

function copyLabels(rule: RelabelRule): Apply {
  const nameFor = memoizeByPosition(nameMapperOf(rule));
  return (labels) => {
    // Copies are made from the labels as they were, so one copy does not feed the next.
    const copies: LabelEntry[] = [];
    for (let i = 0; i < labels.names.length; i++) {
      const name = nameFor(labels.names[i], i);
      if (name !== null) copies.push([name, labels.values[i]]);
    }
    for (const [name, value] of copies) labels.set(name, value);
    return copies.length > 0;
  };
}

function removeLabels(rule: RelabelRule, matching: boolean): Apply {
  const { test } = compileRegex(rule.regex);
  const unwanted = memoizeByPosition((name) => test(name) === matching);
  return (labels) => {
    const before = labels.names.length;
    labels.removeWhere(unwanted);
    return matching ? labels.names.length < before : labels.names.length > 0;
  };
}

const COMPILERS: Record<Action, (rule: RelabelRule, legacyNames: boolean) => Apply> = {
  replace,
  keep: testSource,
  drop: testSource,
  keepequal: compareWithTarget,
  dropequal: compareWithTarget,
  hashmod: (rule) => convert(rule, (value) => String(hashOf(value) % rule.modulus)),
  lowercase: (rule) => convert(rule, lowerCase),
  uppercase: (rule) => convert(rule, upperCase),
  labelmap: copyLabels,
  labeldrop: (rule) => removeLabels(rule, true),
  labelkeep: (rule) => removeLabels(rule, false),
};

export function compileAction(rule: RelabelRule, legacyNames: boolean): Apply {
  const names = { sourceLabels: rule.sourceLabels.map(interned), targetLabel: interned(rule.targetLabel) };
  return COMPILERS[rule.action]({ ...rule, ...names }, legacyNames);
}

/** The result of `Apply` on which the input is dropped; `undefined` for an action that never drops. */
export function dropsWhen({ action }: RelabelRule): boolean | undefined {
  if (action === 'drop' || action === 'dropequal') return true;
  return action === 'keep' || action === 'keepequal' ? false : undefined;
}
