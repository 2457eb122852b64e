import { labelEntries, METRIC_NAME } from '../../model/labels';
import { compileMatcher, formatMatcher, formatSelector } from '../../model/matchers';
import { quote } from '../../model/strings';
import { printLabel, printSelector } from '../../promql/print';
import { isSelector } from '../../promql/walk';
import { replace } from '../findings/edits';
import type { Diagnosis, Rule, Site } from '../findings/finding';
import { funnelOf } from '../nodes/matcher-funnel';
import { code, codeList, say, seriesCount, type Prose } from '../prose';
import { seriesQuery, withMatchers } from '../queries';
import { windowOf } from '../syntax';
import { summarizeLabels } from '../tree/label-summary';
import { everywhere, withoutMatcher, type Culprit } from './culprit';
import { MATCHER_FAULTS } from './matcher-faults';
import { diagnoseTime, searchedRange } from './other-time';
import { isSlip, likelyMeant } from './spelling';

async function findCulprit(site: Site): Promise<Culprit | undefined> {
  const { node: selector, probe } = site;
  if (!isSelector(selector)) return undefined;
  const funnel = await funnelOf(selector, probe);
  const at = funnel.findIndex(({ count }) => count === 0);
  if (at < 0) return undefined;
  const { matcher } = funnel[at];
  const before = funnel.slice(0, at).map((step) => step.matcher);
  const left =
    at > 0 ? await probe.sample(seriesQuery(withMatchers(selector, before))) : { samples: [], total: 0 };
  const { samples, total } = left;
  const summary = summarizeLabels(samples).find(({ name }) => name === matcher.name);
  const range = at > 0 ? windowOf(selector, probe.time) : searchedRange(selector, probe);
  const values =
    at > 0 && samples.length === total
      ? (summary?.values.map(({ name }) => name) ?? [])
      : (await probe.labelValues(matcher.name, at > 0 ? printSelector(before) : undefined, range)).result;
  return { site, selector, matcher, before, samples, total, values: values.toSorted() };
}

function removal({ matcher, before, total }: Culprit): Prose {
  if (before.length === 0) return say`No series has ${code(formatMatcher(matcher))}.`;
  return say`${code(formatMatcher(matcher))} removes the last ${total === 1 ? 'series' : seriesCount(total)} of ${code(formatSelector(before))}.`;
}

function unknownLabel(culprit: Culprit): Diagnosis {
  const { matcher, samples } = culprit;
  const names = summarizeLabels(samples).flatMap(({ name }) => (name === METRIC_NAME ? [] : name));
  const accepts = compileMatcher(matcher);
  const entries = samples.flatMap(({ labels }) => labelEntries(labels));
  // A matcher that any value passes says nothing about which label was meant.
  const holders = names.filter((name) => entries.some((entry) => entry[0] === name && accepts(entry[1])));
  const similar = likelyMeant(matcher.name, names);
  const meant = [...new Set([...similar, ...(holders.length <= 2 ? holders : [])])];
  return {
    title: say`These series have no label ${code(matcher.name)}`,
    detail: names.length > 0 ? say`Their labels are ${codeList(names, 12)}.` : [],
    proposals: meant.map((name) => ({
      label: say`Use ${code(name)}`,
      edits: everywhere(culprit, (same) => [replace(same.nameSpan, printLabel(name))]),
    })),
    slip: holders.length === 1 || similar.some((name) => isSlip(matcher.name, name)),
  };
}

async function noSuchValue({ site, selector, matcher, before, values }: Culprit): Promise<Diagnosis> {
  if (matcher.name === METRIC_NAME && before.length === 0) {
    return {
      title: say`No metric’s name matches ${code(matcher.value)}`,
      detail: say`Check that this is the right source.`,
    };
  }
  const alone = before.length > 1 ? [before[0], matcher] : undefined;
  const elsewhere = alone ? await site.probe.count(seriesQuery(withMatchers(selector, alone))) : 0;
  const others = codeList(before.slice(1).map(formatMatcher));
  const there =
    values.length > 0 ? say`There ${code(matcher.name)} is ${codeList(values.map(quote), 8, 'or')}.` : [];
  const combined = say` It does match ${seriesCount(elsewhere)}, but none that also has ${others}.`;
  return {
    title: say`Nothing is left after ${code(formatMatcher(matcher))}`,
    detail: elsewhere > 0 ? say`${there}${combined}` : there,
  };
}

function knownFault(culprit: Culprit): Diagnosis | undefined {
  if (culprit.values.length === 0 && !compileMatcher(culprit.matcher)('')) return unknownLabel(culprit);
  for (const fault of MATCHER_FAULTS) {
    const diagnosis = fault(culprit);
    if (diagnosis) return diagnosis;
  }
  return undefined;
}

async function examine(site: Site): Promise<Diagnosis | undefined> {
  const culprit = await findCulprit(site);
  if (!culprit) return undefined;
  const { selector, matcher, before, values } = culprit;
  if (before.length === 0 && values.some(compileMatcher(matcher))) {
    return diagnoseTime(site, selector, [matcher]);
  }
  const diagnosis = knownFault(culprit) ?? (await noSuchValue(culprit));
  return {
    ...diagnosis,
    detail: say`${removal(culprit)} ${diagnosis.detail}`,
    proposals: [...(diagnosis.proposals ?? []), diagnosis.slip ? undefined : withoutMatcher(culprit)],
  };
}

/** Finds the matcher that removes a selector's last series, and what is wrong with it. */
export const lastMatcher: Rule = { id: 'last-matcher', examine };
