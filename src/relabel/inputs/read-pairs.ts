import { labelsFrom, METRIC_NAME, type LabelEntry, type Labels } from '../../model/labels/labels';
import { compareStrings, quote } from '../../model/text/strings';
import { ADDRESS } from '../special-labels';
import { InputError } from './input';

export const STRING = String.raw`"(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*'`;
const NAME = String.raw`[^\s"'{}=,#~!]+`;

const GAP = /(?:[\s,]|#.*)*/y;
const PAIR = new RegExp(String.raw`(${STRING}|${NAME})[ \t]*=[ \t]*(${STRING})`, 'y');
const BARE_PAIR = new RegExp(String.raw`(${NAME})=(?![~"'])([^\s,}]*)`, 'y');
/** Older pages do not escape the quotes in a value. */
const LINE_PAIR = new RegExp(String.raw`(${NAME})="(.*)"(?=[ \t\r]*$)`, 'my');
const QUOTED_NAME = new RegExp(String.raw`(${STRING})(?=\s*[,}])`, 'y');
const OPENING = new RegExp(String.raw`(${NAME})?[ \t]*\{`, 'y');
const BARE_METRIC = /([a-zA-Z_:][\w:]*)(?:[ \t]+(?:[-+.\d]|NaN|Inf).*|[ \t\r]*$)/my;
const SAMPLE = /[ \t]+(?:[-+.\d]|NaN|Inf).*/y;
const PAGE_WORDS =
  /(?:(?:Discovered|Target) [Ll]abels|Dropped|dropped due to relabeling rules|show relabeling):?(?=\s|$)/y;

const ESCAPED = new Map([
  ['n', '\n'],
  ['t', '\t'],
  ['r', '\r'],
]);

/** An unknown escape stays as it is, as in a Windows path copied from a page. */
function unescape(text: string): string {
  if (!text.includes('\\')) return text;
  return text.replace(
    /\\(?:u([\da-fA-F]{4})|([ntr"'\\]))/g,
    (_, code: string | undefined, character: string) =>
      code ? String.fromCharCode(parseInt(code, 16)) : (ESCAPED.get(character) ?? character),
  );
}

function unquote(token: string): string {
  return token[0] === '"' || token[0] === "'" ? unescape(token.slice(1, -1)) : token;
}

function repeatedName(entries: readonly LabelEntry[]): string | undefined {
  const names = new Set<string>();
  return entries.find(([name]) => names.size === names.add(name).size)?.[0];
}

/** The service discovery page lists each target's discovered labels, then its final ones, both in name order. */
function discoveredOnPage(entries: readonly LabelEntry[]): LabelEntry[][] {
  const runs: LabelEntry[][] = [];
  entries.forEach((entry, i) => {
    if (i === 0 || compareStrings(entries[i - 1][0], entry[0]) >= 0) runs.push([]);
    runs[runs.length - 1].push(entry);
  });
  const discovered = (run: LabelEntry[]) => run.some(([name]) => name === ADDRESS);
  const final = (run: LabelEntry[]) => run.some(([name]) => name === 'instance');
  return runs.every((run) => discovered(run) || final(run)) ? runs.filter(discovered) : [];
}

class PairReader {
  private readonly text: string;
  private at = 0;

  constructor(text: string) {
    this.text = text;
  }

  read(): Labels[] {
    const sets: Labels[] = [];
    for (this.take(GAP); this.at < this.text.length; this.take(GAP)) {
      if (this.take(PAGE_WORDS)) continue;
      const opening = this.take(OPENING);
      const metric = opening ? undefined : this.take(BARE_METRIC);
      if (opening) sets.push(this.inBraces(opening[1], opening.index));
      else if (metric) sets.push([METRIC_NAME, metric[1]]);
      else for (const labels of this.paragraph()) sets.push(labels);
    }
    return sets;
  }

  private take(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.at;
    const match = pattern.exec(this.text);
    if (match) this.at = pattern.lastIndex;
    return match;
  }

  private fail(expected: string): never {
    const found = /^\S*/.exec(this.text.slice(this.at, this.at + 40))?.[0] ?? '';
    const message = `Expected ${expected}, but ${found ? `found ${quote(found)}` : 'the text ends'}.`;
    throw new InputError(message, { from: this.at, to: this.at + found.length });
  }

  private pair(): LabelEntry | undefined {
    const pair = this.take(PAIR) ?? this.take(BARE_PAIR);
    return pair ? [unquote(pair[1]), unquote(pair[2])] : undefined;
  }

  private once(entries: readonly LabelEntry[], from: number): Labels {
    const name = repeatedName(entries);
    if (name === undefined) return labelsFrom(entries);
    const message = `The label ${quote(name)} is given twice. A blank line starts another set of labels.`;
    throw new InputError(message, { from, to: this.at });
  }

  private inBraces(metric: string | undefined, from: number): Labels {
    const entries: LabelEntry[] = metric ? [[METRIC_NAME, metric]] : [];
    for (this.take(GAP); this.text[this.at] !== '}'; this.take(GAP)) {
      const name = this.take(QUOTED_NAME);
      entries.push(name ? [METRIC_NAME, unquote(name[1])] : (this.pair() ?? this.fail('name="value" or }')));
    }
    this.at++;
    this.take(SAMPLE);
    return this.once(entries, from);
  }

  private loosePair(): LabelEntry | undefined {
    const start = this.at;
    const pair = this.pair();
    if (!pair || /^($|[\s,]|[\w.]+=")/.test(this.text.slice(this.at, this.at + 200))) return pair;
    this.at = start;
    const line = this.take(LINE_PAIR);
    return line ? [line[1], line[2]] : undefined;
  }

  /** Pairs without braces, up to a blank line. */
  private paragraph(): Labels[] {
    const from = this.at;
    const entries = [this.loosePair() ?? this.fail('name="value"')];
    while (!/\n\s*\n/.test(this.take(GAP)?.[0] ?? '')) {
      const pair = this.loosePair();
      if (pair) entries.push(pair);
      else if (!this.take(PAGE_WORDS)) break;
    }
    const targets = repeatedName(entries) === undefined ? [] : discoveredOnPage(entries);
    return targets.length > 0 ? targets.map(labelsFrom) : [this.once(entries, from)];
  }
}

/** Reads `{a="b"}`, the lines of a scrape, or the `a="b"` lines of the service discovery page. */
export function readPairs(text: string): Labels[] {
  return new PairReader(text).read();
}
