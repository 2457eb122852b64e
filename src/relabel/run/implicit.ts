import {
  getLabel,
  isLegacyMetricName,
  labelEntries,
  labelNames,
  METRIC_NAME,
  type Labels,
} from '../../model/labels/labels';
import { code, say, type Prose } from '../../model/text/prose';
import type { JobSettings } from '../config/config';
import { isValidName } from '../rule';
import { ADDRESS, isInternal } from '../special-labels';
import { listed, quotedCode } from '../wording';
import type { LabelSet } from './label-set';
import { scrapeUrl, targetError } from './scrape-url';

/** A step that Prometheus takes without being told to. */
export interface ImplicitStep {
  readonly title: string;
  readonly beforeRules?: boolean;
  change?(labels: LabelSet): void;
  /** Why Prometheus would go no further with these labels. */
  error?(labels: LabelSet): Prose | undefined;
  /** Whether these labels go past the stage's rules untouched. */
  skipsRules?(labels: LabelSet): boolean;
  /** The URL that the labels stand for. */
  url?(labels: LabelSet): string;
  /** What it does to these labels; nothing for a check that is not worth showing when it passes. */
  describe?(before: Labels): Prose | undefined;
}

/** Ends a sentence with the labels that already have another value, if any do. */
function keepsOwn(subject: string, wanted: Labels, labels: Labels): Prose {
  const own = labelEntries(wanted).filter(([name, value]) => ![value, ''].includes(getLabel(labels, name)));
  return own.length === 0 ? '' : say`; the ${subject} keeps its own ${listed(own.map(([name]) => name))}`;
}

export function setDefaults({ defaults }: JobSettings): ImplicitStep {
  return {
    title: 'Defaults',
    beforeRules: true,
    change: (labels) => labels.setIfAbsent(defaults),
    describe: (before) =>
      say`The job's settings become labels where the target has none${keepsOwn('target', defaults, before)}.`,
  };
}

export const defaultInstance: ImplicitStep = {
  title: 'Instance',
  change: (labels) => labels.setIfAbsent(['instance', labels.get(ADDRESS)]),
  describe: (before) =>
    getLabel(before, 'instance') === ''
      ? say`${code('instance')} is not set, so it takes the value of ${code(ADDRESS)}.`
      : say`${code('instance')} is already set, so it stays.`,
};

export function buildUrl(settings: JobSettings): ImplicitStep {
  return {
    title: 'Scrape URL',
    error: targetError,
    url: (labels) => scrapeUrl(labels, settings),
    describe: () => say`The scheme, address, path and ${code('__param_')} labels give the URL.`,
  };
}

export const removeInternal: ImplicitStep = {
  title: 'Internal labels',
  change: (labels) => labels.removeWhere(isInternal),
  describe: () => say`Labels that start with ${code('__')} are removed.`,
};

function attachOver(target: Labels): (labels: LabelSet) => void {
  const size = (name: string) => new TextEncoder().encode(name).length;
  // When `job` and `exported_job` both give way, the shorter name has the first pick.
  const names = labelNames(target).sort((a, b) => size(a) - size(b));
  return (labels) => {
    const displaced = names.map((name) => labels.get(name));
    for (let i = 0; i < target.length; i += 2) labels.set(target[i], target[i + 1]);
    for (let i = 0; i < names.length; i++) {
      if (displaced[i] === '') continue;
      let free = `exported_${names[i]}`;
      while (labels.get(free) !== '') free = `exported_${free}`;
      labels.set(free, displaced[i]);
    }
  };
}

export function attachTarget(target: Labels, { honorLabels }: JobSettings): ImplicitStep {
  return {
    title: 'Target labels',
    beforeRules: true,
    change: honorLabels ? (labels) => labels.setIfAbsent(target) : attachOver(target),
    describe(before) {
      const shared = labelNames(target).filter((name) => getLabel(before, name) !== '');
      if (shared.length === 0) return say`The target's labels are added to the series.`;
      return honorLabels
        ? say`The target's labels are added; ${code('honor_labels')} is on, so the series keeps its own ${listed(shared)}.`
        : say`The target's labels are added; ${code('honor_labels')} is off, so the series' own ${listed(shared)} gets the prefix ${code('exported_')}.`;
    },
  };
}

const SCRAPE_REPORTS = new Set([
  'up',
  'scrape_duration_seconds',
  'scrape_samples_scraped',
  'scrape_samples_post_metric_relabeling',
  'scrape_series_added',
  'scrape_timeout_seconds',
  'scrape_sample_limit',
  'scrape_body_size_bytes',
]);

/** An exporter may use one of these names too, but not together with a target's labels. */
function isScrapeReport(valueOf: (name: string) => string): boolean {
  return SCRAPE_REPORTS.has(valueOf(METRIC_NAME)) && valueOf('job') !== '' && valueOf('instance') !== '';
}

/** For series that come from storage rather than from a target, and so include Prometheus's reports on its scrapes. */
export const passScrapeReports: ImplicitStep = {
  title: 'Generated series',
  beforeRules: true,
  skipsRules: (labels) => isScrapeReport((name) => labels.get(name)),
  describe: (before) =>
    isScrapeReport((name) => getLabel(before, name))
      ? say`Prometheus writes ${code(getLabel(before, METRIC_NAME))} itself, and does not run metric rules on it.`
      : undefined,
};

export function checkSeries({ legacyNames }: JobSettings): ImplicitStep {
  return {
    title: 'Validation',
    error(labels) {
      const name = labels.get(METRIC_NAME);
      if (name === '') return say`The series has no ${code(METRIC_NAME)} label.`;
      if (legacyNames && !isLegacyMetricName(name))
        return say`${quotedCode(name)} is not a valid metric name.`;
      const invalid = labels.names.find((label) => !isValidName(label, legacyNames));
      return invalid === undefined ? undefined : say`${quotedCode(invalid)} is not a valid label name.`;
    },
  };
}

export function addExternal(external: Labels): ImplicitStep {
  return {
    title: 'External labels',
    beforeRules: true,
    change: (labels) => labels.setIfAbsent(external),
    describe: (before) =>
      say`External labels are added as the series leaves the server${keepsOwn('series', external, before)}.`,
  };
}
