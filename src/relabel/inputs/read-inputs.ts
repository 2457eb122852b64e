import { parseYaml, type YamlNode } from '../../documents/yaml';
import { diagnosticAt } from '../../model/diagnostic';
import { formatLabelName, formatSeries, labelEntries, type Labels } from '../../model/labels/labels';
import { plainText } from '../../model/text/prose';
import { errorMessage, quote } from '../../model/text/strings';
import { InputError, isSeries, type Inputs } from './input';
import { readData } from './read-data';
import { readPairs, STRING } from './read-pairs';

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
