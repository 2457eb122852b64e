import { labelSets, namesIn, valuesOf } from '../../model/labels/label-sets';
import { METRIC_NAME } from '../../model/labels/labels';
import { compileMatcher, formatMatcher, formatSelector } from '../../model/labels/matchers';
import { code, codeList, say, seriesCount, valueList, type Prose } from '../../model/text/prose';
import { printLabel } from '../../promql/print';
import { isSelector, selectorsIn } from '../../promql/walk';
import type { CheckResult, Check, CheckContext } from '../findings/check';
import { replace } from '../findings/edits';
import { MAX_NAMES } from '../limits';
import { funnelOf } from '../nodes/matcher-funnel';
import { seriesQuery, withMatchers } from '../queries';
import { summarizeLabels } from '../tree/label-summary';
import { everywhere, withoutMatcher, withValue, type MatcherMiss } from './matcher-fixes';
import { MATCHER_MISTAKES } from './matcher-mistakes';
import { checkTime, searchedRange } from './other-time';
import { isTypo, likelyMeant } from './spelling';
import { countValues, searchValues } from './value-search';

async function findMiss(context: CheckContext): Promise<MatcherMiss | undefined> {
  const { node: selector, querier } = context;
  if (!isSelector(selector)) return undefined;
  const funnel = await funnelOf(selector, querier);
  const at = funnel.findIndex(({ count }) => count === 0);
  if (at < 0) return undefined;
  const { matcher } = funnel[at];
  const before = funnel.slice(0, at).map((step) => step.matcher);
  const left =
    at > 0 ? await querier.subset(seriesQuery(withMatchers(selector, before))) : { samples: [], total: 0 };
  const { samples, total } = left;
  const summary = summarizeLabels(samples).find(({ name }) => name === matcher.name);
  const range = at > 0 ? querier.windowOf(selector) : searchedRange(selector, querier);
  const { values, partial } =
    at > 0 && samples.length === total
      ? { values: summary?.values.map(({ name }) => name) ?? [], partial: false }
      : await searchValues(matcher, before, range, querier);
  return { context, selector, matcher, before, samples, total, values: values.toSorted(), partial };
}

function removal({ matcher, before, total }: MatcherMiss): Prose {
  if (before.length === 0) return say`No series has ${code(formatMatcher(matcher))}.`;
  return say`${code(formatMatcher(matcher))} removes the last ${total === 1 ? 'series' : seriesCount(total)} of ${code(formatSelector(before))}.`;
}

/** Prometheus adds these to all that it scrapes, so alerts and dashboards match on them. */
const TARGET_LABELS = ['job', 'instance'];

async function isRawScrape({ context: { querier }, selector, matcher }: MatcherMiss): Promise<boolean> {
  if (querier.info.remote) return false;
  const { result } = await querier.labelValues(matcher.name, undefined, searchedRange(selector, querier));
  return result.length === 0;
}

async function unknownLabel(miss: MatcherMiss): Promise<CheckResult> {
  const { context, selector, matcher, before } = miss;
  const { samples } =
    before.length > 0
      ? await context.querier.variedSubset(seriesQuery(withMatchers(selector, before)))
      : miss;
  const series = labelSets(samples);
  const names = namesIn(series).filter((name) => name !== METRIC_NAME);
  const message = say`These series have no label ${code(matcher.name)}`;
  const detail =
    names.length > 0 ? say`Their labels are ${codeList(names, 12)}.` : say`They have only a name.`;
  const accepts = compileMatcher(matcher);
  const holders = names.filter(
    (name) => !selector.matchers.some((other) => other.name === name) && valuesOf(series, name).some(accepts),
  );
  const similar = likelyMeant(matcher.name, names);
  if (TARGET_LABELS.includes(matcher.name) && similar.length === 0 && (await isRawScrape(miss))) {
    return {
      message,
      detail: say`${detail} Prometheus adds ${code(matcher.name)} when it scrapes, so a saved scrape lacks it.`,
      proposals: [withoutMatcher(miss, selectorsIn(context.query.expr))],
      mistake: true,
    };
  }
  // A matcher that most labels pass says nothing about which was meant.
  const meant = [...new Set([...similar, ...(holders.length <= 2 ? holders : [])])];
  return {
    message,
    detail,
    proposals: meant.map((name) => ({
      title: say`Use ${code(name)}`,
      edits: everywhere(miss, (same) => [replace(same.nameSpan, printLabel(name))]),
    })),
    mistake: holders.length === 1 || similar.some((name) => isTypo(matcher.name, name)),
  };
}

