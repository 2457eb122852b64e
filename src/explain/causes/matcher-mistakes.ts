import { formatMatcher, oneOf, type MatchOperator } from '../../model/labels/matchers';
import { anyOf, compileRegex, tryCompile } from '../../model/labels/regex';
import { parseFloatText } from '../../model/text/numbers';
import { code, codeList, say, valueList, type Prose } from '../../model/text/prose';
import { printMatcher } from '../../promql/print';
import { selectorsIn } from '../../promql/walk';
import type { CheckResult, Proposal } from '../findings/check';
import { replace, setOperator, typed } from '../findings/edits';
import { removeMatcher } from '../tree/edits/matchers';
import { everywhere, withValue, type MatcherMiss } from './matcher-fixes';
import { closestTo, inNumericOrder, isTypo, likelyMeant } from './spelling';
import { commaSeparated, listedValues } from './value-search';

function matchedBy(pattern: string, values: readonly string[]): string[] {
  const regex = tryCompile(pattern);
  return regex ? values.filter(regex.test) : [];
}

/** Some of the label's values, which may be short of all that fit. */
function found({ partial }: MatcherMiss, values: readonly string[]): Prose {
  return say`${partial ? 'at least ' : ''}${valueList(values)}`;
}

function withValues(miss: MatcherMiss, values: readonly string[]): Proposal | undefined {
  return withValue(miss, miss.matcher.op === '=' ? values[0] : anyOf(values));
}

function withOperator(miss: MatcherMiss, op: MatchOperator): Proposal {
  const edits = everywhere(miss, (same) => [setOperator(same, op, miss.context.query.text)]);
  return { title: say`Use ${code(op)}`, edits };
}

/** Adds text inside the quotes, which leaves a variable there as it is. */
function padded(miss: MatcherMiss, before: string, after: string): Proposal {
  const { context, matcher } = miss;
  return {
    title: say`Use ${code(formatMatcher({ ...matcher, value: before + matcher.value + after }))}`,
    edits: everywhere(miss, ({ valueSpan }) => {
      const [, mark, inside] = /(["'`])(.*).$/s.exec(typed(context.query, valueSpan)) ?? [];
      return mark ? [replace(valueSpan, mark + before + inside + after + mark)] : [];
    }),
  };
}

function twoValuesAtOnce({ context, selector, matcher, before }: MatcherMiss): CheckResult | undefined {
  const other = before.find(({ name, op }) => name === matcher.name && op === '=');
  if (!other || matcher.op !== '=' || other.from === selector.from) return undefined;
  const either = oneOf(matcher.name, [other.value, matcher.value]);
  const edits = [
    replace(other, printMatcher(either)),
    ...removeMatcher(selector, matcher, context.query.text),
  ];
  return {
    message: say`${code(matcher.name)} cannot have two values at once`,
    detail: say`A series must pass every matcher. A regex can accept either value.`,
    proposals: [{ title: say`Use ${code(formatMatcher(either))}`, edits }],
  };
}

function numberWrittenOtherwise(miss: MatcherMiss): CheckResult | undefined {
  const { matcher, values } = miss;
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
    message: say`The data writes ${code(matcher.name)} as ${valueList(stored)}, not ${valueList(asked)}`,
    detail: say`Labels are compared as text, even when they hold numbers.${why}`,
    proposals: [withValues(miss, stored)],
  };
}

function noSuchBound(miss: MatcherMiss): CheckResult | undefined {
  const { matcher, values } = miss;
  const bound = parseFloatText(matcher.value);
  if (!/^(le|quantile)$/.test(matcher.name) || matcher.op !== '=' || bound === undefined) return undefined;
  const bounds = inNumericOrder(values);
  return {
    message:
      matcher.name === 'le'
        ? say`No bucket ends at ${code(matcher.value)}`
        : say`The summary has no quantile ${code(matcher.value)}`,
    detail: say`Only those chosen in the instrumented program exist: ${codeList(bounds, 20)}.`,
    proposals: closestTo(bound, bounds).map((value) => withValue(miss, value)),
  };
}

function regexWithEquals(miss: MatcherMiss): CheckResult | undefined {
  const { matcher, values } = miss;
  const matched = matcher.op === '=' ? matchedBy(matcher.value, values) : [];
  if (matched.length === 0) return undefined;
  return {
    message: say`${code(matcher.value)} is a regex, but ${code('=')} compares it as plain text`,
    detail: say`With ${code('=~')} it matches ${found(miss, matched)}.`,
    proposals: [withOperator(miss, '=~')],
  };
}

function textAsRegex(miss: MatcherMiss): CheckResult | undefined {
  const { matcher, values } = miss;
  if (matcher.op !== '=~' || !values.includes(matcher.value)) return undefined;
  return {
    message: say`${code(matcher.value)} has characters that mean something in a regex`,
    detail: say`The label has exactly this value, but read as a regex it does not match itself.`,
    proposals: [withOperator(miss, '=')],
  };
}

function listForRegex(miss: MatcherMiss): CheckResult | undefined {
  const { matcher, values } = miss;
  const items = commaSeparated(matcher.value);
  const known = items.filter((item) => values.includes(item));
  if (!matcher.op.startsWith('=') || items.length < 2 || known.length < 2) return undefined;
  return {
    message: say`A matcher takes no list with commas`,
    detail: say`A regex can accept ${valueList(known, 6, 'or')}, with ${code('|')} between them.`,
    proposals: [withValue(miss, anyOf(items), '=~')],
  };
}

function wildcardForRegex(miss: MatcherMiss): CheckResult | undefined {
  const { matcher, values } = miss;
  const pattern = /^\d+x+$/i.test(matcher.value)
    ? matcher.value.replace(/x/gi, '.')
    : matcher.value.replace(/(?<![.\\)\]])\*/g, '.*');
  const matched = matcher.op.startsWith('=') && pattern !== matcher.value ? matchedBy(pattern, values) : [];
  if (matched.length === 0) return undefined;
  return {
    message: say`PromQL has no wildcards like ${code(matcher.value)}`,
    detail: say`In a regex ${code('.')} is any character and ${code('.*')} any text. ${code(pattern)} matches ${found(miss, matched)}.`,
    proposals: [withValue(miss, pattern, '=~')],
  };
}

