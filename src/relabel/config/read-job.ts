import { labelsFrom, withLabel, type LabelEntry, type Labels } from '../../model/labels/labels';
import { editDistance } from '../../model/text/nearest';
import { quote } from '../../model/text/strings';
import { formatDuration, MINUTE, SECOND } from '../../model/time/duration';
import { replaceWith } from '../problem';
import {
  ADDRESS,
  HISTOGRAM_SETTINGS,
  INTERVAL,
  METRICS_PATH,
  PARAM_PREFIX,
  SCHEME,
  TIMEOUT,
} from '../special-labels';
import type { YamlMap, YamlNode } from '../yaml/tree';
import { NO_RULES, type Job, type JobSettings } from './config';
import type { FoundJob } from './find-jobs';
import { keepInLink } from './misplaced';
import { readRulesUnder } from './read-rules';
import { Reading } from './reading';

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

export function readInherited(node: YamlNode | undefined, reading: Reading, outer = BUILT_IN): Inherited {
  const interval = reading.duration(reading.entry(node, 'scrape_interval', 'interval')) ?? outer.interval;
  const timeoutEntry = reading.entry(node, 'scrape_timeout', 'scrapeTimeout');
  const timeout = reading.duration(timeoutEntry) ?? Math.min(outer.timeout, interval);
  if (timeoutEntry && timeout > interval) {
    const message = `The scrape timeout is longer than the scrape interval, ${formatDuration(interval)}.`;
    reading.fail(timeoutEntry.value.span, message);
  }
  const validation = reading.text(reading.entry(node, 'metric_name_validation_scheme'));
  return {
    interval,
    timeout,
    legacyNames: validation ? validation === 'legacy' : outer.legacyNames,
    histogramSettings: HISTOGRAM_SETTINGS.map(
      (label, i) => reading.boolean(reading.entry(node, label.slice(2, -2))) ?? outer.histogramSettings[i],
    ),
  };
}

export function readSettings(
  node: YamlNode | undefined,
  job: string,
  global: Inherited,
  reading: Reading,
): JobSettings {
  const { interval, timeout, legacyNames, histogramSettings } = readInherited(node, reading, global);
  const params = reading
    .entries(reading.entry(node, 'params'))
    .map((one) => [one.key, reading.texts(one)] as const);
  const defaults: LabelEntry[] = [
    ['job', job],
    [SCHEME, reading.text(reading.entry(node, 'scheme'))?.toLowerCase() || 'http'],
    [METRICS_PATH, reading.text(reading.entry(node, 'metrics_path', 'path')) || '/metrics'],
    [INTERVAL, formatDuration(interval)],
    [TIMEOUT, formatDuration(timeout)],
    ...HISTOGRAM_SETTINGS.map((label, i): LabelEntry => [label, String(histogramSettings[i])]),
    ...params.map(([name, values]): LabelEntry => [PARAM_PREFIX + name, values[0] ?? '']),
  ];
  const honorLabels = reading.boolean(reading.entry(node, 'honor_labels', 'honorLabels')) ?? false;
  return { defaults: labelsFrom(defaults), params: new Map(params), honorLabels, legacyNames };
}

function readTargetGroups(groups: readonly YamlNode[], reading: Reading): Labels[] {
  return groups.flatMap((group) => {
    if (group.kind !== 'map')
      reading.fail(group.span, 'A group of targets must be a mapping, with a targets list.');
    else checkSpelling(group, ['targets', 'labels'], reading);
    const labels = reading.labels(reading.entry(group, 'labels'));
    return reading
      .texts(reading.entry(group, 'targets'))
      .map((address) => withLabel(labels, ADDRESS, address));
  });
}

const WATCHED_KEYS = {
  scrape: ['relabel_configs', 'metric_relabel_configs', 'static_configs', 'honor_labels', 'metrics_path'],
  monitor: ['relabelings', 'metricRelabelings', 'honorLabels'],
};

/** Charts and forks add fields of their own, so only a near miss of one that we read is a fault. */
function checkSpelling(map: YamlMap, keys: readonly string[], reading: Reading): void {
  for (const entry of map.entries.values()) {
    const meant = keys.find((key) => editDistance(key.toLowerCase(), entry.key.toLowerCase(), 2) <= 2);
    if (meant === undefined || meant === entry.key) continue;
    reading.origin.add(entry);
    if (/relabel/i.test(meant)) keepInLink(entry, reading);
    const message = `There is no field ${quote(entry.key)}. Did you mean ${meant}?`;
    reading.fail(entry.keySpan, message, replaceWith(entry.keySpan, meant));
  }
}

export function readJob(found: FoundJob, global: Inherited): Job {
  const { map, name, kind, jobLabel, namedBy, ruleKeys } = found;
  const reading = new Reading(new Set(namedBy));
  checkSpelling(map, WATCHED_KEYS[kind], reading);
  const settings = readSettings(map, jobLabel, global, reading);
  const [targetRules, metricRules] = ruleKeys.map((keys) => {
    const entry = reading.entry(map, ...keys);
    return entry ? readRulesUnder(entry, settings.legacyNames, reading) : NO_RULES;
  });
  const staticTargets = readTargetGroups(reading.items(reading.entry(map, 'static_configs')), reading);
  const { problems, origin } = reading;
  return { name, kind, span: map.span, settings, targetRules, metricRules, staticTargets, problems, origin };
}
