import { getLabel } from '../../model/labels';
import type { Expr } from '../../promql/ast';
import { childrenOf } from '../../promql/walk';
import { callOn } from '../findings/edits';
import type { Diagnosis, Proposal, Rule, Site } from '../findings/finding';
import { code, say } from '../prose';
import { seriesQuery } from '../queries';
import { hasSeries, inputOf, isCall, metricOf, selectorsIn } from '../syntax';
import { BUCKET_FUNCTIONS, NATIVE_FUNCTIONS, splitSuffix, toClassic } from './histogram-rewrites';

/** The input of one of these functions, when it holds no native histogram. */
async function floatInput({ node, probe, query }: Site, functions: readonly string[]) {
  const input = isCall(node, ...functions) ? inputOf(node) : undefined;
  if (!input || node.kind !== 'call') return undefined;
  const { samples } = await probe.sample(seriesQuery(input));
  if (samples.some(({ histogram }) => histogram)) return undefined;
  const name = selectorsIn(input).map(metricOf).at(0) ?? '';
  const { family, suffix } = splitSuffix(name);
  const rewrite = (label: Proposal['label']) =>
    suffix ? { label, edits: toClassic(query, name, family) } : undefined;
  return { call: node, samples, family, suffix, rewrite };
}

export const needsBuckets: Rule = {
  id: 'needs-buckets',
  async examine(site) {
    const input = await floatInput(site, BUCKET_FUNCTIONS);
    if (!input || input.samples.some(({ labels }) => getLabel(labels, 'le') !== '')) return undefined;
    const { call, samples, family, rewrite } = input;
    const summary = samples.some(({ labels }) => getLabel(labels, 'quantile') !== '');
    const instead = summary
      ? say`These are a summary’s ready-made quantiles: select one with a matcher on ${code('quantile')}.`
      : say`For a quantile of plain values, use ${code('quantile')} or ${code('quantile_over_time')}.`;
    return {
      title: say`${code(call.name)} gets no buckets`,
      detail: say`It needs native histograms, or series with an ${code('le')} label, and its input has neither. ${instead}`,
      proposals: [rewrite(say`Use ${code(`${family}_bucket`)}`)],
      slip: true,
    };
  },
};

export const needsNativeHistograms: Rule = {
  id: 'needs-native-histograms',
  async examine(site) {
    const input = await floatInput(site, NATIVE_FUNCTIONS);
    if (!input) return undefined;
    const classic = say` A classic histogram keeps its count and sum in series of their own.`;
    return {
      title: say`${code(input.call.name)} works only on native histograms`,
      detail: say`Its input is plain numbers, which it leaves out.${input.suffix ? classic : ''}`,
      proposals: [input.rewrite(say`Rewrite for the classic histogram`)],
      slip: true,
    };
  },
};

function asNumbers(input: Expr): Proposal[] {
  return [
    { label: say`Take their 95th percentile`, edits: callOn(input, 'histogram_quantile', '0.95, ') },
    { label: say`Take their average`, edits: callOn(input, 'histogram_avg') },
    { label: say`Take their count`, edits: callOn(input, 'histogram_count') },
  ];
}

async function examineFloatsOnly({ node, probe }: Site): Promise<Diagnosis | undefined> {
  const name =
    node.kind === 'call' ? node.name : node.kind === 'aggregation' || node.kind === 'binary' ? node.op : '';
  if (['', 'and', 'or', 'unless', 'absent', 'absent_over_time'].includes(name)) return undefined;
  for (const input of childrenOf(node).filter(hasSeries)) {
    const { samples } = await probe.sample(seriesQuery(input));
    const histograms = samples.filter(({ histogram }) => histogram).length;
    if (histograms === 0) continue;
    if (histograms < samples.length && node.kind === 'aggregation') {
      return {
        title: say`${code(name)} cannot mix native histograms and plain numbers`,
        detail: say`A group that holds both gives nothing. Select only one kind, or group them apart.`,
      };
    }
    if (histograms < samples.length) continue;
    return {
      title: say`${code(name)} gives nothing for these native histograms`,
      detail: say`Each sample is a whole distribution, and here a number is needed. Take one from it first.`,
      proposals: asNumbers(input),
      slip: true,
    };
  }
  return undefined;
}

export const needsFloats: Rule = { id: 'needs-floats', examine: examineFloatsOnly };
