import type { MetricMetadata, MetricType } from '../../model/metadata';
import { quoteBriefly, type Cursor } from '../cursor';
import { PLAIN_METRIC_NAME } from '../series-name';
import { EVERY_DIALECT, OPENMETRICS, OPENMETRICS_1, TEXT, type Dialects } from './dialects';
import { readQuoted, unescapeText } from './tokens';

export type Keyword = 'HELP' | 'TYPE' | 'UNIT';

/** What a family's samples may add to its name. */
const SUFFIXES: Record<MetricType, readonly string[]> = {
  counter: ['_total', '_created'],
  gauge: [''],
  histogram: ['_bucket', '_count', '_sum', '_created'],
  gaugehistogram: ['_bucket', '_gcount', '_gsum'],
  summary: ['', '_count', '_sum', '_created'],
  info: ['_info'],
  stateset: [''],
  unknown: [''],
};
const TEXT_TYPES = ['counter', 'gauge', 'histogram', 'summary', 'untyped'];

export interface TextFamily {
  readonly name: string;
  type: MetricType;
  /** Still escaped, since the dialects escape it differently. */
  help: string;
  unit: string;
}

function isType(word: string): word is MetricType {
  return Object.hasOwn(SUFFIXES, word);
}

/** What a sample's name adds to its family's; `undefined` when it is not of that family. */
export function suffixIn(family: TextFamily, name: string): string | undefined {
  // Comparing a slice is several times quicker than `startsWith`.
  if (name.slice(0, family.name.length) !== family.name) return undefined;
  const rest = name.slice(family.name.length);
  return rest === '' ? '' : SUFFIXES[family.type].find((suffix) => suffix === rest);
}

/** Follows HELP, TYPE and UNIT lines, and which family each sample is of. */
export class Families {
  current: TextFamily | undefined = undefined;
  /** Prometheus normalises `le` and `quantile` by the latest TYPE line, whichever family it was of. */
  latestType: MetricType = 'unknown';
  /** Goes up whenever the families start over, as in the next of several appended scrapes. */
  round = 0;
  private readonly declared = new Map<string, TextFamily>();
  /** In this round: the keywords each family has had, the families with samples, and whose each sample name is. */
  private keywords = new Map<string, Set<Keyword>>();
  private sampled = new Set<string>();
  private owners = new Map<string, string>();
  private readonly dialects: Dialects;

  constructor(dialects: Dialects) {
    this.dialects = dialects;
  }

  startOver(): void {
    this.round++;
    this.current = undefined;
    [this.keywords, this.sampled, this.owners] = [new Map(), new Set(), new Map()];
  }

  /** Reads what follows the keyword. */
  readHeader(keyword: Keyword, cursor: Cursor): void {
    const gapAt = cursor.at;
    if (cursor.match(/[ \t]*/y) !== ' ') this.dialects.extraBlank(gapAt);
    const name = cursor.match(PLAIN_METRIC_NAME) ?? readQuoted(cursor) ?? cursor.expected('a metric name');
    if (!cursor.take(' ')) {
      if (!cursor.done && !cursor.take('\t')) cursor.expected('a space after the metric name');
      const place = { column: cursor.at + 1, rejectsScrape: true };
      this.dialects.violation(OPENMETRICS, 'whitespace', 'OpenMetrics needs a space after the name.', place);
    }
    const family = this.open(name, keyword);
    const rest = cursor.text.slice(cursor.at);
    if (keyword === 'HELP') family.help = rest;
    else if (keyword === 'TYPE') this.setType(family, rest, cursor);
    else this.setUnit(family, rest, cursor.at + 1);
    if (keyword !== 'HELP' && family.unit !== '' && (family.type === 'info' || family.type === 'stateset')) {
      const message = `A metric of type ${family.type} cannot have a unit.`;
      this.dialects.violation(OPENMETRICS, 'invalid-unit', message);
    }
  }

