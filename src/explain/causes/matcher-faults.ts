import { formatMatcher, type MatchOperator } from '../../model/labels/matchers';
import { compileRegex, escapeRegex, tryCompile } from '../../model/labels/regex';
import { parseFloatText } from '../../model/text/numbers';
import { code, codeList, say, valueList, type Prose } from '../../model/text/prose';
import { printMatcher } from '../../promql/print';
import { replace, setOperator, typed } from '../findings/edits';
import type { Diagnosis, Proposal } from '../findings/finding';
import { selectorsIn } from '../syntax';
import { removeMatcher } from '../tree/edits/matchers';
import { everywhere, withValue, type Culprit } from './culprit';
import { closestTo, inNumericOrder, isSlip, likelyMeant } from './spelling';
import { listedValues } from './value-search';

function matchedBy(pattern: string, values: readonly string[]): string[] {
  const regex = tryCompile(pattern);
  return regex ? values.filter(regex.test) : [];
}

/** Some of the label's values, which may be short of all that fit. */
function found({ partial }: Culprit, values: readonly string[]): Prose {
  return say`${partial ? 'at least ' : ''}${valueList(values)}`;
}

function withValues(culprit: Culprit, values: readonly string[]): Proposal | undefined {
  return withValue(culprit, culprit.matcher.op === '=' ? values[0] : values.map(escapeRegex).join('|'));
}

function withOperator(culprit: Culprit, op: MatchOperator): Proposal {
  const edits = everywhere(culprit, (same) => [setOperator(same, op, culprit.site.query.text)]);
  return { label: say`Use ${code(op)}`, edits };
}

/** Adds text inside the quotes, which leaves a variable there as it is. */
function padded(culprit: Culprit, before: string, after: string): Proposal {
  const { site, matcher } = culprit;
  return {
    label: say`Use ${code(formatMatcher({ ...matcher, value: before + matcher.value + after }))}`,
    edits: everywhere(culprit, ({ valueSpan }) => {
      const [, mark, inside] = /(["'`])(.*).$/s.exec(typed(site.query, valueSpan)) ?? [];
      return mark ? [replace(valueSpan, mark + before + inside + after + mark)] : [];
    }),
  };
}

function twoValuesAtOnce({ site, selector, matcher, before }: Culprit): Diagnosis | undefined {
  const other = before.find(({ name, op }) => name === matcher.name && op === '=');
  if (!other || matcher.op !== '=' || other.from === selector.from) return undefined;
  const either = {
    ...matcher,
    op: '=~',
    value: [other.value, matcher.value].map(escapeRegex).join('|'),
  } as const;
  const edits = [replace(other, printMatcher(either)), ...removeMatcher(selector, matcher, site.query.text)];
  return {
    title: say`${code(matcher.name)} cannot have two values at once`,
    detail: say`A series must pass every matcher. A regex can accept either value.`,
    proposals: [{ label: say`Use ${code(formatMatcher(either))}`, edits }],
    slip: true,
  };
}

function numberWrittenOtherwise(culprit: Culprit): Diagnosis | undefined {
  const { matcher, values } = culprit;
  const asked = listedValues(matcher);
  const stored = asked.flatMap((text) => {
    const number = parseFloatText(text);
    return values.find((value) => number !== undefined && parseFloatText(value) === number) ?? [];
  });
  if (stored.length === 0) return undefined;
  const why = /^(le|quantile)$/.test(matcher.name)
    ? ' Prometheus 3 rewrites them, to 1.0 or 1e+06; Prometheus 2 kept them as exposed.'
    : '';
  return {
    title: say`The data writes ${code(matcher.name)} as ${valueList(stored)}, not ${valueList(asked)}`,
    detail: say`Labels are compared as text, even when they hold numbers.${why}`,
    proposals: [withValues(culprit, stored)],
    slip: true,
  };
}

function noSuchBound(culprit: Culprit): Diagnosis | undefined {
  const { matcher, values } = culprit;
  const bound = parseFloatText(matcher.value);
  if (!/^(le|quantile)$/.test(matcher.name) || matcher.op !== '=' || bound === undefined) return undefined;
  const bounds = inNumericOrder(values);
  return {
    title:
      matcher.name === 'le'
        ? say`No bucket ends at ${code(matcher.value)}`
        : say`The summary has no quantile ${code(matcher.value)}`,
    detail: say`Only those chosen in the instrumented program exist: ${codeList(bounds, 20)}.`,
    proposals: closestTo(bound, bounds).map((value) => withValue(culprit, value)),
    slip: true,
  };
}

function regexWithEquals(culprit: Culprit): Diagnosis | undefined {
  const { matcher, values } = culprit;
  const matched = matcher.op === '=' ? matchedBy(matcher.value, values) : [];
  if (matched.length === 0) return undefined;
  return {
    title: say`${code(matcher.value)} is a regex, but ${code('=')} compares it as plain text`,
    detail: say`With ${code('=~')} it matches ${found(culprit, matched)}.`,
    proposals: [withOperator(culprit, '=~')],
    slip: true,
  };
}

function textAsRegex(culprit: Culprit): Diagnosis | undefined {
  const { matcher, values } = culprit;
  if (matcher.op !== '=~' || !values.includes(matcher.value)) return undefined;
  return {
    title: say`${code(matcher.value)} has characters that mean something in a regex`,
    detail: say`The label has exactly this value, but read as a regex it does not match itself.`,
    proposals: [withOperator(culprit, '=')],
    slip: true,
  };
}

function listForRegex(culprit: Culprit): Diagnosis | undefined {
  const { matcher, values } = culprit;
  const items = matcher.value.replace(/^\{(.*)\}$/s, '$1').split(/\s*,\s*/);
  const known = items.filter((item) => values.includes(item));
  if (!matcher.op.startsWith('=') || items.length < 2 || known.length < 2) return undefined;
  return {
    title: say`A matcher takes no list with commas`,
    detail: say`A regex can accept ${valueList(known, 6, 'or')}, with ${code('|')} between them.`,
    proposals: [withValue(culprit, items.map(escapeRegex).join('|'), '=~')],
    slip: true,
  };
}

function wildcardForRegex(culprit: Culprit): Diagnosis | undefined {
  const { matcher, values } = culprit;
  const pattern = /^\d+x+$/i.test(matcher.value)
    ? matcher.value.replace(/x/gi, '.')
    : matcher.value.replace(/(?<![.\\)\]])\*/g, '.*');
  const matched = matcher.op.startsWith('=') && pattern !== matcher.value ? matchedBy(pattern, values) : [];
  if (matched.length === 0) return undefined;
  return {
    title: say`PromQL has no wildcards like ${code(matcher.value)}`,
    detail: say`In a regex ${code('.')} is any character and ${code('.*')} any text. ${code(pattern)} matches ${found(culprit, matched)}.`,
    proposals: [withValue(culprit, pattern, '=~')],
    slip: true,
  };
}

