import { diagnosticAt, type TextDiagnostic } from '../../model/diagnostic';
import { compileRegex, type Regex } from '../../model/labels/regex';
import { groupsNamed, templateReferences } from '../../model/labels/replacement';
import { code, say } from '../../model/text/prose';
import { applyEdits } from '../../model/text/span';
import { plural } from '../../model/text/strings';
import { valueSpan, type RelabelCheck, type RuleContext } from './check';
import { setValue } from './edits';

function isGroup(regex: Regex, name: string): boolean {
  return groupsNamed(regex, name).length > 0;
}

/** The longest start of a name that is a group. */
function groupAtStart(regex: Regex, name: string): string | undefined {
  const starts = Array.from({ length: name.length - 1 }, (_, i) => name.slice(0, name.length - 1 - i));
  return starts.find((start) => isGroup(regex, start));
}

function checkTemplate({ rule, entry }: RuleContext, field: 'replacement' | 'targetLabel'): TextDiagnostic[] {
  const regex = compileRegex(rule.regex);
  const template = rule[field];
  const span = valueSpan(entry, field);
  const unknown = templateReferences(template).filter(({ name }) => !isGroup(regex, name));
  const edits = unknown.flatMap(({ name, from, to }) => {
    const group = template[from + 1] === '{' ? undefined : groupAtStart(regex, name);
    return group === undefined ? [] : [{ name, from, to, insert: `\${${group}}${name.slice(group.length)}` }];
  });
  if (edits.length > 0) {
    const [{ name, insert }] = edits;
    const meant = applyEdits(template, edits);
    const message = say`${code(`$${name}`)} is read as a group named ${code(name)}, which does not exist, so it is empty. Braces end the name: ${code(insert)}.`;
    return [diagnosticAt(span, 'warning', 'ambiguous-group-name', message, setValue(entry, field, meant))];
  }
  if (unknown.length === 0) return [];
  const [{ name, from, to }] = unknown;
  const groups = regex.groupCount === 0 ? 'no groups' : `only ${plural(regex.groupCount, 'group')}`;
  const lack = /^\d+$/.test(name) ? say`the regex has ${groups}` : say`the regex has no group of that name`;
  const message = say`${code(template.slice(from, to))} is always empty: ${lack}.`;
  if (name !== '1') return [diagnosticAt(span, 'warning', 'unknown-group', message)];
  const fix = setValue(entry, 'regex', `(${rule.regex})`, 'Capture the whole match');
  const at = entry.fields[field] ? span : valueSpan(entry, 'regex');
  return [diagnosticAt(at, 'warning', 'unknown-group', message, fix)];
}

export const unknownGroups: RelabelCheck = (context) => {
  const { action } = context.rule;
  if (action === 'replace')
    return [...checkTemplate(context, 'replacement'), ...checkTemplate(context, 'targetLabel')];
  return action === 'labelmap' ? checkTemplate(context, 'replacement') : [];
};
