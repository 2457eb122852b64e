import { nearest } from '../../model/text/nearest';
import { quote } from '../../model/text/strings';
import { replaceWith } from '../problem';
import {
  ACTIONS,
  DEFAULT_RULE,
  fieldKey,
  FIELDS,
  type Action,
  type Dialect,
  type Field,
  type Rule,
} from '../rule';
import { readUnsigned, writeScalar } from '../yaml/scalars';
import type { YamlEntry, YamlMap, YamlNode } from '../yaml/tree';
import { checkRule } from './check-rule';
import type { RuleEntry, RuleList } from './config';
import { Reading } from './reading';

type Fields = RuleEntry['fields'];

function readFields(map: YamlMap, dialect: Dialect, reading: Reading): Fields {
  const keys = FIELDS.map((field) => fieldKey(field, dialect));
  const fields: Partial<Record<Field, YamlEntry>> = {};
  for (const entry of map.entries.values()) {
    const field: Field | undefined = FIELDS[keys.indexOf(entry.key)];
    const meant = field ? entry.key : nearest(entry.key, keys).at(0);
    if (meant) reading.origin.add(entry);
    if (!field) {
      const advice = meant ? `Did you mean ${meant}?` : `A rule has ${keys.join(', ')}.`;
      const fix = meant === undefined ? undefined : replaceWith(entry.keySpan, meant);
      reading.fail(entry.keySpan, `A rule has no field ${quote(entry.key)}. ${advice}`, fix);
    } else if (dialect === 'prometheus' || !omittedByOperator(field, entry.value)) {
      fields[field] = entry;
    }
  }
  return fields;
}

/** The operator leaves out what is null, and most of what is empty, so that the default applies. */
function omittedByOperator(field: Field, value: YamlNode): boolean {
  if (value.kind === 'list') return value.items.length === 0;
  if (value.kind === 'scalar') return value.text === '' && field !== 'replacement' && field !== 'separator';
  return value.kind === 'null';
}

function readAction(entry: YamlEntry | undefined, reading: Reading): Action | undefined {
  const text = reading.text(entry);
  if (!entry || text === undefined) return undefined;
  const action = ACTIONS.find((name) => name === text.toLowerCase());
  if (action) return action;
  const meant = nearest(text, ACTIONS).at(0);
  const advice = meant ? `Did you mean ${meant}?` : `The actions are ${ACTIONS.join(', ')}.`;
  if (text === '') return reading.fail(entry.keySpan, `The action is empty. ${advice}`);
  const fix = meant === undefined ? undefined : replaceWith(entry.value.span, meant);
  return reading.fail(entry.value.span, `There is no action ${quote(text)}. ${advice}`, fix);
}

function readSourceLabels(entry: YamlEntry | undefined, reading: Reading): string[] {
  if (entry?.value.kind === 'scalar') {
    const list = `[${entry.value.text
      .trim()
      .split(/\s*,\s*/)
      .map(writeScalar)
      .join(', ')}]`;
    reading.fail(entry.value.span, `${entry.key} must be a list.`, replaceWith(entry.value.span, list));
    return [];
  }
  return reading.texts(entry);
}

function readModulus(entry: YamlEntry | undefined, reading: Reading): bigint | undefined {
  if (!entry || entry.value.kind === 'null') return undefined;
  const message = 'modulus must be a positive whole number, without quotes.';
  return readUnsigned(entry.value) ?? reading.fail(entry.value.span, message);
}

function readRule(node: YamlNode, dialect: Dialect, legacyNames: boolean, outer: Reading): RuleEntry {
  const reading = new Reading(outer.origin);
  const { problems } = reading;
  if (node.kind !== 'map') {
    const span =
      node.kind === 'null' ? { from: Math.max(0, node.span.from - 2), to: node.span.to } : node.span;
    reading.fail(span, 'A rule must be a mapping, with fields such as action and regex.');
    return { rule: undefined, problems, span, fields: {} };
  }
  const fields = readFields(node, dialect, reading);
  const rule: Rule = {
    action: readAction(fields.action, reading) ?? DEFAULT_RULE.action,
    sourceLabels: readSourceLabels(fields.sourceLabels, reading),
    separator: reading.text(fields.separator) ?? DEFAULT_RULE.separator,
    regex: reading.text(fields.regex) ?? DEFAULT_RULE.regex,
    modulus: readModulus(fields.modulus, reading) ?? DEFAULT_RULE.modulus,
    targetLabel: reading.text(fields.targetLabel) ?? DEFAULT_RULE.targetLabel,
    replacement: reading.text(fields.replacement) ?? DEFAULT_RULE.replacement,
  };
  if (problems.length === 0)
    problems.push(...checkRule(rule, { fields, span: node.span, dialect, legacyNames }));
  return { rule: problems.length === 0 ? rule : undefined, problems, span: node.span, fields };
}

export function readRules(
  items: readonly YamlNode[],
  dialect: Dialect,
  legacyNames: boolean,
  reading: Reading,
): RuleList {
  return { dialect, entries: items.map((item) => readRule(item, dialect, legacyNames, reading)) };
}

/** The rules under a key, whose spelling gives the dialect. */
export function readRulesUnder(entry: YamlEntry, legacyNames: boolean, reading: Reading): RuleList {
  const dialect = entry.key.includes('_') ? 'prometheus' : 'operator';
  return { ...readRules(reading.items(entry), dialect, legacyNames, reading), keySpan: entry.keySpan };
}
