import type { Completion } from '@codemirror/autocomplete';
import { SearchIndex } from '../../../model/text/search';
import { AGGREGATIONS, findSignature, FUNCTIONS, type Signature } from '../../../promql/catalogue/catalogue';
import type { Site } from '../../../promql/completion-site';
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

function begun(site: Site, words: Iterable<string>): string[] {
  return [...words].filter((word) => word.toLowerCase().startsWith(site.typed.toLowerCase()));
}

function callEdit(site: Site, text: string, { name, maxArgs }: Signature) {
  const cursor = site.from + site.typed.length;
  const isOneWord = cursor === site.to || findSignature(textOf(text, site)) !== undefined;
  // Typed right in front of other text, a function is meant to wrap it.
  if (!isOneWord) return { edit: { to: cursor, insert: `${name}(` } };
  const hasArguments = /^\s*(\(|by\b|without\b)/i.test(text.slice(site.to));
  return hasArguments ? {} : { edit: { insert: `${name}()` }, back: maxArgs > 0 ? 1 : 0 };
}

function keywordOption(site: Site, text: string, word: string): Completion {
  const option = { label: word, detail: 'keyword', help: keywordHelp(word) };
  if (!TAKES_PARENTHESES.test(word) || text[site.to] === '(') return toCompletion(site, option);
  return toCompletion(site, { ...option, edit: { insert: `${word} ()` }, back: 1 });
}

/** Those that begin with what is typed go above the metrics, and the rest below. */
export function functionOptions(site: Site, text: string, beginning: boolean): Completion[] {
  if (site.kind !== 'operand') return [];
  const found = Array.from(SIGNATURE_INDEX.search(site.typed), (i) => SIGNATURES[i]);
  return found
    .filter(({ name }) => (site.typed !== '' && name.startsWith(site.typed.toLowerCase())) === beginning)
    .map((signature) => {
      const { name } = signature;
      const detail = AGGREGATIONS.has(name) ? 'aggregation' : 'function';
      return toCompletion(site, {
        label: name,
        detail,
        help: signatureHelp(signature),
        ...callEdit(site, text, signature),
      });
    });
}

function durationOptions(site: Site): Completion[] {
  const units = /^\d+$/.test(site.typed) ? ['m', 's', 'h', 'd', 'w'].map((unit) => site.typed + unit) : [];
  return (units.length > 0 ? units : begun(site, USUAL_DURATIONS)).map((label) =>
    toCompletion(site, { label, help: label.startsWith('$') ? variableHelp(label.slice(1)) : undefined }),
  );
}

function variableOptions(site: Site, text: string): Completion[] {
  const own = referencesIn(text).filter(({ from }) => from !== site.from);
  const names = new Set([...own.map(({ name }) => name), ...BUILT_INS.keys()]);
  return begun(
    site,
    [...names].map((name) => `$${name}`),
  ).map((label) => toCompletion(site, { label, detail: 'variable', help: variableHelp(label.slice(1)) }));
}

/** What needs no data: keywords, functions, durations and variables. */
export function languageOptions(site: Site, text: string): Completion[] {
  if (site.kind === 'duration') return durationOptions(site);
  if (site.kind === 'variable') return variableOptions(site, text);
  if (site.kind !== 'operand' && site.kind !== 'keyword') return [];
  return [
    ...begun(site, site.keywords).map((word) => keywordOption(site, text, word)),
    ...functionOptions(site, text, true),
  ];
}
