import { openEmbedded, parseYaml, textAt, type YamlNode } from '../../documents/yaml';
import { YamlReader } from '../../documents/yaml-reader';
import { NO_LABELS } from '../../model/labels/labels';
import { editDistance } from '../../model/text/nearest';
import { FIELDS } from '../rule';
import { NO_RULES, type Config, type Job, type RemoteWrite, type RuleList } from './config';
import { findJobs } from './find-jobs';
import { checkPlaces } from './misplaced';
import { readInherited, readJob, readSettings, type Inherited } from './read-job';
import { readRules, readRulesUnder } from './read-rules';

/** Charts keep scrape configurations as text, under `extraScrapeConfigs: |` and the like. */
const HOLDS_CONFIG = /^[\s-]*(job_name|\w*relabel_configs|scrape_configs):/m;

function looksLikeRule(node: YamlNode): boolean {
  const nearField = (key: string) =>
    FIELDS.some((field) => editDistance(key.toLowerCase(), field.toLowerCase(), 2) <= 2);
  return node.kind === 'map' && [...node.entries.keys()].some(nearField);
}

function bareRules(documents: readonly YamlNode[]): readonly YamlNode[] | undefined {
  const items = documents.flatMap((document) => (document.kind === 'list' ? document.items : [document]));
  return items.length === 0 || items.some(looksLikeRule) ? items : undefined;
}

function readBareRules(items: readonly YamlNode[], reader: YamlReader): RuleList {
  const uses = (...keys: string[]) =>
    items.some((item) => item.kind === 'map' && keys.some((key) => item.entries.has(key)));
  const camelCase = uses('sourceLabels', 'targetLabel') && !uses('source_labels', 'target_label');
  return readRules(items, camelCase ? 'operator' : 'prometheus', false, reader);
}

/** Stands in where the text has rules but no scrape configuration. */
function namelessJob(kind: Job['kind'], targetRules: RuleList, global: Inherited): Job {
  return {
    name: 'rules',
    kind,
    span: { from: 0, to: 0 },
    settings: readSettings(undefined, '', global, new YamlReader()),
    targetRules,
    metricRules: NO_RULES,
    staticTargets: [],
    errors: [],
    usedEntries: new Set(),
  };
}

function readRemoteWrite(
  map: YamlNode,
  index: number,
  { legacyNames }: Inherited,
  reader: YamlReader,
): RemoteWrite {
  const entry = reader.entry(map, 'write_relabel_configs', 'writeRelabelConfigs');
  const host = /\/\/(?:[^/]*@)?([^/?#]+)/.exec(textAt(map, 'url') ?? '')?.[1];
  return {
    name: reader.text(reader.entry(map, 'name')) || host || `remote write ${index + 1}`,
    rules: entry ? readRulesUnder(entry, legacyNames, reader) : NO_RULES,
  };
}

const NO_RULES_FOUND =
  'No relabeling rules are in this text. Give a list of rules, a scrape config, a prometheus.yml, Helm values, a ServiceMonitor or a PodMonitor.';

/** Finds the jobs and rules in any of the forms that people keep them in. Never throws. */
export function readConfig(text: string): Config {
  const reader = new YamlReader();
  const { errors, usedEntries } = reader;
  const file = parseYaml(text);
  errors.push(...file.errors);
  const documents = file.documents.map((document) => openEmbedded(document, text, HOLDS_CONFIG, errors));
  const empty: Config = {
    text,
    documents,
    jobs: [],
    externalLabels: NO_LABELS,
    remoteWrites: [],
    errors,
    usedEntries,
  };
  if (errors.length > 0) return empty;

  const found = findJobs(documents);
  const global = found.globals.reduce(
    (outer, node) => readInherited(node, reader, outer),
    readInherited(undefined, reader),
  );
  const jobs = found.jobs.map((job) => readJob(job, global));
  const remoteWrites = found.remoteWrites.map((map, i) => readRemoteWrite(map, i, global, reader));
  const external = found.externalLabels.find(({ value }) => value.kind === 'map' && value.entries.size > 0);
  for (const entry of [...found.remoteLists, ...(external ? [external] : [])]) usedEntries.add(entry);
  checkPlaces(documents, jobs, reader);

  if (jobs.length === 0 && (remoteWrites.length > 0 || external))
    jobs.push(namelessJob('scrape', NO_RULES, global));
  if (jobs.length === 0) {
    const rules = bareRules(documents);
    if (rules) jobs.push(namelessJob('list', readBareRules(rules, reader), global));
    else
      reader.fail(
        'no-relabel-rules',
        { from: documents[0].span.from, to: documents[0].span.from },
        NO_RULES_FOUND,
      );
  }
  return { ...empty, jobs, externalLabels: reader.labels(external), remoteWrites };
}
