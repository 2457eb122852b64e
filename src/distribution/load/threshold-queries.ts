import { formatFloat, parseFloatText } from '../../model/text/numbers';
import { shareUnder } from '../analysis/estimates';
import type { Distribution } from '../cells/distribution';
import { narrowed, oneOf, representatives, selected, seriesQuery, summedQuery, type Recipe } from './recipe';

/** `spellings` are the values that `le` has in the source. */
function shareQuery(recipe: Recipe, threshold: number, spellings: readonly string[]): string {
  const spelled = (bound: number) => spellings.filter((text) => parseFloatText(text) === bound);
  if (recipe.form === 'le' && !recipe.mixedBounds && spelled(threshold).length > 0) {
    // Unlike `histogram_fraction`, this works on classic buckets in every version.
    const upTo = (bound: number) => `sum(${seriesQuery(narrowed(recipe, oneOf('le', spelled(bound))))})`;
    return `${upTo(threshold)} / ${upTo(Infinity)}`;
  }
  const opening = recipe.form === 'vmrange' ? 'histogram_share(' : 'histogram_fraction(-Inf, ';
  return `${opening}${formatFloat(threshold)}, ${summedQuery(recipe)})`;
}

export interface ThresholdQueries {
  readonly share: string;
  /** The share's bounds, where they differ from it, are not plain 0 or 1, and can be written. */
  readonly least: string | undefined;
  readonly most: string | undefined;
  readonly burnRate: string;
  readonly budgetLeft: string;
}

interface Subject {
  readonly recipe: Recipe;
  readonly distribution: Distribution;
}

type ShareQueries = Pick<ThresholdQueries, 'share' | 'least' | 'most'>;

function ofSum(
  { recipe, distribution }: Subject,
  threshold: number,
  spellings: readonly string[],
): ShareQueries {
  const cut = shareUnder(distribution, threshold)?.cut;
  const at = (edge = NaN) => (Number.isFinite(edge) ? shareQuery(recipe, edge, spellings) : undefined);
  return { share: shareQuery(recipe, threshold, spellings), least: at(cut?.lower), most: at(cut?.upper) };
}

/** The `le` series, but for any bound that its histogram had for only a part of the window. */
function steadyBuckets(recipe: Recipe): string {
  if (!recipe.over) return seriesQuery(recipe);
  const [own, all] = [recipe, representatives(recipe)].map((each) => selected(each, 'count_over_time'));
  return `${seriesQuery(recipe)} and ${own} == ignoring (le) group_left () ${all}`;
}

/** Each series is judged by its own bounds, and the observations are then added up. */
function ofEachSeries(
  { recipe, distribution }: Subject,
  threshold: number,
  spellings: readonly string[],
): ShareQueries {
  const classic = recipe.form === 'le';
  const counts = classic ? seriesQuery(representatives(recipe)) : `histogram_count(${seriesQuery(recipe)})`;
  const ofAll = (observations: string) => `sum(${observations}) / sum(${counts})`;
  const histograms = classic ? steadyBuckets(recipe) : seriesQuery(recipe);
  const fractions = `histogram_fraction(-Inf, ${formatFloat(threshold)}, ${histograms})`;
  const share = shareUnder(distribution, threshold);
  const bounded = classic && share?.least !== share?.most;
  const nearest = (pick: 'min' | 'max', wanted: (bound: number) => boolean) => {
    const bounds = spellings.filter((text) => wanted(parseFloatText(text) ?? NaN));
    if (!bounded || bounds.length === 0) return undefined;
    return ofAll(`${pick} without (le) (${steadyBuckets(narrowed(recipe, oneOf('le', bounds)))})`);
  };
  return {
    // The comparison drops the NaN of a series without observations.
    share: ofAll(`${fractions} * ${classic ? 'ignoring (le) ' : ''}${counts} >= 0`),
    least: nearest('max', (bound) => bound <= threshold),
    most: nearest('min', (bound) => bound >= threshold),
  };
}

export function thresholdQueries(
  subject: Subject,
  { threshold, objective }: { threshold: number; objective: number },
  spellings: readonly string[],
): ThresholdQueries {
  const shares = (subject.distribution.layouts ? ofEachSeries : ofSum)(subject, threshold, spellings);
  const burnRate = `(1 - ${shares.share}) / (1 - ${formatFloat(objective)})`;
  return { ...shares, burnRate, budgetLeft: `1 - ${burnRate}` };
}
