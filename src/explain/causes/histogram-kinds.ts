import { getLabel } from '../../model/labels';
import { nameMatcher } from '../../model/matchers';
import { parseFloatText } from '../../model/numbers';
import type { VectorSample } from '../../model/results';
import type { Selector } from '../../promql/ast';
import { printSelector } from '../../promql/print';
import { isSelector } from '../../promql/walk';
import { replace, typed } from '../findings/edits';
import type { Rule, Site } from '../findings/finding';
import { consumerOf } from '../histogram-calls';
import { code, codeList, say } from '../prose';
import { seriesQuery, withMatchers } from '../queries';
import { isCall, metricOf } from '../syntax';
import { matchersInBraces } from '../tree/edits/matchers';
import { splitSuffix, toClassic, toNative } from './histogram-rewrites';

const ENOUGH_TO_TELL = 20;

/** A few series of another metric, read where the selector reads. */
async function seriesNamed(
  { probe }: Site,
  selector: Selector,
  name: string,
): Promise<readonly VectorSample[]> {
  return (await probe.sample(seriesQuery(withMatchers(selector, [nameMatcher(name)])), ENOUGH_TO_TELL))
    .samples;
}

/** The series of a selector's family name, when the selector's own `_bucket`, `_count` or `_sum` has none. */
async function familyInstead(site: Site) {
  const { node: selector } = site;
  if (!isSelector(selector)) return undefined;
  const name = metricOf(selector);
  const { family, suffix } = splitSuffix(name);
  if (suffix === '' || (await seriesNamed(site, selector, name)).length > 0) return undefined;
  return { selector, name, family, samples: await seriesNamed(site, selector, family) };
}

export const classicQueryOnNative: Rule = {
  id: 'classic-query-on-native',
  async examine(site) {
    const found = await familyInstead(site);
    if (!found?.samples.some(({ histogram }) => histogram)) return undefined;
    const { selector, family } = found;
    const { call, between } = consumerOf(site.query, selector);
    // The rewrite may wrap the functions and sums around the selector, so the outermost of them is what is tried.
    const scope =
      call ?? between.find((node, i) => between[i + 1]?.kind !== 'aggregation' && node.kind !== 'binary');
    return {
      title: say`${code(family)} is a native histogram, but the query is for a classic one`,
      detail: say`A native histogram is one series that holds its buckets, count and sum, so there is no ${code('_bucket')}, ${code('_count')} or ${code('_sum')} series and no ${code('le')} label.`,
      proposals: [
        { label: say`Rewrite for the native histogram`, edits: toNative(site.query, family), scope },
      ],
      slip: true,
    };
  },
};

export const nativeQueryOnClassic: Rule = {
  id: 'native-query-on-classic',
  async examine(site) {
    const { node, query } = site;
    const family = isSelector(node) ? metricOf(node) : '';
    if (!isSelector(node) || family === '' || (await seriesNamed(site, node, family)).length > 0)
      return undefined;
    if ((await seriesNamed(site, node, `${family}_bucket`)).length === 0) return undefined;
    const { call } = consumerOf(query, node);
    const label = call ? say`Rewrite for the classic histogram` : say`Use ${code(`${family}_count`)}`;
    return {
      title: say`${code(family)} is a classic histogram, but the query is for a native one`,
      detail: say`No series has the bare name. A classic histogram is ${code('_bucket')} series with an ${code('le')} label, which aggregations must keep, and a ${code('_count')} and a ${code('_sum')}.`,
      proposals: [{ label, edits: toClassic(query, family, family), scope: call }],
      slip: true,
    };
  },
};

export const summaryHasNoBuckets: Rule = {
  id: 'summary-has-no-buckets',
  async examine(site) {
    const found = await familyInstead(site);
    const quantiles = [...new Set(found?.samples.map(({ labels }) => getLabel(labels, 'quantile')))]
      .filter(Boolean)
      .sort();
    if (!found?.name.endsWith('_bucket') || quantiles.length === 0) return undefined;
    const { selector, family } = found;
    const { call } = consumerOf(site.query, selector);
    const asked =
      isCall(call, 'histogram_quantile') && call.args[0].kind === 'number' ? call.args[0].value : NaN;
    const quantile = quantiles.find((value) => parseFloatText(value) === asked);
    const own = printSelector([nameMatcher(family), { name: 'quantile', op: '=', value: quantile ?? '' }]);
    const kept = matchersInBraces(selector).filter(({ name }) => name !== '__name__');
    const ready = `${own.slice(0, -1)}${kept.map((matcher) => `, ${typed(site.query, matcher)}`).join('')}}`;
    return {
      title: say`${code(family)} is a summary, which has no buckets`,
      detail: say`Each process works out its own quantiles, here ${codeList(quantiles)}. They can be read as they are, but not combined or turned into others.`,
      proposals: [
        call && quantile
          ? { label: say`Read the summary’s quantile`, edits: [replace(call, ready)], scope: call }
          : undefined,
      ],
      slip: true,
    };
  },
};
