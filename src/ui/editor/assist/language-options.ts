import type { Completion } from '@codemirror/autocomplete';
import { SearchIndex } from '../../../model/text/search';
import { AGGREGATIONS, findSignature, FUNCTIONS, type Signature } from '../../../promql/catalogue/catalogue';
import type { CursorContext } from '../../../promql/cursor-context';
import { BUILT_INS } from '../../../promql/grafana/built-ins';
import { referencesIn } from '../../../promql/grafana/references';
import { textOf } from '../../../promql/syntax';
import { keywordHelp, signatureHelp, variableHelp } from './help';
import { toCompletion } from './options';

const SIGNATURES = [...AGGREGATIONS.values(), ...FUNCTIONS.values()];
const SIGNATURE_INDEX = new SearchIndex(SIGNATURES.map(({ name }) => name));
const USUAL_DURATIONS = [
  '5m',
  '1m',
  '10m',
  '30m',
  '1h',
  '6h',
  '1d',
  '1w',
  '$__rate_interval',
  '$__interval',
  '$__range',
];
const TAKES_PARENTHESES = /^(by|without|on|ignoring|group_|fill)/;

function begun(cursor: CursorContext, words: Iterable<string>): string[] {
  return [...words].filter((word) => word.toLowerCase().startsWith(cursor.typed.toLowerCase()));
}

function callEdit(cursor: CursorContext, text: string, { name, maxArgs }: Signature) {
  const position = cursor.from + cursor.typed.length;
  const isOneWord = position === cursor.to || findSignature(textOf(text, cursor)) !== undefined;
  // Typed right in front of other text, a function is meant to wrap it.
  if (!isOneWord) return { edit: { to: position, insert: `${name}(` } };
  const hasArguments = /^\s*(\(|by\b|without\b)/i.test(text.slice(cursor.to));
  return hasArguments ? {} : { edit: { insert: `${name}()` }, back: maxArgs > 0 ? 1 : 0 };
}

function keywordOption(cursor: CursorContext, text: string, word: string): Completion {
  const option = { label: word, detail: 'keyword', help: keywordHelp(word) };
  if (!TAKES_PARENTHESES.test(word) || text[cursor.to] === '(') return toCompletion(cursor, option);
  return toCompletion(cursor, { ...option, edit: { insert: `${word} ()` }, back: 1 });
}

/** Those that begin with what is typed go above the metrics, and the rest below. */
export function functionOptions(cursor: CursorContext, text: string, beginning: boolean): Completion[] {
  if (cursor.kind !== 'operand') return [];
  const found = Array.from(SIGNATURE_INDEX.search(cursor.typed), (i) => SIGNATURES[i]);
  return found
    .filter(({ name }) => (cursor.typed !== '' && name.startsWith(cursor.typed.toLowerCase())) === beginning)
    .map((signature) => {
      const { name } = signature;
      const detail = AGGREGATIONS.has(name) ? 'aggregation' : 'function';
      return toCompletion(cursor, {
        label: name,
        detail,
        help: signatureHelp(signature),
        ...callEdit(cursor, text, signature),
      });
    });
}

function durationOptions(cursor: CursorContext): Completion[] {
  const units = /^\d+$/.test(cursor.typed)
    ? ['m', 's', 'h', 'd', 'w'].map((unit) => cursor.typed + unit)
    : [];
  return (units.length > 0 ? units : begun(cursor, USUAL_DURATIONS)).map((label) =>
    toCompletion(cursor, { label, help: label.startsWith('$') ? variableHelp(label.slice(1)) : undefined }),
  );
}

function variableOptions(cursor: CursorContext, text: string): Completion[] {
  const own = referencesIn(text).filter(({ from }) => from !== cursor.from);
  const names = new Set([...own.map(({ name }) => name), ...BUILT_INS.keys()]);
  return begun(
    cursor,
    [...names].map((name) => `$${name}`),
  ).map((label) => toCompletion(cursor, { label, detail: 'variable', help: variableHelp(label.slice(1)) }));
}

/** What needs no data: keywords, functions, durations and variables. */
export function languageOptions(cursor: CursorContext, text: string): Completion[] {
  if (cursor.kind === 'duration') return durationOptions(cursor);
  if (cursor.kind === 'variable') return variableOptions(cursor, text);
  if (cursor.kind !== 'operand' && cursor.kind !== 'keyword') return [];
  return [
    ...begun(cursor, cursor.keywords).map((word) => keywordOption(cursor, text, word)),
    ...functionOptions(cursor, text, true),
  ];
}
