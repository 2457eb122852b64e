import { labelNames } from '../../model/labels/labels';
import { compileRegex, tryCompile } from '../../model/labels/regex';
import { plural } from '../../model/text/strings';
import { hasAlternatives, matchesOnlyUnanchored } from '../patterns';
import { listed, quoted, say, shorten } from '../phrase';
import { replaceWith } from '../problem';
import { matchesNames, usesRegex } from '../rule';
import { nameMapperOf } from '../run/actions';
import { writeScalar } from '../yaml/scalars';
import { removeRule } from './edits';
import { valueSpan, type Advice, type Advisor, type RuleContext } from './hint';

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

function textsSeen(working: RuleContext['working']): string[] {
  return !working ? [] : working.value === undefined ? labelNames(working.before) : [working.value];
}

function nearMiss({ rule, working, tally, inputNames }: RuleContext): string | undefined {
  if (!usesRegex(rule) || working?.matched) return undefined;
  const texts = textsSeen(working);
  if (matchesNames(rule) && tally?.matched === 0) texts.push(...inputNames);
  return texts.find((text) => matchesOnlyUnanchored(rule.regex, text)) ?? tally?.nearMiss;
}

/** Widening `1` to `1.*` would take in the bounds 1.5 and 10 too. */
function wholeBound({ rule, entry }: RuleContext, text: string | undefined): Advice[] {
  if (!text?.endsWith('.0') || !tryCompile(rule.regex)?.test(text.slice(0, -2))) return [];
  const wider = `${hasAlternatives(rule.regex) ? `(?:${rule.regex})` : rule.regex}(?:\\.0)?`;
  const span = valueSpan(entry, 'regex');
  const message = say`The regex misses ${quoted(text)}: Prometheus 3 writes a whole ${'le'} or ${'quantile'} with ${'.0'}.`;
  return [{ level: 'warning', message, span, fix: replaceWith(span, writeScalar(wider), 'Allow .0') }];
}

export const onlyUnanchored: Advisor = (context) => {
  const { rule, entry, tally } = context;
  const text = nearMiss(context);
  if (/^(le|quantile)$/.test(rule.sourceLabels.at(-1) ?? '')) return wholeBound(context, text);
  const wider = text === undefined ? undefined : widen(rule.regex, text);
  if (text === undefined || wider === undefined) return [];
  const span = valueSpan(entry, 'regex');
  const message = say`The regex matches only a part of ${quoted(text)}, and Prometheus anchors it at both ends.`;
  // A regex that matches other inputs whole is likely to be meant so.
  const level = tally && tally.matched > 0 ? 'info' : 'warning';
  return [{ level, message, span, fix: replaceWith(span, writeScalar(wider), `Write ${shorten(wider)}`) }];
};

export const onlyInOtherCase: Advisor = ({ rule, entry, working }) => {
  if (!usesRegex(rule) || working?.value === undefined || working.matched) return [];
  const lenient = `(?i)${rule.regex}`;
  if (!tryCompile(lenient)?.test(working.value)) return [];
  const span = valueSpan(entry, 'regex');
  const message = say`The regex would match ${quoted(working.value)} but for upper and lower case.`;
  return [{ level: 'warning', message, span, fix: replaceWith(span, writeScalar(lenient), 'Ignore case') }];
};

export const strayBlanks: Advisor = ({ rule, entry, working }) => {
  if (!usesRegex(rule)) return [];
  const tight = rule.regex.replace(/\s*\|\s*|\s*\n\s*/g, (found) => found.trim()).trim();
  const regex = tight === rule.regex ? undefined : tryCompile(tight);
  if (!regex) return [];
  const missed = textsSeen(working).find((text) => regex.test(text) && !compileRegex(rule.regex).test(text));
  const message = rule.regex.endsWith('\n')
    ? say`The regex ends with a line break, which YAML keeps after ${'|'} and ${'>'}.`
    : missed !== undefined && say`The regex would match ${quoted(missed)} but for its blanks, which count.`;
  if (!message) return [];
  const span = valueSpan(entry, 'regex');
  return [
    {
      level: 'warning',
      message,
      span,
      fix: replaceWith(span, writeScalar(tight), `Write ${shorten(tight)}`),
    },
  ];
};

export const neverMatches: Advisor = ({ rule, entry, tally, text, stage }) => {
  if (!tally || tally.reached < 2 || tally.matched > 0) return [];
  const inputs = [
    stage === 'target' ? plural(tally.reached, 'target') : plural(tally.reached, 'series', 'series'),
  ];
  const harmful = tally.dropped > 0 || tally.changed > 0;
  const effect =
    tally.dropped > 0
      ? say`drops them all`
      : harmful
        ? say`removes all their labels`
        : say`does nothing here`;
  const edit = removeRule(text, entry);
  return [
    {
      level: harmful ? 'warning' : 'info',
      message: say`It matches none of the ${inputs} that reach it, so it ${effect}.`,
      span: valueSpan(entry, usesRegex(rule) ? 'regex' : 'action'),
      fix: edit && { label: 'Remove the rule', edits: [edit] },
    },
  ];
};

export const clashingCopies: Advisor = ({ rule, entry, working, stage }) => {
  if (rule.action !== 'labelmap' || !working) return [];
  const names = labelNames(working.before);
  const mappedName = nameMapperOf(rule);
  const copied = names.flatMap((name, i) => {
    const to = mappedName(name);
    return to === null ? [] : [{ name, to, value: working.before[2 * i + 1] }];
  });
  const clash = copied.find((one) => copied.some(({ to, value }) => to === one.to && value !== one.value));
  if (!clash) return [];
  const rivals = listed(copied.filter(({ to }) => to === clash.to).map(({ name }) => name));
  const winner =
    stage === 'target'
      ? say`Among discovered labels, Prometheus picks the winner at random`
      : say`Only one survives`;
  const cure =
    compileRegex(rule.regex).groupCount > 0 ? say`Narrow the regex` : say`Capture what tells them apart`;
  const message = say`${rivals} are all copied to ${clash.to}. ${winner}. ${cure}.`;
  return [{ level: 'warning', message, span: valueSpan(entry, 'regex') }];
};
