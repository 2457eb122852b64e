import type { Checks } from '../findings/check';
import { leDropped } from '../lint/histograms';
import { matchesOnNothing, misspeltMatchLabel } from './clause-labels';
import { sameLabelsAfterRelabeling, sameLabelsWithoutName } from './collisions';
import { absentOfPresent, dropsEverything, failsHere, refusedByServer, tooLarge } from './fallbacks';
import { comparisonFilters, unlessRemovesAll } from './filters';
import { needsBuckets, needsFloats, needsNativeHistograms } from './histogram-inputs';
import { classicQueryOnNative, nativeQueryOnClassic, summaryHasNoBuckets } from './histogram-kinds';
import { duplicatesOnOneSide, groupedResultsCollide, missingGroupLeft } from './join-duplicates';
import { noPartner } from './join-mismatch';
import { lastMatcher } from './matchers';
import { unknownMetric } from './metric-name';
import { missingNumerator, missingTerm, nothingInsteadOfZero } from './missing-zero';
import { divisionByZero, quantileUndefined, scalarOfMany } from './non-finite';
import { atInMilliseconds, dataAtAnotherTime } from './other-time';
import { singleScrape, subqueryTooCoarse, windowTooShort } from './short-window';

/** For each symptom, the causes to consider at the node where it starts. The first that applies is reported. */
export const CAUSES: Readonly<Record<'empty' | 'emptyInput' | 'failing' | 'nonFinite', Checks>> = {
  /** The node gives nothing, although its inputs have series. */
  empty: {
    'at-in-milliseconds': atInMilliseconds,
    'single-scrape': singleScrape,
    'subquery-too-coarse': subqueryTooCoarse,
    'window-too-short': windowTooShort,
    'classic-query-on-native': classicQueryOnNative,
    'native-query-on-classic': nativeQueryOnClassic,
    'other-time': dataAtAnotherTime,
    'summary-has-no-buckets': summaryHasNoBuckets,
    'unknown-metric': unknownMetric,
    'last-matcher': lastMatcher,
    'le-dropped': leDropped,
    'needs-buckets': needsBuckets,
    'needs-native-histograms': needsNativeHistograms,
    'misspelt-match-label': misspeltMatchLabel,
    'no-partner': noPartner,
    'needs-floats': needsFloats,
    'comparison-filters': comparisonFilters,
    'unless-removes-all': unlessRemovesAll,
    'absent-of-present': absentOfPresent,
    'drops-everything': dropsEverything,
  },
  /** The node gives nothing because an input does, and that input may rightly have no series. */
  emptyInput: {
    'missing-term': missingTerm,
    'missing-numerator': missingNumerator,
    'nothing-instead-of-zero': nothingInsteadOfZero,
  },
  /** The node fails, although its inputs do not. These look at the data: error texts differ between servers. */
  failing: {
    'too-large': tooLarge,
    'refused-by-server': refusedByServer,
    'misspelt-match-label': misspeltMatchLabel,
    'matches-on-nothing': matchesOnNothing,
    'no-partner': noPartner,
    'duplicates-on-one-side': duplicatesOnOneSide,
    'missing-group-left': missingGroupLeft,
    'grouped-results-collide': groupedResultsCollide,
    'same-labels-after-relabeling': sameLabelsAfterRelabeling,
    'same-labels-without-name': sameLabelsWithoutName,
    'fails-here': failsHere,
  },
  /** Some of the node's values are NaN or infinite, and none of its inputs' are. */
  nonFinite: {
    'division-by-zero': divisionByZero,
    'quantile-undefined': quantileUndefined,
    'scalar-of-many': scalarOfMany,
  },
};