function onlyUnanchored(miss: MatcherMiss): CheckResult | undefined {
  const { matcher, values } = miss;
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
  const shortest = paddings.find(
    ([before, after]) => matchedBy(before + matcher.value + after, inPart).length === inPart.length,
  );
  return {
    message: say`The regex ${code(matcher.value)} matches only a part of the value`,
    detail: say`Prometheus anchors a regex at both ends. Unanchored, it would match ${found(miss, inPart)}.`,
    proposals: [shortest && padded(miss, shortest[0], shortest[1])],
  };
}

function misspeltValue(miss: MatcherMiss): CheckResult | undefined {
  const { context, matcher, values } = miss;
  const asked = listedValues(matcher);
  const inQuery = selectorsIn(context.query.expr).flatMap(({ matchers }) =>
    matchers.map(({ value }) => value),
  );
  const meant = asked.map((text) =>
    likelyMeant(text, values).filter((value) => isTypo(text, value) || !inQuery.includes(value)),
  );
  if (meant.flat().length === 0) return undefined;
  const choices =
    asked.length === 1 ? meant[0].map((value) => [value]) : [meant.map((near, i) => near[0] ?? asked[i])];
  return {
    message: say`${code(matcher.name)} is never ${valueList(asked, 6, 'or')} here`,
    detail: say`The nearest ${meant.flat().length > 1 ? 'values are' : 'value is'} ${valueList(meant.flat())}.`,
    proposals: choices.map((choice) => withValues(miss, choice)),
    mistake: meant.some((near, i) => near.some((value) => isTypo(asked[i], value))),
  };
}

function regexInOtherCase(miss: MatcherMiss): CheckResult | undefined {
  const { matcher, values } = miss;
  const matched = matcher.op === '=~' ? matchedBy(`(?i)${matcher.value}`, values) : [];
  if (matched.length === 0) return undefined;
  return {
    message: say`The regex ${code(matcher.value)} matches only in another case`,
    detail: say`Ignoring case, it matches ${found(miss, matched)}.`,
    proposals: [padded(miss, '(?i)', '')],
  };
}

/** What can be wrong with a matcher on a label that exists. The first that applies is reported, by default as a `mistake`. */
export const MATCHER_MISTAKES: readonly ((miss: MatcherMiss) => CheckResult | undefined)[] = [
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