function onlyUnanchored(culprit: Culprit): Diagnosis | undefined {
  const { matcher, values } = culprit;
  const inPart =
    matcher.op === '=~' && matcher.value !== ''
      ? values.filter(compileRegex(matcher.value).testUnanchored)
      : [];
  if (inPart.length === 0) return undefined;
  const [open, close] = matcher.value.includes('|') ? ['(', ')'] : ['', ''];
  const paddings = [
    [open, `${close}.*`],
    [`.*${open}`, close],
    [`.*${open}`, `${close}.*`],
  ];
  const least = paddings.find(
    ([before, after]) => matchedBy(before + matcher.value + after, inPart).length === inPart.length,
  );
  return {
    title: say`The regex ${code(matcher.value)} matches only a part of the value`,
    detail: say`Prometheus anchors a regex at both ends. Unanchored, it would match ${found(culprit, inPart)}.`,
    proposals: [least && padded(culprit, least[0], least[1])],
    slip: true,
  };
}

function misspeltValue(culprit: Culprit): Diagnosis | undefined {
  const { site, matcher, values } = culprit;
  const asked = listedValues(matcher);
  const inQuery = selectorsIn(site.query.expr).flatMap(({ matchers }) => matchers.map(({ value }) => value));
  const meant = asked.map((text) =>
    likelyMeant(text, values).filter((value) => isSlip(text, value) || !inQuery.includes(value)),
  );
  if (meant.flat().length === 0) return undefined;
  const choices =
    asked.length === 1 ? meant[0].map((value) => [value]) : [meant.map((near, i) => near[0] ?? asked[i])];
  return {
    title: say`${code(matcher.name)} is never ${valueList(asked, 6, 'or')} here`,
    detail: say`The nearest ${meant.flat().length > 1 ? 'values are' : 'value is'} ${valueList(meant.flat())}.`,
    proposals: choices.map((choice) => withValues(culprit, choice)),
    slip: meant.some((near, i) => near.some((value) => isSlip(asked[i], value))),
  };
}

function regexInOtherCase(culprit: Culprit): Diagnosis | undefined {
  const { matcher, values } = culprit;
  const matched = matcher.op === '=~' ? matchedBy(`(?i)${matcher.value}`, values) : [];
  if (matched.length === 0) return undefined;
  return {
    title: say`The regex ${code(matcher.value)} matches only in another case`,
    detail: say`Ignoring case, it matches ${found(culprit, matched)}.`,
    proposals: [padded(culprit, '(?i)', '')],
    slip: true,
  };
}

/** What can be wrong with a matcher on a label that exists. The first that applies is reported. */
export const MATCHER_FAULTS: readonly ((culprit: Culprit) => Diagnosis | undefined)[] = [
  twoValuesAtOnce,
  numberWrittenOtherwise,
  noSuchBound,
  regexWithEquals,
  textAsRegex,
  listForRegex,
  wildcardForRegex,
  onlyUnanchored,
  misspeltValue,
  regexInOtherCase,
];
