import { ExternalTokenizer, type InputStream } from '@lezer/lr';
import * as terms from './generated/parser.terms';

const WORDS_BY_TERM: [term: number, words: string[]][] = [
  [terms.WordOperator, ['and', 'or', 'unless', 'atan2']],
  [terms.Bool, ['bool']],
  [terms.MatchingKeyword, ['on', 'ignoring']],
  [terms.GroupKeyword, ['group_left', 'group_right']],
  [terms.FillKeyword, ['fill', 'fill_left', 'fill_right']],
  [terms.GroupingKeyword, ['by', 'without']],
  [terms.OffsetKeyword, ['offset']],
  [terms.Extension, ['anchored', 'smoothed']],
  [terms.AtFunction, ['start', 'end']],
  [terms.DurationFunction, ['step', 'range', 'min_of', 'max_of']],
  [terms.numberWord, ['inf', 'nan']],
];

const TERMS = new Map(WORDS_BY_TERM.flatMap(([term, words]) => words.map((word) => [word, term] as const)));
const MAX_KEYWORD_LENGTH = Math.max(...[...TERMS.keys()].map((word) => word.length));

/** By character code, since every word of every keystroke comes through here. */
const IN_WORD = Array.from({ length: 128 }, (_, code) => /[\w:]/.test(String.fromCharCode(code)));

function opensParenthesis(input: InputStream, offset: number): boolean {
  let at = offset;
  while (/\s/.test(String.fromCharCode(input.peek(at)))) at++;
  return String.fromCharCode(input.peek(at)) === '(';
}

/** A word is a keyword, in any case, only where the grammar can use it as one. Elsewhere it is a name. */
export const keywords = new ExternalTokenizer(
  (input, stack) => {
    let word = '';
    for (
      let code = input.next;
      IN_WORD[code] && word.length <= MAX_KEYWORD_LENGTH;
      code = input.peek(word.length)
    ) {
      word += String.fromCharCode(code);
    }
    if (word === '') return;
    const term = TERMS.get(word.toLowerCase());
    if (term === undefined || !stack.canShift(term)) return;
    // In `a + fill`, it names a metric.
    if (term !== terms.FillKeyword || opensParenthesis(input, word.length))
      input.acceptToken(term, word.length);
  },
  { contextual: true },
);
