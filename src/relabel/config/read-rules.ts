import { readUnsigned, writeScalar, type YamlEntry, type YamlMap, type YamlNode } from '../../documents/yaml';
import { YamlReader } from '../../documents/yaml-reader';
import { replaceWith } from '../../model/diagnostic';
import { nearest } from '../../model/text/nearest';
import { quote } from '../../model/text/strings';
import {
  ACTIONS,
  DEFAULT_RULE,
  fieldKey,
  FIELDS,
  type Action,
  type Dialect,
  type Field,
  type RelabelRule,
} from '../rule';
import type { RuleEntry, RuleList } from './config';
import { validateRule } from './validate-rule';

type Fields = RuleEntry['fields'];

function readFields(map: YamlMap, dialect: Dialect, reader: YamlReader): Fields {
  const keys = FIELDS.map((field) => fieldKey(field, dialect));
  const fields: Partial<Record<Field, YamlEntry>> = {};
  for (const entry of map.entries.values()) {
    const field: Field | undefined = FIELDS[keys.indexOf(entry.key)];
    const meant = field ? entry.key : nearest(entry.key, keys).at(0);
    if (meant) reader.usedEntries.add(entry);
    if (!field) {
      const suggestion = meant ? `Did you mean ${meant}?` : `A rule has ${keys.join(', ')}.`;
      const fix = meant === undefined ? undefined : replaceWith(entry.keySpan, meant);
      const message = `A rule has no field ${quote(entry.key)}. ${suggestion}`;
      reader.fail('unknown-field', entry.keySpan, message, fix);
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

function readAction(entry: YamlEntry | undefined, reader: YamlReader): Action | undefined {
  const text = reader.text(entry);
  if (!entry || text === undefined) return undefined;
  const action = ACTIONS.find((name) => name === text.toLowerCase());
  if (action) return action;
  const meant = nearest(text, ACTIONS).at(0);
  const suggestion = meant ? `Did you mean ${meant}?` : `The actions are ${ACTIONS.join(', ')}.`;
  if (text === '') return reader.fail('unknown-action', entry.keySpan, `The action is empty. ${suggestion}`);
  const fix = meant === undefined ? undefined : replaceWith(entry.value.span, meant);
  const message = `There is no action ${quote(text)}. ${suggestion}`;
  return reader.fail('unknown-action', entry.value.span, message, fix);
}

function readSourceLabels(entry: YamlEntry | undefined, reader: YamlReader): string[] {
  if (entry?.value.kind !== 'scalar') return reader.texts(entry);
  const names = entry.value.text.trim().split(/\s*,\s*/);
  reader.mustBe(entry, 'a list', replaceWith(entry.value.span, `[${names.map(writeScalar).join(', ')}]`));
  return [];
}

function readModulus(entry: YamlEntry | undefined, reader: YamlReader): bigint | undefined {
  if (!entry || entry.value.kind === 'null') return undefined;
  return readUnsigned(entry.value) ?? reader.mustBe(entry, 'a positive whole number, without quotes');
}

function readRule(node: YamlNode, dialect: Dialect, legacyNames: boolean, outer: YamlReader): RuleEntry {
  const reader = new YamlReader(outer.usedEntries);
  const { errors } = reader;
  if (node.kind !== 'map') {
    const span =
      node.kind === 'null' ? { from: Math.max(0, node.span.from - 2), to: node.span.to } : node.span;
    reader.fail('wrong-type', span, 'A rule must be a mapping, with fields such as action and regex.');
    return { rule: undefined, errors, span, fields: {} };
  }
  const fields = readFields(node, dialect, reader);
  const rule: RelabelRule = {
    action: readAction(fields.action, reader) ?? DEFAULT_RULE.action,
    sourceLabels: readSourceLabels(fields.sourceLabels, reader),
    separator: reader.text(fields.separator) ?? DEFAULT_RULE.separator,
    regex: reader.text(fields.regex) ?? DEFAULT_RULE.regex,
    modulus: readModulus(fields.modulus, reader) ?? DEFAULT_RULE.modulus,
    targetLabel: reader.text(fields.targetLabel) ?? DEFAULT_RULE.targetLabel,
    replacement: reader.text(fields.replacement) ?? DEFAULT_RULE.replacement,
  };
  if (errors.length === 0)
    errors.push(...validateRule(rule, { fields, span: node.span, dialect, legacyNames }));
  return { rule: errors.length === 0 ? rule : undefined, errors, span: node.span, fields };
}

export function readRules(
  items: readonly YamlNode[],
  dialect: Dialect,
  legacyNames: boolean,
  reader: YamlReader,
): RuleList {
  return { dialect, entries: items.map((item) => readRule(item, dialect, legacyNames, reader)) };
}

/** The rules under a key, whose spelling gives the dialect. */
export function readRulesUnder(entry: YamlEntry, legacyNames: boolean, reader: YamlReader): RuleList {
  const dialect = entry.key.includes('_') ? 'prometheus' : 'operator';
  return { ...readRules(reader.items(entry), dialect, legacyNames, reader), keySpan: entry.keySpan };
}
