import { getLabel } from '../../model/labels/labels';
import { code, say, type Prose } from '../../model/text/prose';
import type { Expr } from '../../promql/ast';
import { childrenOf, selectorsIn } from '../../promql/walk';
import type { Proposal, Check, CheckContext } from '../findings/check';
import { callOn } from '../findings/edits';
import { seriesQuery } from '../queries';
import {
  BUCKET_FUNCTIONS,
  hasSeries,
  inputOf,
  isCall,
  metricOf,
  NATIVE_FUNCTIONS,
  operationOf,
} from '../syntax';
import { splitSuffix, toClassic } from './histogram-rewrites';

/** The input of one of these functions, when it holds no native histogram. */
async function floatInput({ node, querier, query }: CheckContext, functions: readonly string[]) {
  if (!isCall(node, ...functions)) return undefined;
  const input = inputOf(node);
  if (!input) return undefined;
  const { samples } = await querier.subset(seriesQuery(input));
  if (samples.some(({ histogram }) => histogram)) return undefined;
  const name = selectorsIn(input).map(metricOf).at(0) ?? '';
  const { family, suffix } = splitSuffix(name);
  const rewrite = (title: Prose) => (suffix ? { title, edits: toClassic(query, name, family) } : undefined);
  return { call: node, samples, family, suffix, rewrite };
}

export const needsBuckets: Check = async (context) => {
  const input = await floatInput(context, BUCKET_FUNCTIONS);
  if (!input || input.samples.some(({ labels }) => getLabel(labels, 'le') !== '')) return undefined;
  const { call, family, rewrite } = input;
  return {
    message: say`${code(call.name)} gets no buckets`,
    detail: say`It needs native histograms, or series with an ${code('le')} label, and its input has neither. For a quantile of plain values, use ${code('quantile')} or ${code('quantile_over_time')}.`,
    proposals: [rewrite(say`Use ${code(`${family}_bucket`)}`)],
    mistake: true,
  };
};

export const needsNativeHistograms: Check = async (context) => {
  const input = await floatInput(context, NATIVE_FUNCTIONS);
  if (!input) return undefined;
  const classic = say` A classic histogram keeps its count and sum in series of their own.`;
  return {
    message: say`${code(input.call.name)} works only on native histograms`,
    detail: say`Its input is plain numbers, which it leaves out.${input.suffix ? classic : ''}`,
    proposals: [input.rewrite(say`Rewrite for the classic histogram`)],
    mistake: true,
  };
};

function asNumbers(input: Expr): Proposal[] {
  return [
    { title: say`Take their 95th percentile`, edits: callOn(input, 'histogram_quantile', '0.95, ') },
    { title: say`Take their average`, edits: callOn(input, 'histogram_avg') },
    { title: say`Take their count`, edits: callOn(input, 'histogram_count') },
  ];
}

const TAKE_ANYTHING = ['and', 'or', 'unless', 'absent', 'absent_over_time'];
/** These work when all their inputs are histograms, provided that the buckets are of one kind. */
const COMBINE_HISTOGRAMS = /^(\+|-|sum|avg|i?rate|increase|i?delta|(sum|avg)_over_time)$/;

export const needsFloats: Check = async ({ node, querier }) => {
  const name = operationOf(node);
  if (name === '' || TAKE_ANYTHING.includes(name)) return undefined;
  const inputs = [];
  for (const expr of childrenOf(node)) {
    const samples = hasSeries(expr) ? (await querier.subset(seriesQuery(expr))).samples : [];
    const histograms = samples.filter(({ histogram }) => histogram).length;
    inputs.push({ expr, some: histograms > 0, all: histograms > 0 && histograms === samples.length });
  }
  if (node.kind === 'aggregation' && inputs.some(({ some, all }) => some && !all)) {
    return {
      message: say`${code(name)} cannot mix native histograms and plain numbers`,
      detail: say`A group that holds both gives nothing. Select only one kind, or group them apart.`,
    };
  }
  const input = inputs.find(({ all }) => all);
  const allHistograms = inputs.every(({ all }) => all);
  if (!input || (allHistograms && (name === '==' || name === '!='))) return undefined;
  if (allHistograms && COMBINE_HISTOGRAMS.test(name)) {
    return {
      message: say`${code(name)} cannot combine these native histograms`,
      detail: say`Exponential buckets do not mix with custom ones, nor histograms with plain numbers. Older servers also need custom bounds to be equal.`,
    };
  }
  return {
    message: say`${code(name)} gives nothing for these native histograms`,
    detail: say`Each sample is a whole distribution, and here a number is needed. Take one from it first.`,
    proposals: asNumbers(input.expr),
    mistake: true,
  };
};
