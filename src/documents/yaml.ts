import { isAlias, isMap, isScalar, isSeq, type ParsedNode, type Scalar } from 'yaml';
import { diagnosticAt, replaceWith, type Fix, type TextDiagnostic } from '../model/diagnostic';
import type { Span } from '../model/text/span';
import { formatCount } from '../model/text/strings';
import { parseLeniently, type Indented } from './lenient-yaml';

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
  readonly errors: readonly TextDiagnostic[];
}

/** Once its aliases are expanded; a few lines of aliases can stand for billions. */
const MAX_YAML_VALUES = 1_000_000;

const NULLS = ['', '~', 'null', 'Null', 'NULL'];

class Resolver {
  readonly errors: TextDiagnostic[] = [];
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

  fail(id: string, span: Span, message: string, fix?: Fix): void {
    this.errors.push(diagnosticAt(span, 'error', id, message, fix));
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
    const fixed = quoted.replace(/\\./g, (escape) => (escape === '\\/' ? '/' : escape));
    if (fixed === quoted) return;
    const message = 'Prometheus does not allow \\/ in double quotes. A slash needs no backslash.';
    this.fail('escaped-slash', { from, to }, message, replaceWith({ from, to }, fixed, 'Write /'));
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
    this.fail(anchor ? 'too-many-aliases' : 'unknown-anchor', span, message);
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
        this.fail('duplicate-key', key.span, message);
      }
      written.add(key.text);
      entries.set(key.text, { key: key.text, keySpan: key.span, value });
    }
    return entries;
  }

  private merged(value: YamlNode): YamlEntry[] {
    return (value.kind === 'list' ? value.items.toReversed() : [value]).flatMap((map) => {
      if (map.kind === 'map') return [...map.entries.values()];
      this.fail('invalid-merge', map.span, 'A merge key takes a mapping or a list of mappings.');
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
    if (error) resolver.fail('invalid-yaml', resolver.span(error.range), error.message);
    else if (contents) documents.push(resolver.resolve(contents));
  }
  return { documents: documents.filter(({ kind }) => kind !== 'null'), errors: resolver.errors };
}

/** Reads as YAML each block of text that `holdsYaml` matches, as in a ConfigMap or a chart's values. */
export function openEmbedded(
  node: YamlNode,
  text: string,
  holdsYaml: RegExp,
  errors: TextDiagnostic[],
): YamlNode {
  const open = (inner: YamlNode) => openEmbedded(inner, text, holdsYaml, errors);
  if (node.kind === 'list') return { ...node, items: node.items.map(open) };
  if (node.kind === 'map') {
    const entries = [...node.entries].map(([key, one]) => [key, { ...one, value: open(one.value) }] as const);
    return { ...node, entries: new Map(entries) };
  }
  if (node.kind !== 'scalar' || text[node.span.from] !== '|' || !holdsYaml.test(node.text)) return node;
  // The block is read with its indentation, so that positions in it stay true.
  const start = text.indexOf('\n', node.span.from) + 1;
  const inner = parseYaml(text.slice(start, node.span.to), start);
  errors.push(...inner.errors);
  return inner.documents[0] ?? node;
}

export function valueAt(node: YamlNode | undefined, key: string): YamlNode | undefined {
  return node?.kind === 'map' ? node.entries.get(key)?.value : undefined;
}

export function textAt(node: YamlNode | undefined, key: string): string | undefined {
  const value = valueAt(node, key);
  return value?.kind === 'scalar' ? value.text : undefined;
}

/** Prometheus reads YAML 1.1, where `yes` and `on` are true as well. */
export function readBoolean(node: YamlNode): boolean | undefined {
  if (node.kind !== 'scalar' || !node.plain) return undefined;
  if (/^(y|Y|yes|Yes|YES|true|True|TRUE|on|On|ON)$/.test(node.text)) return true;
  return /^(n|N|no|No|NO|false|False|FALSE|off|Off|OFF)$/.test(node.text) ? false : undefined;
}

/** An unsigned 64-bit number in YAML 1.1: `010` is 8, `1_000` is 1000, and a fraction is cut off. */
export function readUnsigned(node: YamlNode): bigint | undefined {
  if (node.kind !== 'scalar' || !node.plain || node.text.startsWith('_')) return undefined;
  const text = node.text.replaceAll('_', '').replace(/^\+/, '');
  let value: bigint | undefined;
  if (/^0[0-7]+$/.test(text)) value = BigInt(`0o${text}`);
  else if (/^(\d+|0x[\da-f]+|0o[0-7]+|0b[01]+)$/i.test(text)) value = BigInt(text);
  else if (/^(\d+\.?\d*|\.\d+)(e[+-]?\d{1,2})?$/i.test(text))
    value = BigInt(Math.trunc(Math.min(Number(text), 2 ** 64)));
  return value !== undefined && value < 2n ** 64n ? value : undefined;
}

/** Any text as a YAML string that can stand anywhere, inside brackets too. */
export function writeScalar(text: string): string {
  if (/^[a-z_][\w./-]*$/i.test(text) && !/^(null|true|false|y|n|yes|no|on|off)$/i.test(text)) return text;
  return /\p{Cc}/u.test(text) ? JSON.stringify(text) : `'${text.replaceAll("'", "''")}'`;
}
