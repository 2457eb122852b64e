import { editDistance, nearest } from '../../model/text/nearest';
import { parseFloatText } from '../../model/text/numbers';

const MAX_SUGGESTED = 3;
const MAX_COMPARED = 50;

/** Words that are easily left off a name: a type's suffix, a unit, a port. */
const FORGETTABLE = /^(total|count|sum|bucket|info|seconds|milliseconds|bytes|ratio|\d{2,5})$/;

function wordsOf(name: string): string[] {
  return name
    .toLowerCase()
    .split(/[^\p{L}\p{N}]+/u)
    .filter((word) => word !== '');
}

/** The words that one name has more than the other, when it has all of the other's. */
function extraWords(a: string, b: string): string[] | undefined {
  const [fewer, more] = [wordsOf(a), wordsOf(b)].sort((x, y) => x.length - y.length);
  const extra: string[] = [];
  let at = 0;
  for (const word of more) {
    if (word === fewer[at]) at++;
    else extra.push(word);
  }
  return at === fewer.length && at > 0 && extra.length <= Math.min(2, at) ? extra : undefined;
}

/** Only the words that differ are measured: long names share so much that `_min` would pass for `_max`. */
function isMistyped(typed: string, known: string): boolean {
  const [a, b] = [wordsOf(typed), wordsOf(known)];
  const [own, other] = [a.filter((word) => !b.includes(word)), b.filter((word) => !a.includes(word))].map(
    (words) => words.join(''),
  );
  const length = Math.max(own.length, other.length);
  if (length === 0) return a.length > 0;
  // A letter or two on their own, as in `zone-a` and `zone-b`, are there to differ.
  const maxEdits = length > 5 ? 2 : 1;
  return length > 2 && editDistance(own, other, maxEdits) <= maxEdits;
}

/** Like `web-1` and `web-2`, or `rate5m` and `rate1h`. */
function areNumberedAlike(a: string, b: string): boolean {
  const numbers = /\d+[smhdw]?/g;
  return a.replace(numbers, '#') === b.replace(numbers, '#');
}

/** Whether two names are too alike to be meant as different ones. */
export function isTypo(typed: string, known: string): boolean {
  if (areNumberedAlike(typed, known)) return false;
  return extraWords(typed, known)?.every((word) => FORGETTABLE.test(word)) || isMistyped(typed, known);
}

/** The known names that may have been meant, the likeliest first. 500 is no misspelling of 200. */
export function likelyMeant(typed: string, known: readonly string[]): string[] {
  if (parseFloatText(typed) !== undefined) return [];
  const close = nearest(typed, known, MAX_COMPARED).filter(
    (name) => isMistyped(typed, name) || editDistance(typed, name, 1) <= 1,
  );
  const words = wordsOf(typed);
  const mayShare = (name: string) => words.slice(0, 3).some((word) => name.toLowerCase().includes(word));
  const related = known.filter((name) => name !== typed && mayShare(name) && extraWords(typed, name));
  related.sort((a, b) => Math.abs(a.length - typed.length) - Math.abs(b.length - typed.length));
  const all = [...new Set([...close, ...related])];
  const typos = all.filter((name) => isTypo(typed, name));
  const likely = typos.length > 0 ? typos : all;
  // Beside `pod-42`, the further `pod-142` is only another of the same family.
  const distance = (name: string) => editDistance(typed.toLowerCase(), name.toLowerCase());
  return likely
    .slice(0, MAX_SUGGESTED)
    .filter((name) => !areNumberedAlike(name, likely[0]) || distance(name) <= distance(likely[0]));
}

function numberIn(value: string): number {
  return parseFloatText(value) ?? NaN;
}

/** For the values of `le` or `quantile`. */
export function inNumericOrder(values: readonly string[]): string[] {
  return values.toSorted((a, b) => numberIn(a) - numberIn(b));
}

/** Of values in numeric order: the one that is this number, or else those on each side of it. */
export function closestTo(wanted: number, values: readonly string[]): string[] {
  const below = values.findLast((value) => numberIn(value) <= wanted);
  const above = values.find((value) => numberIn(value) >= wanted);
  return [...new Set([below, above])].filter((value) => value !== undefined);
}
