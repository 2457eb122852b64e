import { parseYaml, type YamlNode } from '../../documents/yaml';
import { isRecord } from '../../model/collections';
import { diagnosticAt } from '../../model/diagnostic';
import {
  formatLabelName,
  formatSeries,
  labelEntries,
  labelsFrom,
  withLabel,
  type LabelEntry,
  type Labels,
} from '../../model/labels/labels';
import { plainText } from '../../model/text/prose';
import { errorMessage, quote } from '../../model/text/strings';
import { ADDRESS } from '../special-labels';
import { InputError, isSeries, type Input, type Inputs } from './input';
import { readPairs, STRING } from './read-pairs';

function readLabels(value: unknown): Labels {
  if (!isRecord(value)) throw new InputError('Expected a mapping of label names to values.');
  const entries = Object.entries(value).map(([name, text]): LabelEntry => {
    if (typeof text === 'object' && text !== null)
      throw new InputError(`The value of ${quote(name)} must be text.`);
    return [name, String(text ?? '')];
  });
  return labelsFrom(entries);
}

function readTarget(target: Record<string, unknown>): Input {
  const pool =
    typeof target.scrapePool === 'string' && target.scrapePool !== '' ? target.scrapePool : undefined;
  const labels = isRecord(target.labels) ? readLabels(target.labels) : undefined;
  return { labels: readLabels(target.discoveredLabels), report: { pool, labels } };
}

function readItem(item: unknown): Input[] {
  if (isRecord(item) && isRecord(item.discoveredLabels)) return [readTarget(item)];
  if (isRecord(item) && isRecord(item.metric)) return [{ labels: readLabels(item.metric) }];
  if (!isRecord(item) || !Array.isArray(item.targets)) return [{ labels: readLabels(item) }];
  const labels = readLabels(item.labels ?? {});
  return item.targets.map((address) => ({ labels: withLabel(labels, ADDRESS, String(address)) }));
}

function readTargetsReply({
  activeTargets,
  droppedTargets,
  droppedTargetCounts,
}: Record<string, unknown>): Inputs {
  const items = [activeTargets, droppedTargets]
    .flatMap((list) => (Array.isArray(list) ? list : []))
    .flatMap(readItem);
  const unlisted = new Map<string, number>();
  for (const [pool, count] of Object.entries(isRecord(droppedTargetCounts) ? droppedTargetCounts : {})) {
    if (typeof count === 'number') unlisted.set(pool, count);
  }
  for (const { report } of items) {
    if (!report || report.labels) continue;
    // Without its pool, a listed target cannot be set against a count.
    if (report.pool === undefined) return { items };
    unlisted.set(report.pool, (unlisted.get(report.pool) ?? 0) - 1);
  }
  return { items, unlisted };
}

/** Labels in parsed JSON or YAML: a mapping, a list, target groups, or a reply of the targets, series or query API. */
export function readData(data: unknown): Inputs {
  if (Array.isArray(data)) return { items: data.flatMap(readItem) };
  if (!isRecord(data)) return { items: readItem(data) };
  if (data.status === 'error' && 'errorType' in data)
    throw new InputError(`This reply is an error: ${String(data.error)}`);
  if (data.status === 'success' && typeof data.data === 'object') return readData(data.data);
  if (Array.isArray(data.result)) return readData(data.result);
  return 'activeTargets' in data || 'droppedTargets' in data
    ? readTargetsReply(data)
    : { items: readItem(data) };
}

const COMMENTS = /^(?:\s|#.*)*/;
/** A list, a document marker, or a first key followed by a colon. */
const YAML_START = new RegExp(
  String.raw`^(?:\[|-\s|---|(?:\{\s*)?(?:(?:${STRING})\s*:|[^\s"'=,{}]+:(?:\s|$)))`,
);

/** Larger JSON is not given a second, slow try as YAML. */
const MAX_LOOSE_JSON_LENGTH = 100_000;

function plainValue(node: YamlNode): unknown {
  if (node.kind === 'list') return node.items.map(plainValue);
  if (node.kind === 'map')
    return Object.fromEntries([...node.entries].map(([key, { value }]) => [key, plainValue(value)]));
  return node.kind === 'scalar' ? node.text : null;
}

function parseData(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    if (text.length > MAX_LOOSE_JSON_LENGTH && /^\s*[[{]/.test(text)) {
      throw new InputError(`This is not valid JSON: ${errorMessage(error)}`);
    }
  }
  const { documents, errors } = parseYaml(text);
  if (errors.length > 0) throw new InputError(plainText(errors[0].message), errors[0].place.span);
  return documents.length === 1 ? plainValue(documents[0]) : documents.map(plainValue);
}

/** Reads label sets in any of the forms that people copy them in. Never throws. */
export function readInputs(text: string): Inputs {
  try {
    if (YAML_START.test(text.replace(COMMENTS, ''))) return readData(parseData(text));
    return { items: readPairs(text).map((labels) => ({ labels })) };
  } catch (error) {
    if (error instanceof InputError)
      return { items: [], error: diagnosticAt(error.span, 'error', 'invalid-labels', error.message) };
    throw error;
  }
}

function formatInput(labels: Labels): string {
  // A name alone could pass for YAML, or for a word of the service discovery page.
  if (isSeries(labels) || labels.length === 0) return `${formatSeries(labels).replace(/[^}]$/, '$&{}')}\n`;
  return `${labelEntries(labels)
    .map(([name, value]) => `${formatLabelName(name)}=${quote(value)}\n`)
    .join('')}\n`;
}

/** Text to edit, which `readInputs` reads back: a line for each series, and a line for each label of a target. */
export function formatInputs(sets: readonly Labels[]): string {
  return sets.map(formatInput).join('').trimEnd();
}
