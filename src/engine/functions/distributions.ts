import type { ClassicBuckets } from '../../model/histogram/classic';
import { classicFraction, nativeFraction } from '../../model/histogram/fraction';
import type { NativeHistogram } from '../../model/histogram/histogram';
import { classicQuantile, isValidQuantile, nativeQuantile } from '../../model/histogram/quantile';
import { getLabel, labelsKey, metricName, withLabel, type Labels } from '../../model/labels/labels';
import { withoutIdentity } from '../../model/labels/matching';
import { pacedMap } from '../../model/pacer';
import { formatBoundLabel, parseFloatText } from '../../model/text/numbers';
import type { Span } from '../../model/text/span';
import type { Call, Expr } from '../../promql/ast';
import { withoutParens } from '../../promql/walk';
import { ANNOTATIONS } from '../annotations';
import { scalarOf, scalarsOf, stringOf, vectorOf, type Context, type Scalar } from '../context';
import { timeAt } from '../timeline';
import { sameLabelsError, Table, toTable } from '../vectors/table';
import { WORK_PER_HISTOGRAM } from '../vectors/vector';
import type { FunctionFamily } from './definition';

/** The series that make up one histogram: classic buckets by ascending bound, a native series, or by mistake both. */
interface BucketGroup {
  readonly labels: Labels;
  readonly classic: { readonly bound: number; readonly index: number }[];
  native?: number;
}

/** Prometheus has dropped the name by the time it writes these annotations, unless name removal is delayed. */
function nameInAnnotations(labels: Labels, { options }: Context): string {
  return options.delayedNameRemoval ? metricName(labels) : '';
}

function hasFloats(table: Table, index: number): boolean {
  const histograms = table.histograms[index];
  if (!histograms) return table.hasValues(index);
  return histograms.some((histogram, step) => !histogram && table.present[index * table.steps + step] !== 0);
}

async function groupBuckets(table: Table, span: Span, context: Context): Promise<BucketGroup[]> {
  const groups = new Map<string, BucketGroup>();
  const groupOf = (labels: Labels) => {
    const key = labelsKey(labels);
    let group = groups.get(key);
    if (!group) groups.set(key, (group = { labels, classic: [], native: undefined }));
    return group;
  };
  await pacedMap(table.series, context.pacer, ({ labels }, index) => {
    if (table.histograms[index]) groupOf(labels).native = index;
    if (!hasFloats(table, index)) return;
    const bound = parseFloatText(getLabel(labels, 'le'));
    if (bound !== undefined) groupOf(withLabel(labels, 'le', '')).classic.push({ bound, index });
    else
      context.annotations.add(
        ANNOTATIONS.badBucketLabel(getLabel(labels, 'le'), nameInAnnotations(labels, context)),
        span,
      );
  });
  return pacedMap([...groups.values()], context.pacer, (group) => {
    group.classic.sort((a, b) => a.bound - b.bound || 0);
    return group;
  });
}

/** The classic buckets that a group has at one step. It is reused from step to step. */
class StepBuckets implements ClassicBuckets {
  readonly bounds: number[] = [];
  readonly counts: number[] = [];

  /** Says whether there are any. Counts at one bound, such as `1` and `1.0`, are added. */
  load({ present, values, histograms, steps }: Table, { classic }: BucketGroup, step: number): boolean {
    const { bounds, counts } = this;
    let size = 0;
    for (const { bound, index } of classic) {
      const cell = index * steps + step;
      if (present[cell] === 0 || histograms[index]?.[step]) continue;
      if (size > 0 && bounds[size - 1] === bound) counts[size - 1] += values[cell];
      else {
        bounds[size] = bound;
        counts[size++] = values[cell];
      }
    }
    if (size > 0 && size < bounds.length) bounds.length = counts.length = size;
    return size > 0;
  }
}

/** A number read off a histogram of either kind. */
interface Estimator {
  native(histogram: NativeHistogram, step: number, labels: Labels): number;
  classic(buckets: ClassicBuckets, step: number, labels: Labels): number;
  /** A label for the result, with a value that follows a parameter. */
  readonly tag?: { readonly name: string; readonly values: Scalar };
}

