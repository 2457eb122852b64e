import { NO_LABELS } from '../../model/labels/labels';
import { editDistance } from '../../model/text/nearest';
import type { Problem } from '../problem';
import { FIELDS } from '../rule';
import { parseYaml, textAt, type YamlEntry, type YamlNode } from '../yaml/tree';
import { NO_RULES, type Config, type Job, type RemoteWrite, type RuleList } from './config';
import { findJobs } from './find-jobs';
import { checkPlaces } from './misplaced';
import { readInherited, readJob, readSettings, type Inherited } from './read-job';
import { readRules, readRulesUnder } from './read-rules';
import { Reading } from './reading';

const HOLDS_CONFIG = /^[\s-]*(job_name|\w*relabel_configs|scrape_configs):/m;

/** Charts and ConfigMaps hold scrape configurations as text, under `extraScrapeConfigs: |` and the like. */
function openEmbedded(node: YamlNode, text: string, problems: Problem[]): YamlNode {
  if (node.kind === 'list')
    return { ...node, items: node.items.map((item) => openEmbedded(item, text, problems)) };
  if (node.kind === 'map') {
    const open = (entry: YamlEntry) => ({ ...entry, value: openEmbedded(entry.value, text, problems) });
    return { ...node, entries: new Map([...node.entries].map(([key, entry]) => [key, open(entry)])) };
  }
  const block = node.kind === 'scalar' && text[node.span.from] === '|' && HOLDS_CONFIG.test(node.text);
  if (!block) return node;
  // The block is read with its indentation, so that positions in it stay true.
  const start = text.indexOf('\n', node.span.from) + 1;
  const inner = parseYaml(text.slice(start, node.span.to), start);
  problems.push(...inner.problems);
  return inner.documents[0] ?? node;
}

function looksLikeRule(node: YamlNode): boolean {
  const nearField = (key: string) =>
    FIELDS.some((field) => editDistance(key.toLowerCase(), field.toLowerCase(), 2) <= 2);
  return node.kind === 'map' && [...node.entries.keys()].some(nearField);
}

function bareRules(documents: readonly YamlNode[]): readonly YamlNode[] | undefined {
  const items = documents.flatMap((document) => (document.kind === 'list' ? document.items : [document]));
  return items.length === 0 || items.some(looksLikeRule) ? items : undefined;
}

function readBareRules(items: readonly YamlNode[], reading: Reading): RuleList {
  const uses = (...keys: string[]) =>
    items.some((item) => item.kind === 'map' && keys.some((key) => item.entries.has(key)));
  const camelCase = uses('sourceLabels', 'targetLabel') && !uses('source_labels', 'target_label');
  return readRules(items, camelCase ? 'operator' : 'prometheus', false, reading);
}

/** Stands in where the text has rules but no scrape configuration. */
function namelessJob(kind: Job['kind'], targetRules: RuleList, global: Inherited): Job {
  return {
    name: 'rules',
    kind,
    span: { from: 0, to: 0 },
    settings: readSettings(undefined, '', global, new Reading()),
    targetRules,
    metricRules: NO_RULES,
    staticTargets: [],
    problems: [],
    origin: new Set(),
  };
}

function readRemoteWrite(
  map: YamlNode,
  index: number,
  { legacyNames }: Inherited,
  reading: Reading,
): RemoteWrite {
  const entry = reading.entry(map, 'write_relabel_configs', 'writeRelabelConfigs');
  const host = /\/\/(?:[^/]*@)?([^/?#]+)/.exec(textAt(map, 'url') ?? '')?.[1];
  return {
    name: reading.text(reading.entry(map, 'name')) || host || `remote write ${index + 1}`,
    rules: entry ? readRulesUnder(entry, legacyNames, reading) : NO_RULES,
  };
}

const NO_RULES_FOUND =
  'No relabeling rules are in this text. Give a list of rules, a scrape config, a prometheus.yml, Helm values, a ServiceMonitor or a PodMonitor.';

/** Finds the jobs and rules in any of the forms that people keep them in. Never throws. */
export function readConfig(text: string): Config {
  const reading = new Reading();
  const { problems, origin } = reading;
  const file = parseYaml(text);
  problems.push(...file.problems);
  const documents = file.documents.map((document) => openEmbedded(document, text, problems));
  const empty: Config = {
    text,
    documents,
    jobs: [],
    externalLabels: NO_LABELS,
    remoteWrites: [],
    problems,
    origin,
  };
  if (problems.length > 0) return empty;

  const found = findJobs(documents);
  const global = found.globals.reduce(
    (outer, node) => readInherited(node, reading, outer),
    readInherited(undefined, reading),
  );
  const jobs = found.jobs.map((job) => readJob(job, global));
  const remoteWrites = found.remoteWrites.map((map, i) => readRemoteWrite(map, i, global, reading));
  const external = found.externalLabels.find(({ value }) => value.kind === 'map' && value.entries.size > 0);
  for (const entry of [...found.remoteLists, ...(external ? [external] : [])]) origin.add(entry);
  checkPlaces(documents, jobs, reading);

  if (jobs.length === 0 && (remoteWrites.length > 0 || external))
    jobs.push(namelessJob('scrape', NO_RULES, global));
  if (jobs.length === 0) {
    const rules = bareRules(documents);
    if (rules) jobs.push(namelessJob('list', readBareRules(rules, reading), global));
    else reading.fail({ from: documents[0].span.from, to: documents[0].span.from }, NO_RULES_FOUND);
  }
  return { ...empty, jobs, externalLabels: reading.labels(external), remoteWrites };
}
