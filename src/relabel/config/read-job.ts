import type { YamlMap, YamlNode } from '../../documents/yaml';
import { YamlReader } from '../../documents/yaml-reader';
import { replaceWith } from '../../model/diagnostic';
import { labelsFrom, withLabel, type LabelEntry, type Labels } from '../../model/labels/labels';
import { editDistance } from '../../model/text/nearest';
import { quote } from '../../model/text/strings';
import { formatDuration, MINUTE, SECOND } from '../../model/time/duration';
import {
  ADDRESS,
  HISTOGRAM_SETTINGS,
  INTERVAL,
  METRICS_PATH,
  PARAM_PREFIX,
  SCHEME,
  TIMEOUT,
} from '../special-labels';
import { NO_RULES, type Job, type JobSettings } from './config';
import type { FoundJob } from './find-jobs';
import { keepInLink } from './misplaced';
import { readRulesUnder } from './read-rules';

/** Settings that a job takes from the `global` section unless it has its own. */
export interface Inherited {
  readonly interval: number;
  readonly timeout: number;
  readonly legacyNames: boolean;
  readonly histogramSettings: readonly boolean[];
}

const BUILT_IN: Inherited = {
  interval: MINUTE,
  timeout: 10 * SECOND,
  legacyNames: false,
  histogramSettings: HISTOGRAM_SETTINGS.map(() => false),
};

export function readInherited(node: YamlNode | undefined, reader: YamlReader, outer = BUILT_IN): Inherited {
  const interval = reader.duration(reader.entry(node, 'scrape_interval', 'interval')) ?? outer.interval;
  const timeoutEntry = reader.entry(node, 'scrape_timeout', 'scrapeTimeout');
  const timeout = reader.duration(timeoutEntry) ?? Math.min(outer.timeout, interval);
  if (timeoutEntry && timeout > interval) {
    const message = `The scrape timeout is longer than the scrape interval, ${formatDuration(interval)}.`;
    reader.fail('timeout-above-interval', timeoutEntry.value.span, message);
  }
  const validation = reader.text(reader.entry(node, 'metric_name_validation_scheme'));
  return {
    interval,
    timeout,
    legacyNames: validation ? validation === 'legacy' : outer.legacyNames,
    histogramSettings: HISTOGRAM_SETTINGS.map(
      (label, i) => reader.boolean(reader.entry(node, label.slice(2, -2))) ?? outer.histogramSettings[i],
    ),
  };
}

export function readSettings(
  node: YamlNode | undefined,
  job: string,
  global: Inherited,
  reader: YamlReader,
): JobSettings {
  const { interval, timeout, legacyNames, histogramSettings } = readInherited(node, reader, global);
  const params = reader
    .entries(reader.entry(node, 'params'))
    .map((one) => [one.key, reader.texts(one)] as const);
  const defaults: LabelEntry[] = [
    ['job', job],
    [SCHEME, reader.text(reader.entry(node, 'scheme'))?.toLowerCase() || 'http'],
    [METRICS_PATH, reader.text(reader.entry(node, 'metrics_path', 'path')) || '/metrics'],
    [INTERVAL, formatDuration(interval)],
    [TIMEOUT, formatDuration(timeout)],
    ...HISTOGRAM_SETTINGS.map((label, i): LabelEntry => [label, String(histogramSettings[i])]),
    ...params.map(([name, values]): LabelEntry => [PARAM_PREFIX + name, values[0] ?? '']),
  ];
  const honorLabels = reader.boolean(reader.entry(node, 'honor_labels', 'honorLabels')) ?? false;
  return { defaults: labelsFrom(defaults), params: new Map(params), honorLabels, legacyNames };
}

function readTargetGroups(groups: readonly YamlNode[], reader: YamlReader): Labels[] {
  return groups.flatMap((group) => {
    if (group.kind !== 'map')
      reader.fail('wrong-type', group.span, 'A group of targets must be a mapping, with a targets list.');
    else checkSpelling(group, ['targets', 'labels'], reader);
    const labels = reader.labels(reader.entry(group, 'labels'));
    return reader.texts(reader.entry(group, 'targets')).map((address) => withLabel(labels, ADDRESS, address));
  });
}

const WATCHED_KEYS = {
  scrape: ['relabel_configs', 'metric_relabel_configs', 'static_configs', 'honor_labels', 'metrics_path'],
  monitor: ['relabelings', 'metricRelabelings', 'honorLabels'],
};

/** Charts and forks add fields of their own, so only a near miss of one that we read is an error. */
function checkSpelling(map: YamlMap, keys: readonly string[], reader: YamlReader): void {
  for (const entry of map.entries.values()) {
    const meant = keys.find((key) => editDistance(key.toLowerCase(), entry.key.toLowerCase(), 2) <= 2);
    if (meant === undefined || meant === entry.key) continue;
    reader.usedEntries.add(entry);
    if (/relabel/i.test(meant)) keepInLink(entry, reader);
    const message = `There is no field ${quote(entry.key)}. Did you mean ${meant}?`;
    reader.fail('unknown-field', entry.keySpan, message, replaceWith(entry.keySpan, meant));
  }
}

export function readJob(found: FoundJob, global: Inherited): Job {
  const { map, name, kind, jobLabel, namedBy, ruleKeys } = found;
  const reader = new YamlReader(new Set(namedBy));
  checkSpelling(map, WATCHED_KEYS[kind], reader);
  const settings = readSettings(map, jobLabel, global, reader);
  const [targetRules, metricRules] = ruleKeys.map((keys) => {
    const entry = reader.entry(map, ...keys);
    return entry ? readRulesUnder(entry, settings.legacyNames, reader) : NO_RULES;
  });
  const staticTargets = readTargetGroups(reader.items(reader.entry(map, 'static_configs')), reader);
  const { errors, usedEntries } = reader;
  return {
    name,
    kind,
    span: map.span,
    settings,
    targetRules,
    metricRules,
    staticTargets,
    errors,
    usedEntries,
  };
}
