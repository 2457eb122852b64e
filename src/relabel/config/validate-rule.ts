import { diagnosticAt, type TextDiagnostic } from '../../model/diagnostic';
import { compileRegex } from '../../model/labels/regex';
import type { Span } from '../../model/text/span';
import { errorMessage, quote } from '../../model/text/strings';
import {
  DEFAULT_RULE,
  fieldKey,
  isValidName,
  matchesNames,
  type Action,
  type Dialect,
  type Field,
  type RelabelRule,
} from '../rule';
import type { RuleEntry } from './config';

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
export function validateRule(rule: RelabelRule, written: Written): TextDiagnostic[] {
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
