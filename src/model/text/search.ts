import { nearest } from './nearest';
import type { Span } from './span';

// Ranks, best first.
const EXACT = 0;
const PREFIX = 1;
const WORD_START = 2;
const INSIDE = 3;
const ABBREVIATED = 4;
const IN_DESCRIPTION = 5;
const NO_MATCH = 6;

/** Among more names than this, looking for a misspelling would take longer than a keystroke may. */
const MAX_FOR_SPELLING = 3_000;

function isWordStart(text: string, at: number): boolean {
  const code = text.charCodeAt(at - 1);
  return !((code >= 97 && code <= 122) || (code >= 48 && code <= 57) || code > 127);
}

function nextWordWith(text: string, character: string, from: number): number {
  let at = text.indexOf(character, from);
  while (at >= 0 && !isWordStart(text, at)) at = text.indexOf(character, at + 1);
  return at;
}

/** Follows a term from `start`, each character next, next but one, or at a later word's start. Records where in `found`. */
function followsFrom(text: string, term: string, start: number, found?: number[]): boolean {
  let at = start;
  for (let i = 0; i < term.length; i++) {
    const code = term.charCodeAt(i);
    if (text.charCodeAt(at) !== code)
      at = text.charCodeAt(at + 1) === code ? at + 1 : nextWordWith(text, term[i], at);
    if (at < 0) return false;
    found?.push(at);
    at++;
  }
  return true;
}

/** Where an abbreviation begins, as `reqdur` does in `http_request_duration`; -1 when it is none. */
function findAbbreviation(text: string, term: string): number {
  let start = nextWordWith(text, term[0], 0);
  while (start >= 0 && !followsFrom(text, term, start)) start = nextWordWith(text, term[0], start + 1);
  return start;
}

/** A letter has a bit of its own. Digits and signs share the six that the letters leave. */
function bitOf(code: number): number {
  return 1 << (code >= 97 && code <= 122 ? code - 97 : 26 + (code % 6));
}

/** A text that lacks one of a term's bits cannot match it. */
function characterBits(text: string): number {
  let bits = 0;
  for (let i = 0; i < text.length; i++) bits |= bitOf(text.charCodeAt(i));
  return bits;
}

function rankName(text: string, term: string): number {
  const at = text.indexOf(term);
  if (at === 0) return text.length === term.length ? EXACT : PREFIX;
  if (at > 0) return isWordStart(text, at) ? WORD_START : INSIDE;
  return findAbbreviation(text, term) >= 0 ? ABBREVIATED : NO_MATCH;
}

/** The indexes whose rank is a match, best first and otherwise in order. */
function inRankOrder(ranks: Uint8Array): Int32Array {
  const starts = new Int32Array(NO_MATCH + 2);
  for (let i = 0; i < ranks.length; i++) starts[ranks[i] + 1]++;
  for (let rank = 1; rank < starts.length; rank++) starts[rank] += starts[rank - 1];
  const found = new Int32Array(starts[NO_MATCH]);
  for (let i = 0; i < ranks.length; i++) if (ranks[i] < NO_MATCH) found[starts[ranks[i]]++] = i;
  return found;
}

function termsOf(query: string): string[] {
  return query.toLowerCase().split(/\s+/).filter(Boolean);
}

/** Fuzzy search, quick enough to run on each keystroke over 100,000 names: one pass a word, and no sorting. */
export class SearchIndex {
  readonly names: readonly string[];
  readonly #texts: readonly string[];
  readonly #descriptions: readonly string[];
  readonly #textBits: Int32Array;
  /** Typing on can only lose matches, so what the last search ruled out stays out. */
  #last: { readonly query: string; readonly ranks: Uint8Array } | undefined;

  /** A description, such as a help text, is searched too, though not fuzzily. */
  constructor(names: readonly string[], descriptions: readonly string[] = []) {
    this.names = names;
    this.#texts = names.map((name) => name.toLowerCase());
    this.#descriptions = names.map((_, i) => descriptions.at(i)?.toLowerCase() ?? '');
    this.#textBits = new Int32Array(this.#texts.map(characterBits));
  }

  /** The indexes of the names that match every word of the query, best first and otherwise in their own order. */
  search(query: string): Int32Array {
    const ranks = new Uint8Array(this.names.length);
    if (this.#last && query.startsWith(this.#last.query)) {
      const earlier = this.#last.ranks;
      for (let i = 0; i < ranks.length; i++) if (earlier[i] === NO_MATCH) ranks[i] = NO_MATCH;
    }
    for (const term of termsOf(query)) this.#lowerRanks(ranks, term);
    this.#last = { query, ranks };
    const found = inRankOrder(ranks);
    if (found.length > 0 || this.names.length > MAX_FOR_SPELLING) return found;
    return Int32Array.from(nearest(query.trim(), this.names), (name) => this.names.indexOf(name));
  }

  /** A name ranks as its worst term does. */
  #lowerRanks(ranks: Uint8Array, term: string): void {
    const [texts, descriptions, textBits] = [this.#texts, this.#descriptions, this.#textBits];
    const wanted = characterBits(term);
    for (let i = 0; i < ranks.length; i++) {
      if (ranks[i] === NO_MATCH) continue;
      let rank = wanted & ~textBits[i] ? NO_MATCH : rankName(texts[i], term);
      if (rank === NO_MATCH && descriptions[i].includes(term)) rank = IN_DESCRIPTION;
      if (rank > ranks[i]) ranks[i] = rank;
    }
  }
}

/** The parts of a name that a query matched, in order and apart from each other. */
export function matchedSpans(name: string, query: string): Span[] {
  const text = name.toLowerCase();
  const places: number[] = [];
  for (const term of text.length === name.length ? termsOf(query) : []) {
    const start = text.includes(term) ? text.indexOf(term) : findAbbreviation(text, term);
    if (start >= 0) followsFrom(text, term, start, places);
  }
  const spans: { from: number; to: number }[] = [];
  for (const at of places.sort((a, b) => a - b)) {
    const last = spans.at(-1);
    if (last && at <= last.to) last.to = at + 1;
    else spans.push({ from: at, to: at + 1 });
  }
  return spans;
}
