import { diagnosticAt, type Fix, type TextDiagnostic } from '../model/diagnostic';
import { labelsFrom, NO_LABELS, type LabelEntry, type Labels } from '../model/labels/labels';
import type { Span } from '../model/text/span';
import { quote } from '../model/text/strings';
import { parseDuration } from '../model/time/duration';
import { readBoolean, type YamlEntry, type YamlNode } from './yaml';

/** A value, and what a message calls it. */
type Named = Pick<YamlEntry, 'key' | 'value'>;

/** Reads typed values out of YAML, recording each error and each entry that it used. */
export class YamlReader {
  readonly errors: TextDiagnostic[] = [];
  readonly usedEntries: Set<YamlEntry>;

  constructor(usedEntries = new Set<YamlEntry>()) {
    this.usedEntries = usedEntries;
  }

  fail(id: string, span: Span, message: string, fix?: Fix): undefined {
    this.errors.push(diagnosticAt(span, 'error', id, message, fix));
    return undefined;
  }

  mustBe({ key, value }: Named, expected: string, fix?: Fix): undefined {
    return this.fail('wrong-type', value.span, `${key} must be ${expected}.`, fix);
  }

  /** The first of these keys that has a value. */
  entry(node: YamlNode | undefined, ...keys: string[]): YamlEntry | undefined {
    if (node?.kind !== 'map') return undefined;
    const entry = keys.map((key) => node.entries.get(key)).find((one) => one && one.value.kind !== 'null');
    if (entry) this.usedEntries.add(entry);
    return entry;
  }

  /** Every entry of a mapping whose keys are the user's own. */
  entries(entry: YamlEntry | undefined): YamlEntry[] {
    if (!entry) return [];
    if (entry.value.kind !== 'map') return this.mustBe(entry, 'a mapping') ?? [];
    const entries = [...entry.value.entries.values()];
    for (const inner of entries) this.usedEntries.add(inner);
    return entries;
  }

  items(entry: YamlEntry | undefined): readonly YamlNode[] {
    if (!entry || entry.value.kind === 'null') return [];
    if (entry.value.kind === 'list') return entry.value.items;
    return this.mustBe(entry, 'a list: start each item with a dash') ?? [];
  }

  /** A missing value is the empty string, as in Prometheus. */
  private scalar(entry: Named): string | undefined {
    if (entry.value.kind === 'scalar') return entry.value.text;
    if (entry.value.kind === 'null') return '';
    return this.mustBe(entry, 'text. A value that starts with [ or { needs quotes');
  }

  text(entry: YamlEntry | undefined): string | undefined {
    return entry && this.scalar(entry);
  }

  texts(entry: YamlEntry | undefined): string[] {
    return this.items(entry).map(
      (item) => this.scalar({ key: `Each item of ${entry?.key}`, value: item }) ?? '',
    );
  }

  boolean(entry: YamlEntry | undefined): boolean | undefined {
    return entry && (readBoolean(entry.value) ?? this.mustBe(entry, 'true or false'));
  }

  /** Milliseconds; zero counts as not given. */
  duration(entry: YamlEntry | undefined): number | undefined {
    const text = this.text(entry);
    if (!entry || !text) return undefined;
    const duration = parseDuration(text);
    if (duration === undefined)
      this.fail('invalid-duration', entry.value.span, `${quote(text)} is not a duration such as 30s or 1m.`);
    return duration || undefined;
  }

  labels(entry: YamlEntry | undefined): Labels {
    if (!entry) return NO_LABELS;
    return labelsFrom(this.entries(entry).map((label): LabelEntry => [label.key, this.text(label) ?? '']));
  }
}
