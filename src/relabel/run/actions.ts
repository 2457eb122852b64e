import type { LabelEntry } from '../../model/labels/labels';
import { compileRegex } from '../../model/labels/regex';
import { compileTemplate } from '../../model/labels/replacement';
import { isValidName, type Action, type Rule } from '../rule';
import { hashOf } from './hash';
import { interned } from './interned';
import type { LabelSet } from './label-set';
import { lowerCase, upperCase } from './letter-case';
import { rememberedByPlace, rememberedByValues } from './remembered';

/** Changes the labels as the rule says. Returns whether its regex or comparison matched. */
export type Apply = (labels: LabelSet) => boolean;

export function sourceValue({ sourceLabels, separator }: Rule, labels: LabelSet): string {
  let value = sourceLabels.length === 0 ? '' : labels.get(sourceLabels[0]);
  for (let i = 1; i < sourceLabels.length; i++) value += separator + labels.get(sourceLabels[i]);
  return value;
}

function rememberedBySources<Result>(
  rule: Rule,
  compute: (value: string) => Result,
): (labels: LabelSet) => Result {
  return rememberedByValues(rule.sourceLabels, (labels) => compute(sourceValue(rule, labels)));
}

/** Gives the label that a `replace` rule writes for a source value; `null` when the regex does not match. */
export function replacerOf(rule: Rule): (value: string) => LabelEntry | null {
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
export function nameMapperOf(rule: Rule): (name: string) => string | null {
  const replacer = replacerOf(rule);
  return (name) => replacer(name)?.[1] ?? null;
}

function replace(rule: Rule, legacyNames: boolean): Apply {
  const labelFor = rememberedBySources(rule, replacerOf(rule));
  return (labels) => {
    const label = labelFor(labels);
    if (label && isValidName(label[0], legacyNames)) labels.set(label[0], label[1]);
    return label !== null;
  };
}

function testSource(rule: Rule): Apply {
  return rememberedBySources(rule, compileRegex(rule.regex).test);
}

function compareWithTarget(rule: Rule): Apply {
  return (labels) => sourceValue(rule, labels) === labels.get(rule.targetLabel);
}

function convert(rule: Rule, converter: (value: string) => string): Apply {
  const converted = rememberedBySources(rule, converter);
  return (labels) => {
    labels.set(rule.targetLabel, converted(labels));
    return true;
  };
}

function copyLabels(rule: Rule): Apply {
  const nameFor = rememberedByPlace(nameMapperOf(rule));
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

function removeLabels(rule: Rule, matching: boolean): Apply {
  const { test } = compileRegex(rule.regex);
  const unwanted = rememberedByPlace((name) => test(name) === matching);
  return (labels) => {
    const before = labels.names.length;
    labels.removeWhere(unwanted);
    return matching ? labels.names.length < before : labels.names.length > 0;
  };
}

const COMPILERS: Record<Action, (rule: Rule, legacyNames: boolean) => Apply> = {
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

export function compileAction(rule: Rule, legacyNames: boolean): Apply {
  const names = { sourceLabels: rule.sourceLabels.map(interned), targetLabel: interned(rule.targetLabel) };
  return COMPILERS[rule.action]({ ...rule, ...names }, legacyNames);
}

/** The result of `Apply` on which the input is dropped; `undefined` for an action that never drops. */
export function dropsWhen({ action }: Rule): boolean | undefined {
  if (action === 'drop' || action === 'dropequal') return true;
  return action === 'keep' || action === 'keepequal' ? false : undefined;
}
