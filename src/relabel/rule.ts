import { isLegacyLabelName } from '../model/labels/labels';

export const ACTIONS = [
  'replace',
  'keep',
  'drop',
  'keepequal',
  'dropequal',
  'hashmod',
  'labelmap',
  'labeldrop',
  'labelkeep',
  'lowercase',
  'uppercase',
] as const;

export type Action = (typeof ACTIONS)[number];

/** A rule that Prometheus accepts, with its defaults filled in. */
export interface RelabelRule {
  readonly action: Action;
  readonly sourceLabels: readonly string[];
  readonly separator: string;
  readonly regex: string;
  readonly modulus: bigint;
  readonly targetLabel: string;
  readonly replacement: string;
}

export type Field = keyof RelabelRule;

export const DEFAULT_RULE: RelabelRule = {
  action: 'replace',
  sourceLabels: [],
  separator: ';',
  regex: '(.*)',
  modulus: 0n,
  targetLabel: '',
  replacement: '$1',
};

export const FIELDS = Object.keys(DEFAULT_RULE) as Field[];

/** Prometheus writes `source_labels`; its Kubernetes operator writes `sourceLabels`. */
export type Dialect = 'prometheus' | 'operator';

export function fieldKey(field: Field, dialect: Dialect): string {
  return dialect === 'operator' ? field : field.replace('Label', '_label');
}

export const STAGES = ['target', 'metric', 'write'] as const;

export type Stage = (typeof STAGES)[number];

export type ByStage<Value> = Readonly<Record<Stage, Value>>;

export const STAGE_KEYS: Readonly<Record<Dialect, ByStage<string>>> = {
  prometheus: { target: 'relabel_configs', metric: 'metric_relabel_configs', write: 'write_relabel_configs' },
  operator: { target: 'relabelings', metric: 'metricRelabelings', write: 'writeRelabelConfigs' },
};

/** Whether the regex is tried on label names rather than on the source value. */
export function matchesNames({ action }: RelabelRule): boolean {
  return action === 'labelmap' || action === 'labeldrop' || action === 'labelkeep';
}

export function usesRegex(rule: RelabelRule): boolean {
  return matchesNames(rule) || rule.action === 'replace' || rule.action === 'keep' || rule.action === 'drop';
}

export function isValidName(name: string, legacyNames: boolean): boolean {
  return legacyNames ? isLegacyLabelName(name) : name !== '';
}