async function estimate(
  estimators: Estimator[],
  argument: Expr,
  call: Call,
  context: Context,
): Promise<Table> {
  const { pacer, annotations, options } = context;
  const span = withoutParens(argument);
  const input = await toTable(await vectorOf(argument, context), context);
  const groups = await groupBuckets(input, span, context);
  const output = new Table(context, groups.length * estimators.length);
  const buckets = new StepBuckets();
  for (const estimator of estimators) {
    const { tag } = estimator;
    for (const group of groups) {
      const { labels } = group;
      const natives = group.native === undefined ? undefined : input.histograms[group.native];
      const kept = options.delayedNameRemoval ? labels : withoutIdentity(labels);
      let outIndex = -1;
      for (let step = 0; step < input.steps; step++) {
        const native = natives?.[step];
        const isClassic = buckets.load(input, group, step);
        if (tag && !Object.is(tag.values[step], tag.values[step - 1])) outIndex = -1;
        if (native && isClassic)
          annotations.add(ANNOTATIONS.classicAndNative(nameInAnnotations(labels, context)), span);
        else if (native || isClassic) {
          if (outIndex < 0) {
            const tagged = tag ? withLabel(kept, tag.name, formatBoundLabel(tag.values[step])) : kept;
            outIndex = output.findOrAdd({ labels: tagged, dropsName: options.delayedNameRemoval });
          }
          if (output.present[outIndex * output.steps + step] !== 0) throw sameLabelsError(call);
          const value = native
            ? estimator.native(native, step, labels)
            : estimator.classic(buckets, step, labels);
          output.setFloat(outIndex, step, value);
        }
        if (pacer.due(native ? WORK_PER_HISTOGRAM : group.classic.length + 1)) await pacer.pause();
      }
    }
  }
  return output;
}

async function quantileEstimator(parameter: Expr, argument: Expr, context: Context) {
  const { annotations, timeline } = context;
  const quantiles = await scalarOf(parameter, context);
  for (const quantile of new Set(quantiles.filter((value) => !isValidQuantile(value)))) {
    annotations.add(ANNOTATIONS.invalidQuantile(quantile), withoutParens(parameter));
  }
  const estimator: Estimator = {
    native(histogram, step, labels) {
      const { value, method, skewedByNaNs } = nativeQuantile(quantiles[step], histogram);
      const annotation =
        method === 'among-nans' ? ANNOTATIONS.quantileIsNaN : skewedByNaNs && ANNOTATIONS.quantileSkewed;
      if (annotation)
        annotations.add(annotation(nameInAnnotations(labels, context)), withoutParens(argument));
      return value;
    },
    classic(buckets, step, labels) {
      const { value, repair } = classicQuantile(quantiles[step], buckets);
      if (repair)
        annotations.addRepair(
          nameInAnnotations(labels, context),
          withoutParens(argument),
          repair,
          timeAt(timeline, step),
        );
      return value;
    },
  };
  return { estimator, quantiles };
}

export const DISTRIBUTION_FUNCTIONS: FunctionFamily = {
  async histogram_quantile(call, context) {
    const [parameter, argument] = call.args;
    const { estimator } = await quantileEstimator(parameter, argument, context);
    return estimate([estimator], argument, call, context);
  },
  async histogram_quantiles(call, context) {
    const [argument, label, ...parameters] = call.args;
    const estimators: Estimator[] = [];
    for (const parameter of parameters) {
      const { estimator, quantiles } = await quantileEstimator(parameter, argument, context);
      estimators.push({ ...estimator, tag: { name: stringOf(label), values: quantiles } });
    }
    return estimate(estimators, argument, call, context);
  },
  async histogram_fraction(call, context) {
    const [lower, upper] = await scalarsOf(call.args.slice(0, 2), context);
    const estimator: Estimator = {
      native(histogram, step, labels) {
        const { value, excludesNaNs } = nativeFraction(lower[step], upper[step], histogram);
        if (excludesNaNs) {
          context.annotations.add(
            ANNOTATIONS.fractionExcludesNaNs(nameInAnnotations(labels, context)),
            withoutParens(call.args[2]),
          );
        }
        return value;
      },
      classic: (buckets, step) => classicFraction(lower[step], upper[step], buckets).value,
    };
    return estimate([estimator], call.args[2], call, context);
  },
};
