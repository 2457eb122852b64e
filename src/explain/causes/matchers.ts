import { namesIn, valuesOf } from '../../model/labels/label-sets';
import { METRIC_NAME } from '../../model/labels/labels';
import { compileMatcher, formatMatcher, formatSelector } from '../../model/labels/matchers';
import { code, codeList, say, seriesCount, valueList, type Prose } from '../../model/text/prose';
import { printLabel } from '../../promql/print';
import { isSelector } from '../../promql/walk';
import { replace } from '../findings/edits';
import type { Diagnosis, Rule, Site } from '../findings/finding';
import { MAX_NAMES } from '../limits';
import { funnelOf } from '../nodes/matcher-funnel';
import { seriesQuery, withMatchers } from '../queries';
import { selectorsIn } from '../syntax';
import { summarizeLabels } from '../tree/label-summary';
import { everywhere, withoutMatcher, withValue, type Culprit } from './culprit';
import { MATCHER_FAULTS } from './matcher-faults';
import { diagnoseTime } from './other-time';
import { searchedRange } from './sample-search';
import { isSlip, likelyMeant } from './spelling';
import { countValues } from './value-count';
import { searchValues } from './value-search';

async function findCulprit(site: Site): Promise<Culprit | undefined> {
  const { node: selector, querier } = site;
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
  return { site, selector, matcher, before, samples, total, values: values.toSorted(), partial };
}

function removal({ matcher, before, total }: Culprit): Prose {
  if (before.length === 0) return say`No series has ${code(formatMatcher(matcher))}.`;
  return say`${code(formatMatcher(matcher))} removes the last ${total === 1 ? 'series' : seriesCount(total)} of ${code(formatSelector(before))}.`;
}

/** Prometheus adds these to all that it scrapes, so alerts and dashboards match on them. */
const TARGET_LABELS = ['job', 'instance'];

async function isRawScrape({ site: { querier }, selector, matcher }: Culprit): Promise<boolean> {
  if (querier.info.remote) return false;
  return (
    (await querier.labelValues(matcher.name, undefined, searchedRange(selector, querier))).result.length === 0
  );
}

async function unknownLabel(culprit: Culprit): Promise<Diagnosis> {
  const { site, selector, matcher, before } = culprit;
  const { samples } =
    before.length > 0
      ? await site.querier.variedSubset(seriesQuery(withMatchers(selector, before)))
      : culprit;
  const series = samples.map(({ labels }) => labels);
  const names = namesIn(series).filter((name) => name !== METRIC_NAME);
  const title = say`These series have no label ${code(matcher.name)}`;
  const detail =
    names.length > 0 ? say`Their labels are ${codeList(names, 12)}.` : say`They have only a name.`;
  const accepts = compileMatcher(matcher);
  const holders = names.filter(
    (name) => !selector.matchers.some((other) => other.name === name) && valuesOf(series, name).some(accepts),
  );
  const similar = likelyMeant(matcher.name, names);
  if (TARGET_LABELS.includes(matcher.name) && similar.length === 0 && (await isRawScrape(culprit))) {
    return {
      title,
      detail: say`${detail} Prometheus adds ${code(matcher.name)} when it scrapes, so a saved scrape lacks it.`,
      proposals: [withoutMatcher(culprit, selectorsIn(site.query.expr))],
      slip: true,
    };
  }
  // A matcher that most labels pass says nothing about which was meant.
  const meant = [...new Set([...similar, ...(holders.length <= 2 ? holders : [])])];
  return {
    title,
    detail,
    proposals: meant.map((name) => ({
      label: say`Use ${code(name)}`,
      edits: everywhere(culprit, (same) => [replace(same.nameSpan, printLabel(name))]),
    })),
    slip: holders.length === 1 || similar.some((name) => isSlip(matcher.name, name)),
  };
}

const MAX_VALUES_NAMED = 8;

async function valuesThere(culprit: Culprit): Promise<Prose> {
  const { site, selector, matcher, before, samples, total, values } = culprit;
  const { name } = matcher;
  if (values.length === 0) return [];
  if (before.length === 0 && values.length >= MAX_NAMES)
    return say`Its many values include ${valueList(values.slice(0, MAX_VALUES_NAMED), MAX_VALUES_NAMED)}.`;
  // A source's list of values may be cut, and may hold those of series that have ended.
  const count =
    samples.length < total
      ? await countValues(seriesQuery(withMatchers(selector, before)), name, site.querier)
      : undefined;
  const sampled = valuesOf(
    samples.map(({ labels }) => labels),
    name,
  ).filter(Boolean);
  const shown = count === undefined || count === values.length || sampled.length === 0 ? values : sampled;
  return count === 0
    ? []
    : say`In those, ${code(name)} is ${valueList(shown.slice(0, count), MAX_VALUES_NAMED, 'or', count)}.`;
}

async function noSuchValue(culprit: Culprit): Promise<Diagnosis> {
  const { site, selector, matcher, before, values } = culprit;
  if (matcher.name === METRIC_NAME && before.length === 0) {
    return {
      title: say`No metric’s name matches ${code(matcher.value)}`,
      detail: say`Check that this is the right source.`,
    };
  }
  const alone = before.length > 1 ? [before[0], matcher] : undefined;
  const elsewhere = alone ? await site.querier.count(seriesQuery(withMatchers(selector, alone))) : 0;
  const others = codeList(before.slice(1).map(formatMatcher));
  const there = await valuesThere(culprit);
  const isOnlyJob = matcher.name === 'job' && matcher.op.startsWith('=') && values.length === 1;
  const combined = say` It does match ${seriesCount(elsewhere)}, but none that also has ${others}.`;
  return {
    title: say`Nothing is left after ${code(formatMatcher(matcher))}`,
    detail: elsewhere > 0 ? say`${there}${combined}` : there,
    // Each installation names its own jobs.
    proposals: [isOnlyJob ? withValue(culprit, values[0], '=') : undefined],
  };
}

async function faultIn(culprit: Culprit): Promise<Diagnosis> {
  if (culprit.values.length === 0 && !compileMatcher(culprit.matcher)('')) return unknownLabel(culprit);
  for (const fault of MATCHER_FAULTS) {
    const diagnosis = fault(culprit);
    if (diagnosis) return diagnosis;
  }
  return noSuchValue(culprit);
}

async function examine(site: Site): Promise<Diagnosis | undefined> {
  const culprit = await findCulprit(site);
  if (!culprit) return undefined;
  const { selector, matcher, before, values } = culprit;
  if (before.length === 0 && values.some(compileMatcher(matcher))) {
    return diagnoseTime(site, selector, [matcher]);
  }
  const diagnosis = await faultIn(culprit);
  const { proposals = [], slip } = diagnosis;
  const later = selector.matchers.filter((other) => other !== matcher && !before.includes(other));
  return {
    ...diagnosis,
    detail: say`${removal(culprit)} ${diagnosis.detail}`,
    proposals: slip ? proposals : [...proposals, withoutMatcher(culprit)],
    later: slip ? later : [],
  };
}

/** Finds the matcher that removes a selector's last series, and what is wrong with it. */
export const lastMatcher: Rule = { id: 'last-matcher', examine };
