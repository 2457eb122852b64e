import { formatTime } from '../time/time';
import { formatFloat } from './numbers';
import { formatCount, quote, shorten } from './strings';
import { formatQuantity, type Unit } from './units';

export type Phrase =
  | string
  | { readonly kind: 'code'; readonly text: string }
  | { readonly kind: 'figure'; readonly value: number }
  | { readonly kind: 'time'; readonly time: number }
  | { readonly kind: 'quantity'; readonly value: number; readonly unit: Unit; readonly digits: number };

/** Text in phrases, so that a name from the data is never read as markup, and times follow the user's zone. */
export type Prose = string | readonly Phrase[];

/** A template tag. A string put in is plain text, whatever it holds; `code(name)` sets a name apart. */
export function say(words: TemplateStringsArray, ...parts: readonly (Phrase | Prose)[]): Prose {
  return words.flatMap((word, i) => [word, parts[i] ?? ''].flat()).filter((phrase) => phrase !== '');
}

const MAX_CODE_LENGTH = 100;

/** A name or a piece of a query, on one line and cut when it is long. */
export function code(text: string): Phrase {
  return { kind: 'code', text: shorten(text.replace(/\s*\n\s*/g, ' '), MAX_CODE_LENGTH) };
}

export function clock(time: number): Phrase {
  return { kind: 'time', time };
}

/** A term of a sum that the reader may want to follow, so it is written out rather than as `12.4k`. */
export function figure(value: number): Phrase {
  return { kind: 'figure', value };
}

const FIGURE_DIGITS = 6;

export function formatFigure(value: number): string {
  const size = Math.abs(value);
  if (!Number.isFinite(value) || size >= 1e15 || (size < 1e-6 && size > 0))
    return formatFloat(Number(value.toPrecision(FIGURE_DIGITS)));
  // A large counter keeps its last digits, since the change is in those.
  const digits = size >= 1000 ? { maximumFractionDigits: 2 } : { maximumSignificantDigits: FIGURE_DIGITS };
  return value.toLocaleString('en-US', digits);
}

export function quantity(value: number, unit: Unit = 'none', digits = 4): Phrase {
  return { kind: 'quantity', value, unit, digits };
}

/** "a, b and c", or past `max` items "a, b and 5 more". Items that are only a subset need the `total`. */
export function codeList(
  items: readonly string[],
  max = 6,
  word: 'and' | 'or' = 'and',
  total = items.length,
): Prose {
  // The last item says more than "1 more" does.
  const shown = items.slice(0, total === max + 1 ? undefined : max).map(code);
  if (shown.length < total) shown.push(`${formatCount(total - shown.length)} more`);
  return shown.flatMap((item, i) => (i === 0 ? [item] : [i === shown.length - 1 ? ` ${word} ` : ', ', item]));
}

/** Label values, quoted so that a space or a newline in one shows. */
export function valueList(
  values: readonly string[],
  max?: number,
  word?: 'and' | 'or',
  total?: number,
): Prose {
  return codeList(values.map(quote), max, word, total);
}

export function theNearest(names: readonly string[]): Prose {
  return say`The nearest ${names.length > 1 ? 'are' : 'is'} ${codeList(names)}.`;
}

export function seriesCount(count: number): string {
  return `${formatCount(count)} series`;
}

function phraseText(phrase: Phrase): string {
  if (typeof phrase === 'string') return phrase;
  if (phrase.kind === 'code') return phrase.text;
  if (phrase.kind === 'figure') return formatFigure(phrase.value);
  return phrase.kind === 'time'
    ? formatTime(phrase.time)
    : formatQuantity(phrase.value, phrase.unit, phrase.digits);
}

export function plainText(prose: Prose): string {
  return [prose].flat().map(phraseText).join('');
}