  /** The family of a sample with this name, which becomes the current one. */
  enter(name: string): TextFamily {
    let family = this.current;
    if (!family || suffixIn(family, name) === undefined) {
      const owner = this.owners.get(name);
      if (owner !== undefined) {
        const message = `The lines of ${quoteBriefly(owner)} must be together.`;
        this.dialects.violation(OPENMETRICS, 'line-order', message, { unlessAppended: true });
      }
      family = this.declared.get(owner ?? name) ?? { name, type: 'unknown', help: '', unit: '' };
      this.owners.set(name, family.name);
    }
    if (name === family.name && family.type === 'counter') this.dialects.signs.add('counter named in full');
    this.sampled.add(family.name);
    return (this.current = family);
  }

  *metadata(): Generator<[string, MetricMetadata]> {
    const escapes = this.dialects.dialect === 'prometheus' ? /\\([\\n])/g : undefined;
    for (const { name, type, help, unit } of this.declared.values()) {
      yield [name, { type, help: unescapeText(help, escapes).trim(), unit }];
    }
  }

  private open(name: string, keyword: Keyword): TextFamily {
    const repeated = this.keywords.get(name)?.has(keyword) ?? false;
    const message = repeated
      ? `${quoteBriefly(name)} has more than one ${keyword} line.`
      : `The ${keyword} line of ${quoteBriefly(name)} must come before its samples.`;
    if (this.sampled.has(name) || (repeated && this.current?.name !== name)) {
      const dialects = keyword === 'UNIT' ? OPENMETRICS : EVERY_DIALECT;
      this.dialects.violation(dialects, 'misplaced-metadata', message, { unlessAppended: true });
      this.startOver();
    } else if (repeated) this.dialects.violation(EVERY_DIALECT, 'misplaced-metadata', message);
    this.keywords.set(name, (this.keywords.get(name) ?? new Set<Keyword>()).add(keyword));
    const family = this.declared.get(name) ?? { name, type: 'unknown', help: '', unit: '' };
    this.declared.set(name, family);
    this.claim(name, family);
    return (this.current = family);
  }

  private claim(sampleName: string, { name }: TextFamily): void {
    const owner = this.owners.get(sampleName) ?? name;
    if (owner !== name) {
      const message = `The name ${quoteBriefly(sampleName)} also belongs to ${quoteBriefly(owner)}.`;
      this.dialects.violation(OPENMETRICS_1, 'name-clash', message);
    }
    this.owners.set(sampleName, name);
  }

  private setType(family: TextFamily, text: string, cursor: Cursor): void {
    const word = text.trim();
    const type = word === 'untyped' ? 'unknown' : word;
    if (!isType(type)) cursor.expected('a type such as counter, gauge, histogram or summary');
    const place = { column: cursor.at + 1, rejectsScrape: true, once: true };
    if (word !== text)
      this.dialects.violation(EVERY_DIALECT, 'whitespace', 'There must be no blanks around a type.', place);
    if (word === 'untyped') {
      this.dialects.signs.add('untyped');
      this.dialects.violation(OPENMETRICS, 'wrong-dialect', 'OpenMetrics calls this type "unknown".', place);
    } else if (!TEXT_TYPES.includes(word)) {
      this.dialects.signs.add('openmetrics syntax');
      this.dialects.violation(TEXT, 'wrong-dialect', `The type "${word}" needs OpenMetrics.`, place);
    }
    this.latestType = family.type = type;
    for (const suffix of SUFFIXES[type]) this.claim(family.name + suffix, family);
  }

  private setUnit(family: TextFamily, unit: string, column: number): void {
    family.unit = unit.trim();
    if (unit !== '' && !family.name.endsWith(`_${unit}`)) {
      const message = `The name must end in its unit, ${quoteBriefly(`_${unit}`)}.`;
      this.dialects.violation(OPENMETRICS_1, 'invalid-unit', message, { column, rejectsScrape: true });
    }
  }
}
