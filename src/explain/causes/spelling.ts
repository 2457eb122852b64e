import { editDistance, nearest } from '../../model/nearest';
import { parseFloatText } from '../../model/numbers';

function wordsOf(name: string): string[] {
  return name
    .toLowerCase()
    .split(/[^\p{L}\p{N}]+/u)
    .filter((word) => word !== '');
}

/** Whether one name is the other with other punctuation, or with a word or two more: a unit, `_total`, a port. */
function sharesWords(typed: readonly string[], known: readonly string[]): boolean {
  const [fewer, more] = typed.length <= known.length ? [typed, known] : [known, typed];
  const extra = more.length - fewer.length;
  if (fewer.length === 0 || extra > Math.min(2, fewer.length)) return false;
  let at = 0;
  for (const word of more) if (word === fewer[at]) at++;
  return at === fewer.length;
}

/** Two keys apart, or the same words: hardly meant as different names. */
export function isSlip(typed: string, known: string): boolean {
  const most = typed.length > 5 ? 2 : 1;
  return (
    editDistance(typed.toLowerCase(), known.toLowerCase(), most) <= most ||
    wordsOf(typed).join() === wordsOf(known).join()
  );
}

/** The known names that may have been meant, the likeliest first. 500 is no misspelling of 200. */
export function likelyMeant(typed: string, known: readonly string[]): string[] {
  if (parseFloatText(typed) !== undefined) return [];
  const words = wordsOf(typed);
  const related = known.filter((name) => name !== typed && sharesWords(words, wordsOf(name)));
  related.sort((a, b) => Math.abs(a.length - typed.length) - Math.abs(b.length - typed.length));
  const all = [...new Set([...related, ...nearest(typed, known)])];
  const slips = all.filter((name) => isSlip(typed, name));
  slips.sort((a, b) => editDistance(typed, a) - editDistance(typed, b));
  return (slips.length > 0 ? slips : all).slice(0, 3);
}