const MAX_VALUES_NAMED = 8;

async function valuesThere(miss: MatcherMiss): Promise<Prose> {
  const { context, selector, matcher, before, samples, total, values } = miss;
  const { name } = matcher;
  if (values.length === 0) return [];
  if (before.length === 0 && values.length >= MAX_NAMES)
    return say`Its many values include ${valueList(values.slice(0, MAX_VALUES_NAMED), MAX_VALUES_NAMED)}.`;
  // A source's list of values may be cut, and may hold those of series that have ended.
  const count =
    samples.length < total
      ? await countValues(seriesQuery(withMatchers(selector, before)), name, context.querier)
      : undefined;
  const inSubset = valuesOf(labelSets(samples), name).filter(Boolean);
  const shown = count === undefined || count === values.length || inSubset.length === 0 ? values : inSubset;
  return count === 0
    ? []
    : say`In those, ${code(name)} is ${valueList(shown.slice(0, count), MAX_VALUES_NAMED, 'or', count)}.`;
}

async function noSuchValue(miss: MatcherMiss): Promise<CheckResult> {
  const { context, selector, matcher, before, values } = miss;
  if (matcher.name === METRIC_NAME && before.length === 0) {
    return {
      message: say`No metric’s name matches ${code(matcher.value)}`,
      detail: say`Check that this is the right source.`,
    };
  }
  const alone = before.length > 1 ? [before[0], matcher] : undefined;
  const elsewhere = alone ? await context.querier.count(seriesQuery(withMatchers(selector, alone))) : 0;
  const others = codeList(before.slice(1).map(formatMatcher));
  const there = await valuesThere(miss);
  const isOnlyJob = matcher.name === 'job' && matcher.op.startsWith('=') && values.length === 1;
  const combined = say` It does match ${seriesCount(elsewhere)}, but none that also has ${others}.`;
  return {
    message: say`Nothing is left after ${code(formatMatcher(matcher))}`,
    detail: elsewhere > 0 ? say`${there}${combined}` : there,
    // Each installation names its own jobs.
    proposals: [isOnlyJob ? withValue(miss, values[0], '=') : undefined],
  };
}

async function mistakeIn(miss: MatcherMiss): Promise<CheckResult> {
  if (miss.values.length === 0 && !compileMatcher(miss.matcher)('')) return unknownLabel(miss);
  for (const check of MATCHER_MISTAKES) {
    const result = check(miss);
    if (result) return { mistake: true, ...result };
  }
  return noSuchValue(miss);
}

/** Finds the matcher that removes a selector's last series, and what is wrong with it. */
export const lastMatcher: Check = async (context) => {
  const miss = await findMiss(context);
  if (!miss) return undefined;
  const { selector, matcher, before, values } = miss;
  if (before.length === 0 && values.some(compileMatcher(matcher))) {
    return checkTime(context, selector, [matcher]);
  }
  const result = await mistakeIn(miss);
  const { proposals = [], mistake } = result;
  const later = selector.matchers.filter((other) => other !== matcher && !before.includes(other));
  return {
    ...result,
    detail: say`${removal(miss)} ${result.detail}`,
    proposals: mistake ? proposals : [...proposals, withoutMatcher(miss)],
    later: mistake ? later : [],
  };
};
