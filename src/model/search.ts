import { nearest } from './nearest';
import type { Span } from './span';

// Ranks, best first.
const EXACT = 0;
const PREFIX = 1;
const WORD_START = 2;
const INSIDE = 3;
const ABBREVIATED = 4;
const IN_NOTE = 5;
const NO_MATCH = 6;

/** Among more names than this, looking for a misspelling would take longer than a keystroke may. */
const MOST_FOR_SPELLING = 3_000;

function isWordStart(text: string, at: number): boolean {
  const code = text.charCodeAt(at - 1);
  return !((code >= 97 && code <= 122) || (code >= 48 && code <= 57) || code > 127);
}

function nextWordWith(text: string, character: string, from: number): number {
  let at = text.indexOf(character, from);
  while (at >= 0 && !isWordStart(text, at)) at = text.indexOf(character, at + 1);
  return at;
}

/** Follows a term from `start`, each character next, next but one, or at a later word's start. Notes where in `found`. */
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

/** A bit for each character, some of them shared. A name that lacks one of a term's bits cannot match it. */
function characterBits(text: string): number {
  let bits = 0;
  for (let i = 0; i < text.length; i++) {
    const code = text.charCodeAt(i);
    // Digits and signs take the six bits that the letters leave.
    bits |= 1 << (code >= 97 ? code - 97 : 26 + (code % 6));
  }
  return bits;
}

function rankName(text: string, term: string): number {
  const at = text.indexOf(term);
  if (at === 0) return text.length === term.length ? EXACT : PREFIX;
  if (at > 0) return isWordStart(text, at) ? WORD_START : INSIDE;
  return findAbbreviation(text, term) >= 0 ? ABBREVIATED : NO_MATCH;
}

function termsOf(query: string): string[] {
  return query.toLowerCase().split(/\s+/).filter(Boolean);
}

/** Fuzzy search, quick enough to run on each keystroke over 100,000 names: one pass, and no sorting. */
export class SearchIndex {
  readonly names: readonly string[];
  readonly #texts: readonly string[];
  readonly #bits: Int32Array;
  readonly #notes: readonly string[];
  /** Typing on can only lose matches, so what the last search ruled out stays out. */
  #last: { readonly query: string; readonly ranks: Uint8Array } | undefined;

  /** A note, such as a help text, is searched too, though not fuzzily. */
  constructor(names: readonly string[], notes: readonly string[] = []) {
    this.names = names;
    this.#texts = names.map((name) => name.toLowerCase());
    this.#bits = new Int32Array(this.#texts.map(characterBits));
    this.#notes = notes.map((note) => note.toLowerCase());
  }

  /** The indexes of the names that match every word of the query, best first and otherwise in their own order. */
  search(query: string): Int32Array {
    const terms = termsOf(query);
    const wanted = terms.map(characterBits);
    const ranks = new Uint8Array(this.names.length);
    const earlier = this.#last && query.startsWith(this.#last.query) ? this.#last.ranks : undefined;
    const starts = new Int32Array(NO_MATCH + 2);
    for (let i = 0; i < ranks.length; i++) {
      let rank = earlier?.[i] === NO_MATCH ? NO_MATCH : EXACT;
      for (let t = 0; t < terms.length && rank < NO_MATCH; t++) {
        const byName = wanted[t] & ~this.#bits[i] ? NO_MATCH : rankName(this.#texts[i], terms[t]);
        const inNote = byName === NO_MATCH && this.#notes.at(i)?.includes(terms[t]);
        rank = Math.max(rank, inNote ? IN_NOTE : byName);
      }
      ranks[i] = rank;
      starts[rank + 1]++;
    }
    this.#last = { query, ranks };
    for (let rank = 1; rank < starts.length; rank++) starts[rank] += starts[rank - 1];
    const found = new Int32Array(starts[NO_MATCH]);
    for (let i = 0; i < ranks.length; i++) if (ranks[i] < NO_MATCH) found[starts[ranks[i]]++] = i;
    if (found.length > 0 || this.names.length > MOST_FOR_SPELLING) return found;
    return Int32Array.from(nearest(query.trim(), this.names), (name) => this.names.indexOf(name));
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
