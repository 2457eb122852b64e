import { writeScalar } from '../../documents/yaml';
import { replaceWith, type Fix } from '../../model/diagnostic';
import { insertAt, type Span, type TextEdit } from '../../model/text/span';
import { shorten } from '../../model/text/strings';
import type { Job, RuleEntry } from '../config/config';
import { fieldKey, STAGE_KEYS, type Field } from '../rule';
import { MAX_VALUE_LENGTH } from '../wording';
import { valueSpan } from './check';

export function setValue(
  entry: RuleEntry,
  field: Field,
  value: string,
  title = `Write ${shorten(value, MAX_VALUE_LENGTH)}`,
): Fix {
  return replaceWith(valueSpan(entry, field), writeScalar(value), title);
}

function lineAround(text: string, { from, to }: Span): Span {
  const end = text.indexOf('\n', to);
  return { from: text.lastIndexOf('\n', from - 1) + 1, to: end < 0 ? text.length : end };
}

/** The indentation of a rule's dash; `undefined` when the rule does not start a line, as in a bracketed list. */
function dashIndent(text: string, { span }: RuleEntry): string | undefined {
  return /^( *)- +$/.exec(text.slice(lineAround(text, span).from, span.from))?.[1];
}

export function removeRule(text: string, entry: RuleEntry): TextEdit | undefined {
  if (dashIndent(text, entry) === undefined) return undefined;
  const { from, to } = lineAround(text, entry.span);
  return { from, to: Math.min(to + 1, text.length), insert: '' };
}

/** Adds a last target rule that copies one label to another, where the layout of the text allows. */
export function addCopyRule(
  text: string,
  { targetRules, metricRules }: Job,
  source: string,
  target: string,
): TextEdit | undefined {
  const { dialect } = metricRules;
  const ruleAt = (indent: string) =>
    `${indent}- ${fieldKey('sourceLabels', dialect)}: [${writeScalar(source)}]\n` +
    `${indent}  ${fieldKey('targetLabel', dialect)}: ${writeScalar(target)}`;
  const last = targetRules.entries.at(-1);
  if (last) {
    const indent = dashIndent(text, last);
    const { to } = lineAround(text, last.span);
    return indent === undefined ? undefined : insertAt(to, `\n${ruleAt(indent)}`);
  }
  const { keySpan } = metricRules;
  if (!keySpan || targetRules.keySpan) return undefined;
  const lead = text.slice(lineAround(text, keySpan).from, keySpan.from);
  const standard = text.slice(keySpan.from, keySpan.to) === STAGE_KEYS[dialect].metric;
  if (!standard || !/^[ -]*$/.test(lead)) return undefined;
  const indent = ' '.repeat(lead.length);
  const key = STAGE_KEYS[dialect].target;
  // The key may be there with no value, and YAML allows it only once.
  if (new RegExp(`^${indent}${key}:\\s*?(#.*)?\\n(?!\\s*-)`, 'm').test(text)) return undefined;
  return insertAt(keySpan.from, `${key}:\n${ruleAt(`${indent}  `)}\n${indent}`);
}
