import type { YamlEntry, YamlNode } from '../../documents/yaml';
import type { TextDiagnostic } from '../../model/diagnostic';
import type { Labels } from '../../model/labels/labels';
import { plainText } from '../../model/text/prose';
import type { Span } from '../../model/text/span';
import type { Dialect, Field, RelabelRule } from '../rule';

/** A rule as it is written. */
export interface RuleEntry {
  /** Absent when Prometheus would refuse it. */
  readonly rule: RelabelRule | undefined;
  readonly errors: readonly TextDiagnostic[];
  readonly span: Span;
  readonly fields: Readonly<Partial<Record<Field, YamlEntry>>>;
}

export interface RuleList {
  readonly entries: readonly RuleEntry[];
  readonly dialect: Dialect;
  /** The key that it stands under, if it is written and has one. */
  readonly keySpan?: Span;
}

export const NO_RULES: RuleList = { entries: [], dialect: 'prometheus' };

/** What a scrape configuration means for labels, besides its rules. */
export interface JobSettings {
  /** The labels that a target gets before relabeling, unless it has them. */
  readonly defaults: Labels;
  readonly params: ReadonlyMap<string, readonly string[]>;
  readonly honorLabels: boolean;
  /** Whether names are limited to letters, digits and underscores. */
  readonly legacyNames: boolean;
}

/** The entries of the YAML that something was read from. Nothing else may enter a link. */
type UsedEntries = ReadonlySet<YamlEntry>;

export interface Job {
  /** Unique in its configuration. For a real job it is also the name of the scrape pool. */
  readonly name: string;
  /** `list`: rules alone, which do not say what they are for. `monitor`: the operator adds rules of its own. */
  readonly kind: 'scrape' | 'monitor' | 'list';
  readonly span: Span;
  readonly settings: JobSettings;
  readonly targetRules: RuleList;
  readonly metricRules: RuleList;
  readonly staticTargets: readonly Labels[];
  /** Errors outside its rules. */
  readonly errors: readonly TextDiagnostic[];
  readonly usedEntries: UsedEntries;
}

export interface RemoteWrite {
  readonly name: string;
  readonly rules: RuleList;
}

export interface Config {
  readonly text: string;
  readonly documents: readonly YamlNode[];
  /** None when the text is not YAML or holds no rules. */
  readonly jobs: readonly Job[];
  readonly externalLabels: Labels;
  readonly remoteWrites: readonly RemoteWrite[];
  /** Errors that belong to no job or rule. */
  readonly errors: readonly TextDiagnostic[];
  readonly usedEntries: UsedEntries;
}

export function ruleEntries({ jobs, remoteWrites }: Config): RuleEntry[] {
  const lists = jobs.flatMap((job) => [job.targetRules, job.metricRules]);
  return [...lists, ...remoteWrites.map(({ rules }) => rules)].flatMap(({ entries }) => entries);
}

/** Everything that Prometheus would refuse, in the order of the text. */
export function allErrors(config: Config): TextDiagnostic[] {
  const all = [config, ...config.jobs, ...ruleEntries(config)].flatMap(({ errors }) => errors);
  // An error in an anchor comes up once for each alias.
  const distinct = new Map(all.map((one) => [`${one.place.span.from} ${plainText(one.message)}`, one]));
  return [...distinct.values()].sort((a, b) => a.place.span.from - b.place.span.from);
}
