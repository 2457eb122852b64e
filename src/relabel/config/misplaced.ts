import { textAt, type YamlEntry, type YamlNode } from '../../documents/yaml';
import { YamlReader } from '../../documents/yaml-reader';
import type { Job } from './config';
import { readRulesUnder } from './read-rules';

const RULES_KEY = /relabel(_?configs|ings)$/i;

function rightPlace(key: string, inMonitor: boolean): string {
  if (inMonitor)
    return 'A monitor takes relabelings and metricRelabelings in each endpoint, beside its port.';
  if (key.startsWith('write')) return 'They belong in an item of remote_write, beside its url.';
  return key.startsWith('alert')
    ? 'They belong under alerting.'
    : 'They belong in a job, beside its job_name.';
}

/**
 * Reports rules that no job runs, which mostly come of a mistake in indentation. Only the parts of a text whose
 * fields are known are searched: elsewhere a chart may keep rules for any purpose.
 */
export function checkPlaces(documents: readonly YamlNode[], jobs: readonly Job[], reader: YamlReader): void {
  const isRead = (entry: YamlEntry) => [reader, ...jobs].some(({ usedEntries }) => usedEntries.has(entry));
  const visit = (node: YamlNode, within: 'job' | 'monitor' | undefined): void => {
    if (node.kind === 'list') for (const item of node.items) visit(item, within);
    if (node.kind !== 'map') return;
    const isMonitor = /^(Service|Pod)Monitor$/.test(textAt(node, 'kind') ?? '');
    const scope = isMonitor ? 'monitor' : node.entries.has('job_name') ? 'job' : within;
    const isFile = node.entries.has('scrape_configs');
    for (const entry of node.entries.values()) {
      const { key, keySpan, value } = entry;
      if (!RULES_KEY.test(key)) {
        visit(value, isFile && (key === 'scrape_configs' || key === 'global') ? 'job' : scope);
      } else if ((scope || isFile) && value.kind === 'list' && !isRead(entry)) {
        reader.fail(
          'misplaced-rules',
          keySpan,
          `These ${key} are not run. ${rightPlace(key, scope === 'monitor')}`,
        );
        keepInLink(entry, reader);
      }
    }
  };
  for (const document of documents) visit(document, undefined);
}

/** Marks rules under a faulty key as read, so that a link holds them for when it is fixed. */
export function keepInLink(entry: YamlEntry, { usedEntries }: YamlReader): void {
  usedEntries.add(entry);
  readRulesUnder(entry, false, new YamlReader(usedEntries));
}
