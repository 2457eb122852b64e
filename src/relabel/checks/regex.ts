import { diagnosticAt, type TextDiagnostic } from '../../model/diagnostic';
import { labelNames } from '../../model/labels/labels';
import { compileRegex, tryCompile, type Regex } from '../../model/labels/regex';
import { groupsNamed, templateReferences } from '../../model/labels/replacement';
import { code, say, seriesCount } from '../../model/text/prose';
import { applyEdits } from '../../model/text/span';
import { plural } from '../../model/text/strings';
import { hasAlternatives, matchesOnlyUnanchored } from '../patterns';
import { matchesNames, usesRegex } from '../rule';
import { nameMapperOf } from '../run/actions';
import { listed, quotedCode } from '../wording';
import { removeRule, setValue, valueSpan, type RelabelCheck, type RuleContext } from './check';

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

/** The regex with room for what stands around its match in the text. */
function widen(pattern: string, text: string): string | undefined {
  // In a list such as Consul's tags, `(.*),` would run on into the next item once more may follow.
  const bounded = pattern.replace(/\(\.([*+])\)([,;])$/, '([^$2]$1)$2');
  const core = hasAlternatives(bounded) ? `(?:${bounded})` : bounded;
  const captured = (wider: string) => JSON.stringify(tryCompile(wider)?.match(text)?.groups);
  // A greedy start would eat the beginning of a group such as `(\d+)`.
  const start = captured(`.*${core}.*`) === captured(`.*?${core}.*`) ? '.*' : '.*?';
  const oneSided = /^[,;]/.test(pattern) ? [] : [`${core}.*`, start + core];
  return [...oneSided, `${start}${core}.*`].find((wider) => tryCompile(wider)?.test(text));
}

function textsSeen(matching: RuleContext['matching']): string[] {
  return !matching ? [] : matching.value === undefined ? labelNames(matching.before) : [matching.value];
}

function nearMiss({ rule, matching, tally, inputNames }: RuleContext): string | undefined {
  if (!usesRegex(rule) || matching?.matched) return undefined;
  const texts = textsSeen(matching);
  if (matchesNames(rule) && tally?.matched === 0) texts.push(...inputNames);
  return texts.find((text) => matchesOnlyUnanchored(rule.regex, text)) ?? tally?.nearMiss;
}

/** Widening `1` to `1.*` would take in the bounds 1.5 and 10 too. */
function wholeBound({ rule, entry }: RuleContext, text: string | undefined): TextDiagnostic[] {
  if (!text?.endsWith('.0') || !tryCompile(rule.regex)?.test(text.slice(0, -2))) return [];
  const wider = `${hasAlternatives(rule.regex) ? `(?:${rule.regex})` : rule.regex}(?:\\.0)?`;
  const message = say`The regex misses ${quotedCode(text)}: Prometheus 3 writes a whole ${code('le')} or ${code('quantile')} with ${code('.0')}.`;
  const fix = setValue(entry, 'regex', wider, 'Allow .0');
  return [diagnosticAt(valueSpan(entry, 'regex'), 'warning', 'whole-bound', message, fix)];
}

export const onlyUnanchored: RelabelCheck = (context) => {
  const { rule, entry, tally } = context;
  const text = nearMiss(context);
  if (/^(le|quantile)$/.test(rule.sourceLabels.at(-1) ?? '')) return wholeBound(context, text);
  const wider = text === undefined ? undefined : widen(rule.regex, text);
  if (text === undefined || wider === undefined) return [];
  const message = say`The regex matches only a part of ${quotedCode(text)}, and Prometheus anchors it at both ends.`;
  // A regex that matches other inputs whole is likely to be meant so.
  const severity = tally && tally.matched > 0 ? 'note' : 'warning';
  const fix = setValue(entry, 'regex', wider);
  return [diagnosticAt(valueSpan(entry, 'regex'), severity, 'regex-anchored', message, fix)];
};

export const onlyInOtherCase: RelabelCheck = ({ rule, entry, matching }) => {
  if (!usesRegex(rule) || matching?.value === undefined || matching.matched) return [];
  const lenient = `(?i)${rule.regex}`;
  if (!tryCompile(lenient)?.test(matching.value)) return [];
  const message = say`The regex would match ${quotedCode(matching.value)} but for upper and lower case.`;
  const fix = setValue(entry, 'regex', lenient, 'Ignore case');
  return [diagnosticAt(valueSpan(entry, 'regex'), 'warning', 'regex-case', message, fix)];
};

export const strayBlanks: RelabelCheck = ({ rule, entry, matching }) => {
  if (!usesRegex(rule)) return [];
  const tight = rule.regex.replace(/\s*\|\s*|\s*\n\s*/g, (found) => found.trim()).trim();
  const regex = tight === rule.regex ? undefined : tryCompile(tight);
  if (!regex) return [];
  const missed = textsSeen(matching).find((text) => regex.test(text) && !compileRegex(rule.regex).test(text));
  const message = rule.regex.endsWith('\n')
    ? say`The regex ends with a line break, which YAML keeps after ${code('|')} and ${code('>')}.`
    : missed !== undefined &&
      say`The regex would match ${quotedCode(missed)} but for its blanks, which count.`;
  if (!message) return [];
  const fix = setValue(entry, 'regex', tight);
  return [diagnosticAt(valueSpan(entry, 'regex'), 'warning', 'regex-blanks', message, fix)];
};

export const neverMatches: RelabelCheck = ({ rule, entry, tally, text, stage }) => {
  if (!tally || tally.reached < 2 || tally.matched > 0) return [];
  const inputs = stage === 'target' ? plural(tally.reached, 'target') : seriesCount(tally.reached);
  const harmful = tally.dropped > 0 || tally.changed > 0;
  const effect =
    tally.dropped > 0 ? 'drops them all' : harmful ? 'removes all their labels' : 'does nothing here';
  const edit = removeRule(text, entry);
  return [
    diagnosticAt(
      valueSpan(entry, usesRegex(rule) ? 'regex' : 'action'),
      harmful ? 'warning' : 'note',
      'never-matches',
      say`It matches none of the ${inputs} that reach it, so it ${effect}.`,
      edit && { title: 'Remove the rule', edits: [edit] },
    ),
  ];
};

export const clashingCopies: RelabelCheck = ({ rule, entry, matching, stage }) => {
  if (rule.action !== 'labelmap' || !matching) return [];
  const names = labelNames(matching.before);
  const mappedName = nameMapperOf(rule);
  const copied = names.flatMap((name, i) => {
    const to = mappedName(name);
    return to === null ? [] : [{ name, to, value: matching.before[2 * i + 1] }];
  });
  const clash = copied.find((one) => copied.some(({ to, value }) => to === one.to && value !== one.value));
  if (!clash) return [];
  const rivals = listed(copied.filter(({ to }) => to === clash.to).map(({ name }) => name));
  const winner =
    stage === 'target'
      ? 'Among discovered labels, Prometheus picks the winner at random'
      : 'Only one survives';
  const remedy =
    compileRegex(rule.regex).groupCount > 0 ? 'Narrow the regex' : 'Capture what tells them apart';
  const message = say`${rivals} are all copied to ${code(clash.to)}. ${winner}. ${remedy}.`;
  return [diagnosticAt(valueSpan(entry, 'regex'), 'warning', 'labelmap-clash', message)];
};
