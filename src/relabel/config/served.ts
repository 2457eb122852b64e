import { textAt, valueAt, type YamlNode } from '../../documents/yaml';
import { applyEdits, type TextEdit } from '../../model/text/span';
import { DEFAULT_RULE } from '../rule';
import { ruleEntries, type RuleEntry } from './config';
import { readConfig } from './read-config';

/** Prometheus prints every default. Other servers print what was written, which needs no change. */
function printedByPrometheus(document: YamlNode | undefined): boolean {
  const jobs = valueAt(document, 'scrape_configs');
  const complete = (job: YamlNode) =>
    ['scrape_timeout', 'metrics_path', 'scheme'].every((key) => textAt(job, key));
  const global = textAt(valueAt(document, 'global'), 'evaluation_interval') !== undefined;
  return global && (jobs?.kind !== 'list' || jobs.items.every(complete));
}

function restore({ fields: { action, separator, replacement, regex } }: RuleEntry, text: string): TextEdit[] {
  if (action?.value.kind !== 'scalar') return [];
  const lineStart = (at: number) => text.lastIndexOf('\n', at - 1) + 1;
  const { from } = action.keySpan;
  const emptied = [...(separator ? [] : ['separator']), ...(replacement ? [] : ['replacement'])];
  const indent = ' '.repeat(from - lineStart(from));
  const edits = emptied.map((key) => ({ from, to: from, insert: `${key}: ""\n${indent}` }));
  if (
    action.value.text.endsWith('equal') &&
    regex?.value.kind === 'scalar' &&
    regex.value.text === DEFAULT_RULE.regex
  ) {
    edits.push({ from: lineStart(regex.keySpan.from) - 1, to: regex.value.span.to, insert: '' });
  }
  return edits;
}

/**
 * A server's printed configuration, made to mean what the server runs. Older Prometheus leaves out an empty
 * `separator` or `replacement`, which would read back as the default, and prints a regex that `keepequal` refuses.
 */
export function restoreServedConfig(text: string): string {
  const config = readConfig(text);
  if (!printedByPrometheus(config.documents[0])) return text;
  return applyEdits(
    text,
    ruleEntries(config).flatMap((entry) => restore(entry, text)),
  );
}
