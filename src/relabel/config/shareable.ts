import { Document, Pair, Scalar, YAMLMap, YAMLSeq } from 'yaml';
import { textAt, valueAt, type YamlEntry, type YamlMap, type YamlNode } from '../../documents/yaml';
import { isSecretParam } from '../../model/security';
import { HIDDEN, hideInText, isSecretLabel } from '../secrets';
import type { Config, Job } from './config';

type Printable = Scalar | YAMLMap | YAMLSeq;

const LABEL_MAPS = ['labels', 'external_labels', 'externalLabels'];

function namesAt(rule: YamlMap, ...keys: string[]): string[] {
  const nodes = keys
    .flatMap((key) => valueAt(rule, key) ?? [])
    .flatMap((node) => (node.kind === 'list' ? node.items : node));
  return nodes.flatMap((node) => (node.kind === 'scalar' ? node.text : []));
}

/** A rule may set a credential (`target_label: __param_token`) or compare with one. */
function holdsSecret({ key }: YamlEntry, map: YamlMap, mapKey: string): boolean {
  if (mapKey === 'params') return isSecretParam(key);
  if (LABEL_MAPS.includes(mapKey)) return isSecretLabel(key);
  const literal = (pattern: RegExp) => /[\p{L}\p{N}]/u.test(textAt(map, key)?.replace(pattern, '') ?? '');
  // Misspelt keys count too: they are linked so that their error shows.
  const others = (pattern: RegExp) =>
    namesAt(map, ...[...map.entries.keys()].filter((other) => pattern.test(other)));
  if (/^reg/i.test(key)) return literal(/\\./g) && others(/^s/i).some(isSecretLabel);
  return /^r/i.test(key) && literal(/\$\{?\d+\}?|\$\{\w+\}/g) && others(/^t/i).some(isSecretLabel);
}

function printScalar(text: string, plain: boolean): Scalar {
  return Object.assign(new Scalar(text), { type: plain ? Scalar.PLAIN : Scalar.QUOTE_SINGLE });
}

/** Copies only the entries that were read, so that a credential is left out whatever its key is called. */
class Pruner {
  complete = true;
  private readonly wanted: ReadonlySet<YamlEntry>;

  constructor(wanted: ReadonlySet<YamlEntry>) {
    this.wanted = wanted;
  }

  /** `read`: whether the node is itself wanted, rather than on the way to something that may be. */
  copy(node: YamlNode, key: string, read: boolean, secret: boolean): Printable | undefined {
    const copy = this.copyParts(node, key, read, secret);
    const blank = node.kind === 'map' && node.entries.size === 0 && key === '';
    if (copy && (read || blank || copy instanceof Scalar || copy.items.length > 0)) return copy;
    this.complete = false;
    return undefined;
  }

  private copyParts(node: YamlNode, key: string, read: boolean, secret: boolean): Printable | undefined {
    if (node.kind === 'map') return this.copyMap(node, key);
    if (node.kind === 'list') {
      const items = node.items.flatMap((item) => this.copy(item, key, read, secret) ?? []);
      return Object.assign(new YAMLSeq(), { items, flow: items.every((item) => item instanceof Scalar) });
    }
    if (!read) return undefined;
    if (node.kind === 'null') return printScalar('null', true);
    const text = secret ? HIDDEN : hideInText(node.text);
    if (text !== node.text) this.complete = false;
    return printScalar(text, node.plain);
  }

  private copyMap(map: YamlMap, key: string): YAMLMap {
    const items = [...map.entries.values()].flatMap((entry) => {
      const read = this.wanted.has(entry);
      const value = this.copy(entry.value, entry.key, read, read && holdsSecret(entry, map, key));
      return value ? [new Pair(printScalar(entry.key, entry.key !== '<<'), value)] : [];
    });
    return Object.assign(new YAMLMap(), { items });
  }
}

/**
 * The text with only what bears on the labels of these jobs, and with no credentials. Gives the text itself when
 * there is nothing to leave out, and `undefined` when it cannot be read, since then nothing in it is known to be safe.
 */
export function shareableConfig(config: Config, jobs: readonly Job[]): string | undefined {
  if (config.jobs.length === 0) return undefined;
  const pruner = new Pruner(new Set([config, ...jobs].flatMap(({ usedEntries }) => [...usedEntries])));
  const documents = config.documents.flatMap((document) => pruner.copy(document, '', false, false) ?? []);
  // Comments, overridden merges and odd keys are not in the tree, and may hold credentials.
  if (pruner.complete && !/#|<<|\? /.test(config.text)) return config.text;
  const print = (contents: Printable) =>
    new Document(contents, { schema: 'failsafe' }).toString({ lineWidth: 0, flowCollectionPadding: false });
  return documents.map(print).join('---\n');
}
