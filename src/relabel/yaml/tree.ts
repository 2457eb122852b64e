import { isAlias, isMap, isScalar, isSeq, type ParsedNode, type Scalar } from 'yaml';
import type { Span } from '../../model/text/span';
import { formatCount } from '../../model/text/strings';
import { MAX_YAML_VALUES } from '../limits';
import { replaceWith, type Problem } from '../problem';
import type { Indented } from './indent';
import { parseLeniently } from './parse';

/** Never a number or a boolean: Prometheus takes the text as written, so `1.10` is not `1.1`. */
interface YamlScalar {
  readonly kind: 'scalar';
  readonly span: Span;
  readonly text: string;
  /** Written without quotes. */
  readonly plain: boolean;
}

interface YamlNull {
  readonly kind: 'null';
  readonly span: Span;
}

interface YamlList {
  readonly kind: 'list';
  readonly span: Span;
  readonly items: readonly YamlNode[];
}

export interface YamlEntry {
  readonly key: string;
  readonly keySpan: Span;
  readonly value: YamlNode;
}

export interface YamlMap {
  readonly kind: 'map';
  readonly span: Span;
  readonly entries: ReadonlyMap<string, YamlEntry>;
}

/** YAML with its aliases and merge keys resolved. */
export type YamlNode = YamlScalar | YamlNull | YamlList | YamlMap;

interface YamlFile {
  readonly documents: readonly YamlNode[];
  readonly problems: readonly Problem[];
}

const NULLS = ['', '~', 'null', 'Null', 'NULL'];

class Resolver {
  readonly problems: Problem[] = [];
  private readonly anchors = new Map<string, { node: YamlNode; size: number }>();
  private readonly text: string;
  private readonly offset: number;
  private readonly written: Indented['written'];
  private size = 0;

  constructor(text: string, offset: number, written: Indented['written']) {
    this.written = written;
    this.text = text;
    this.offset = offset;
  }

  span(range: readonly number[]): Span {
    const from = Math.min(this.written(range[0]), this.text.length);
    let to = Math.min(this.written(range[1]), this.text.length);
    while (to > from && /\s/.test(this.text[to - 1])) to--;
    return { from: from + this.offset, to: to + this.offset };
  }

  resolve(parsed: ParsedNode): YamlNode {
    const span = this.span(parsed.range);
    if (isAlias(parsed)) return this.alias(parsed.source, span);
    if (isScalar(parsed) && parsed.type === 'QUOTE_DOUBLE') this.checkEscapes(span);
    const sizeBefore = this.size++;
    const node: YamlNode = isScalar(parsed)
      ? scalar(parsed, span)
      : isSeq(parsed)
        ? { kind: 'list', span, items: parsed.items.map((item) => this.resolve(item)) }
        : { kind: 'map', span, entries: this.entries(parsed) };
    if (parsed.anchor) this.anchors.set(parsed.anchor, { node, size: this.size - sizeBefore });
    return node;
  }

  /** `\/` came with YAML 1.2, which Prometheus does not read. */
  private checkEscapes({ from, to }: Span): void {
    const quoted = this.text.slice(from - this.offset, to - this.offset);
    const mended = quoted.replace(/\\./g, (escape) => (escape === '\\/' ? '/' : escape));
    if (mended === quoted) return;
    const message = 'Prometheus does not allow \\/ in double quotes. A slash needs no backslash.';
    this.problems.push({ message, span: { from, to }, fix: replaceWith({ from, to }, mended, 'Write /') });
  }

  private alias(name: string, span: Span): YamlNode {
    const anchor = this.anchors.get(name);
    if (anchor && this.size + anchor.size <= MAX_YAML_VALUES) {
      this.size += anchor.size;
      return { ...anchor.node, span };
    }
    const message = anchor
      ? `The aliases stand for more than ${formatCount(MAX_YAML_VALUES)} values.`
      : `No anchor &${name} comes before this alias. A value that starts with * needs quotes.`;
    this.problems.push({ message, span });
    return { kind: 'null', span };
  }

  /** As in Prometheus, and against the YAML standard, a merge key overrides the keys above it. */
  private entries(parsed: ParsedNode): Map<string, YamlEntry> {
    const entries = new Map<string, YamlEntry>();
    const written = new Set<string>();
    for (const pair of isMap(parsed) ? parsed.items : []) {
      const key = this.resolve(pair.key);
      const end = { from: key.span.to, to: key.span.to };
      const value: YamlNode = pair.value ? this.resolve(pair.value) : { kind: 'null', span: end };
      if (key.kind !== 'scalar') continue;
      if (key.text === '<<' && key.plain) {
        for (const entry of this.merged(value)) entries.set(entry.key, entry);
        continue;
      }
      if (written.has(key.text)) {
        const message = `${key.text} is given twice. Is the dash that starts a new item missing?`;
        this.problems.push({ message, span: key.span });
      }
      written.add(key.text);
      entries.set(key.text, { key: key.text, keySpan: key.span, value });
    }
    return entries;
  }

  private merged(value: YamlNode): YamlEntry[] {
    return (value.kind === 'list' ? value.items.toReversed() : [value]).flatMap((map) => {
      if (map.kind === 'map') return [...map.entries.values()];
      this.problems.push({ message: 'A merge key takes a mapping or a list of mappings.', span: map.span });
      return [];
    });
  }
}

function scalar({ source, type, tag }: Scalar.Parsed, span: Span): YamlNode {
  const plain = type === 'PLAIN' && tag !== 'tag:yaml.org,2002:str';
  if (plain && NULLS.includes(source)) return { kind: 'null', span };
  return { kind: 'scalar', span, text: source, plain };
}

/** `offset` is where the text lies in a larger one, which the spans then refer to. */
export function parseYaml(text: string, offset = 0): YamlFile {
  const { parsed, written } = parseLeniently(text);
  const resolver = new Resolver(text, offset, written);
  const documents: YamlNode[] = [];

  for (const { error, contents } of parsed) {
    if (error) resolver.problems.push({ message: error.message, span: resolver.span(error.range) });
    else if (contents) documents.push(resolver.resolve(contents));
  }
  return { documents: documents.filter(({ kind }) => kind !== 'null'), problems: resolver.problems };
}

export function valueAt(node: YamlNode | undefined, key: string): YamlNode | undefined {
  return node?.kind === 'map' ? node.entries.get(key)?.value : undefined;
}

export function textAt(node: YamlNode | undefined, key: string): string | undefined {
  const value = valueAt(node, key);
  return value?.kind === 'scalar' ? value.text : undefined;
}
