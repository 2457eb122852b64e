import { readUnsigned, writeScalar, type YamlEntry, type YamlMap, type YamlNode } from '../../documents/yaml';
import { YamlReader } from '../../documents/yaml-reader';
import { diagnosticAt, replaceWith, type TextDiagnostic } from '../../model/diagnostic';
import { compileRegex } from '../../model/labels/regex';
import { nearest } from '../../model/text/nearest';
import type { Span } from '../../model/text/span';
import { errorMessage, quote } from '../../model/text/strings';
import {
  ACTIONS,
  DEFAULT_RULE,
  fieldKey,
  FIELDS,
  isValidName,
  matchesNames,
  type Action,
  type Dialect,
  type Field,
  type RelabelRule,
} from '../rule';
import type { RuleEntry, RuleList } from './config';

interface Written {
  readonly fields: RuleEntry['fields'];
  readonly span: Span;
  readonly dialect: Dialect;
  readonly legacyNames: boolean;
}

/** The fields that an action must leave at their defaults. */
const FORBIDDEN: Partial<Record<Action, readonly Field[]>> = {
  lowercase: ['replacement'],
  uppercase: ['replacement'],
  keepequal: ['regex', 'modulus', 'separator', 'replacement'],
  dropequal: ['regex', 'modulus', 'separator', 'replacement'],
  labeldrop: ['sourceLabels', 'targetLabel', 'modulus', 'separator', 'replacement'],
  labelkeep: ['sourceLabels', 'targetLabel', 'modulus', 'separator', 'replacement'],
};

function isSet(field: Field, rule: RelabelRule, { fields }: Written): boolean {
  // For these two, even the default value counts once it is written out.
  if (field === 'regex') return fields.regex !== undefined;
  if (field === 'sourceLabels') return fields.sourceLabels?.value.kind === 'list';
  return rule[field] !== DEFAULT_RULE[field];
}

function compileError(pattern: string): string | undefined {
  try {
    compileRegex(pattern);
    return undefined;
  } catch (error) {
    return errorMessage(error).replace('error parsing regexp: ', '');
  }
}

function regexError(pattern: string): string | undefined {
  const error = compileError(pattern);
  if (error === undefined && !pattern.includes('\\Q')) return undefined;
  // Prometheus compiles the regex inside a group, which can break a good one and fix a bad one.
  const validInGroup = compileError(`(?:${pattern})`) === undefined;
  if (error === undefined) return validInGroup ? undefined : 'This is not a valid regex: \\Q needs its \\E.';
  return validInGroup
    ? 'This regex closes a bracket that it did not open. Prometheus would load it, but no longer anchored; Promscope does not run it.'
    : `This is not a valid RE2 regex: ${error}.`;
}

function isNameTemplate(template: string, legacyNames: boolean): boolean {
  return isValidName(template.replace(/\$(\w+|\{\w+\})/g, '_'), legacyNames);
}

/** Why Prometheus would refuse a rule whose fields each have the right type. */
function validateRule(rule: RelabelRule, written: Written): TextDiagnostic[] {
  const { action, targetLabel, replacement } = rule;
  const { fields, dialect, legacyNames } = written;
  const errors: TextDiagnostic[] = [];
  const fail = (id: string, field: Field, message: string) => {
    const entry = fields[field] ?? fields.action;
    const span = entry ? { from: entry.keySpan.from, to: entry.value.span.to } : written.span;
    errors.push(diagnosticAt(span, 'error', id, message));
  };
  const failName = (field: Field, name: string) =>
    fail(
      'invalid-label-name',
      field,
      `${quote(name)} is not a valid label name${legacyNames ? ' under legacy name validation' : ''}.`,
    );

  const error = regexError(rule.regex);
  if (error) fail('invalid-regex', 'regex', error);
  const sources = fields.sourceLabels?.value;
  if (sources?.kind === 'list' && sources.items.some((item) => item.kind === 'scalar' && item.text === '')) {
    fail('invalid-label-name', 'sourceLabels', 'A source label needs a name.');
  }
  if (action === 'hashmod' && rule.modulus === 0n)
    fail('missing-field', 'modulus', 'hashmod needs a modulus above zero.');
  if (action !== 'keep' && action !== 'drop' && !matchesNames(rule)) {
    const named = action === 'replace' ? isNameTemplate : isValidName;
    const subject = fields.action ? action : 'replace, the default action,';
    if (targetLabel === '')
      fail('missing-field', 'targetLabel', `${subject} needs a ${fieldKey('targetLabel', dialect)}.`);
    else if (!named(targetLabel, legacyNames)) failName('targetLabel', targetLabel);
  }
  if (action === 'labelmap' && !isNameTemplate(replacement, legacyNames))
    failName('replacement', replacement);
  for (const field of FORBIDDEN[action] ?? []) {
    const suggestion = matchesNames(rule)
      ? ' It takes only a regex, which is matched against label names.'
      : '';
    if (isSet(field, rule, written))
      fail('field-not-allowed', field, `${action} takes no ${fieldKey(field, dialect)}.${suggestion}`);
  }
  return errors;
}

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
