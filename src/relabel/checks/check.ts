import { writeScalar } from '../../documents/yaml';
import { replaceWith, type Fix, type TextDiagnostic } from '../../model/diagnostic';
import type { Labels } from '../../model/labels/labels';
import { insertAt, type Span, type TextEdit } from '../../model/text/span';
import { shorten } from '../../model/text/strings';
import type { RuleTally } from '../bulk/report';
import type { Job, RuleEntry, RuleList } from '../config/config';
import { fieldKey, STAGE_KEYS, type Field, type RelabelRule, type Stage } from '../rule';
import type { RulePlace } from '../setup';
import type { Matching } from '../steps/matching';
import { MAX_VALUE_LENGTH } from '../wording';

/** About a rule that Prometheus accepts. */
export interface RuleDiagnostic extends TextDiagnostic, RulePlace {}

/** All that is known of one rule. */
export interface RuleContext {
  /** The whole text of the configuration. */
  readonly text: string;
  readonly job: Job;
  readonly stage: Stage;
  readonly list: RuleList;
  readonly entry: RuleEntry;
  readonly rule: RelabelRule;
  /** What it saw of the chosen input, if that reached it. */
  readonly matching: Matching | undefined;
  /** What it did to all inputs, once a bulk run has ended. */
  readonly tally: RuleTally | undefined;
  /** The names of the labels of all inputs, as far as they are known. */
  readonly inputNames: ReadonlySet<string>;
  /** The chosen input as it entered the stage. */
  readonly input: Labels | undefined;
}

export type RelabelCheck = (context: RuleContext) => TextDiagnostic[];

export function valueSpan({ fields, span }: RuleEntry, field: Field): Span {
  return fields[field]?.value.span ?? span;
}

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
