import type { Check } from '../findings/check';
import { leDropped } from '../lint/histograms';
import { matchesOnNothing, misspeltMatchLabel } from './clause-labels';
import { sameLabelsAfterRelabeling, sameLabelsWithoutName } from './collisions';
import { absentOfPresent, dropsEverything, failsHere, refusedByServer, tooLarge } from './fallbacks';
import { comparisonFilters, unlessRemovesAll } from './filters';
import { needsBuckets, needsFloats, needsNativeHistograms } from './histogram-inputs';
import { classicQueryOnNative, nativeQueryOnClassic } from './histogram-kinds';
import { duplicatesOnOneSide, groupedResultsCollide, missingGroupLeft } from './join-duplicates';
import { noPartner } from './join-mismatch';
import { lastMatcher } from './matchers';
import { unknownMetric } from './metric-name';
import { missingNumerator, missingTerm, nothingInsteadOfZero } from './missing-zero';
import { divisionByZero, quantileUndefined, scalarOfMany } from './non-finite';
import { atInMilliseconds, dataAtAnotherTime } from './other-time';
import { singleScrape, subqueryTooCoarse, windowTooShort } from './short-window';
import { summaryHasNoBuckets } from './summaries';

/** For each symptom, the causes to consider at the node where it starts. The first that applies is reported. */
export const CAUSES: Readonly<Record<'empty' | 'emptyInput' | 'failing' | 'nonFinite', readonly Check[]>> = {
  /** The node gives nothing, although its inputs have series. */
  empty: [
    atInMilliseconds,
    singleScrape,
    subqueryTooCoarse,
    windowTooShort,
    classicQueryOnNative,
    nativeQueryOnClassic,
    dataAtAnotherTime,
    summaryHasNoBuckets,
    unknownMetric,
    lastMatcher,
    leDropped,
    needsBuckets,
    needsNativeHistograms,
    misspeltMatchLabel,
    noPartner,
    needsFloats,
    comparisonFilters,
    unlessRemovesAll,
    absentOfPresent,
    dropsEverything,
  ],
  /** The node gives nothing because an input does, and that input may rightly have no series. */
  emptyInput: [missingTerm, missingNumerator, nothingInsteadOfZero],
  /** The node fails, although its inputs do not. These look at the data: error texts differ between servers. */
  failing: [
    tooLarge,
    refusedByServer,
    misspeltMatchLabel,
    matchesOnNothing,
    noPartner,
    duplicatesOnOneSide,
    missingGroupLeft,
    groupedResultsCollide,
    sameLabelsAfterRelabeling,
    sameLabelsWithoutName,
    failsHere,
  ],
  /** Some of the node's values are NaN or infinite, and none of its inputs' are. */
  nonFinite: [divisionByZero, quantileUndefined, scalarOfMany],
};
