import type { Matcher } from '../../model/labels/matchers';
import { escapeRegex } from '../../model/labels/regex';
import { formatFloat } from '../../model/text/numbers';
import { formatDuration, SECOND } from '../../model/time/duration';
import { printClause, printSelector } from '../../promql/print';
import type { BucketForm } from '../cells/tracks';

/** How a distribution is got from a histogram's series, in terms that can be written as PromQL. */
export interface Recipe {
  readonly form: BucketForm;
  /** With the metric's name. */
  readonly matchers: readonly Matcher[];
  /** Without it, the samples are taken as they are. */
  readonly over?: {
    readonly func: 'rate' | 'irate' | 'increase' | 'last_over_time';
    readonly window: number;
  };
  /** Whether the series' `le` bounds differ, so that a plain sum would be wrong. */
  readonly mixedBounds?: boolean;
}

export function oneOf(name: string, values: readonly string[]): Matcher {
  if (values.length === 1) return { name, op: '=', value: values[0] };
  return { name, op: '=~', value: values.map(escapeRegex).join('|') };
}

export function narrowed(recipe: Recipe, ...matchers: readonly Matcher[]): Recipe {
  const others = recipe.matchers.filter(({ name }) => !matchers.some((matcher) => matcher.name === name));
  return { ...recipe, matchers: [...others, ...matchers] };
}

/** The series under the recipe's function, or under another over the same window. */
export function selected({ matchers, over }: Recipe, func: string | undefined = over?.func): string {
  const selector = printSelector(matchers);
  return over ? `${func}(${selector}[${formatDuration(over.window)}])` : selector;
}

/**
 * A `vmrange` bucket has no series until it is first used, and `increase` can miss its first sample: the very
 * observations that are out of the ordinary. One that is new in a histogram that is not has counted from zero.
 */
function sparseIncrease(recipe: Recipe, window: number): string {
  const before = `${printSelector(recipe.matchers)} offset ${formatDuration(window)}`;
  return [
    // VictoriaMetrics would keep the metric's name here and not on the other buckets.
    `1 * ${selected(recipe, 'max_over_time')}`,
    `unless ${before}`,
    `unless ${selected(recipe, 'resets')} > 0`,
    `and ignoring (vmrange) ${before}`,
    `or ${selected(recipe, 'increase')}`,
  ].join('\n  ');
}

/** Every series apart: `rate(x_bucket[1m])`. */
export function seriesQuery(recipe: Recipe): string {
  const { form, over } = recipe;
  if (form !== 'vmrange' || (over?.func !== 'rate' && over?.func !== 'increase')) return selected(recipe);
  const increase = sparseIncrease(recipe, over.window);
  return over.func === 'rate' ? `(${increase}) / ${formatFloat(over.window / SECOND)}` : increase;
}

/** One series of each histogram, where one stands for it. */
export function representatives(recipe: Recipe): Recipe {
  return recipe.form === 'le' ? narrowed(recipe, oneOf('le', ['+Inf'])) : recipe;
}

function aggregate(operator: string, by: readonly string[], inner: string): string {
  return `${operator}${by.length > 0 ? ` ${printClause({ keyword: 'by', labels: by })} ` : ''}(${inner})`;
}

function keptLabels({ form }: Recipe, split: string | undefined): string[] {
  return [...(split === undefined ? [] : [split]), ...(form === 'native' ? [] : [form])];
}

/** How many samples go into each bucket of `summedQuery`. */
export function sampleCountQuery(recipe: Recipe, split?: string): string {
  return aggregate(
    recipe.over ? 'sum' : 'count',
    keptLabels(recipe, split),
    selected(recipe, 'count_over_time'),
  );
}

/** How many histograms were reset within the window, where any was. */
export function resetsQuery(recipe: Recipe, split: string | undefined): string {
  const reset = `${selected(representatives(recipe), 'resets')} > 0`;
  const histograms = recipe.form === 'vmrange' ? `max without (vmrange) (${reset})` : reset;
  return aggregate('count', split === undefined ? [] : [split], histograms);
}

/** `sum by (le) (rate(x_bucket[1m]))`. With mixed bounds, only those that every series has are kept. */
export function summedQuery(recipe: Recipe, split?: string): string {
  const sum = aggregate('sum', keptLabels(recipe, split), seriesQuery(recipe));
  if (!recipe.mixedBounds || recipe.form !== 'le') return sum;
  const counts = sampleCountQuery(recipe, split);
  const by = split === undefined ? [] : [split];
  const on = printClause({ keyword: 'on', labels: by });
  return `${sum}\nand\n(${counts} == ${on} group_left () ${aggregate('max', by, counts)})`;
}

export function quantileQuery(recipe: Recipe, quantile: number, split?: string): string {
  return `histogram_quantile(${formatFloat(quantile)}, ${summedQuery(recipe, split)})`;
}
