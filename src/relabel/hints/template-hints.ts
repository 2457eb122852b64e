import { compileRegex, type Regex } from '../../model/labels/regex';
import { groupsNamed, templateReferences } from '../../model/labels/replacement';
import { applyEdits } from '../../model/text/span';
import { plural } from '../../model/text/strings';
import { say, shorten } from '../phrase';
import { replaceWith } from '../problem';
import { writeScalar } from '../yaml/scalars';
import { valueSpan, type Advice, type Advisor, type RuleContext } from './hint';

function isGroup(regex: Regex, name: string): boolean {
  return groupsNamed(regex, name).length > 0;
}

/** The longest start of a name that is a group. */
function groupAtStart(regex: Regex, name: string): string | undefined {
  const starts = Array.from({ length: name.length - 1 }, (_, i) => name.slice(0, name.length - 1 - i));
  return starts.find((start) => isGroup(regex, start));
}

function checkTemplate({ rule, entry }: RuleContext, field: 'replacement' | 'targetLabel'): Advice[] {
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
    const message = say`${`$${name}`} is read as a group named ${name}, which does not exist, so it is empty. Braces end the name: ${insert}.`;
    return [
      {
        level: 'warning',
        message,
        span,
        fix: replaceWith(span, writeScalar(meant), `Write ${shorten(meant)}`),
      },
    ];
  }
  if (unknown.length === 0) return [];
  const [{ name, from, to }] = unknown;
  const groups = [regex.groupCount === 0 ? 'no groups' : `only ${plural(regex.groupCount, 'group')}`];
  const lack = /^\d+$/.test(name) ? say`the regex has ${groups}` : say`the regex has no group of that name`;
  const message = say`${template.slice(from, to)} is always empty: ${lack}.`;
  if (name !== '1') return [{ level: 'warning', message, span }];
  const regexSpan = valueSpan(entry, 'regex');
  const fix = replaceWith(regexSpan, writeScalar(`(${rule.regex})`), 'Capture the whole match');
  return [{ level: 'warning', message, span: entry.fields[field] ? span : regexSpan, fix }];
}

export const unknownGroups: Advisor = (context) => {
  const { action } = context.rule;
  if (action === 'replace')
    return [...checkTemplate(context, 'replacement'), ...checkTemplate(context, 'targetLabel')];
  return action === 'labelmap' ? checkTemplate(context, 'replacement') : [];
};
