import {
  findFamily,
  type MetadataByFamily,
  type MetricMetadata,
  type MetricType,
} from '../../../model/metadata';

/** A metric as people think of it: a histogram's `_bucket`, `_sum` and `_count` are one. */
export interface MetricFamily extends MetricMetadata {
  readonly name: string;
  /** The names of its series. */
  readonly members: readonly string[];
  /** The type comes from the names, because the source gives none. */
  readonly isGuessed: boolean;
  /** How many series the counted members have. */
  readonly series: number;
  /** Whether every member was counted; a server's statistics name only the largest. */
  readonly isCounted: boolean;
}

function guessFamily(name: string, names: ReadonlySet<string>): { name: string; type: MetricType } {
  const base = name.replace(/_(bucket|sum|count)$/, '');
  const has = (suffix: string) => names.has(base + suffix);
  if (has('_count') && has('_bucket')) return { name: base, type: 'histogram' };
  if (has('_count') && has('_sum')) return { name: base, type: 'summary' };
  if (name.endsWith('_bucket')) return { name, type: 'histogram' };
  return { name, type: name.endsWith('_total') ? 'counter' : name.endsWith('_info') ? 'info' : 'unknown' };
}

type Draft = { -readonly [Key in keyof MetricFamily]: MetricFamily[Key] } & { members: string[] };

function draftFamily(seriesName: string, names: ReadonlySet<string>, metadata: MetadataByFamily): Draft {
  const known = findFamily(metadata, seriesName);
  const { type = 'unknown', help = '', unit = '' } = known?.metadata ?? {};
  const empty = { help, unit, members: [], series: 0, isCounted: true };
  if (!known || type === 'unknown') {
    const guess = guessFamily(seriesName, names);
    return { ...empty, ...guess, isGuessed: guess.type !== 'unknown' };
  }
  // OpenMetrics leaves these suffixes out of the family's name, but people know it by them.
  const suffix = type === 'counter' ? '_total' : type === 'info' ? '_info' : '';
  const name = names.has(known.name + suffix) && known.suffix !== '' ? known.name + suffix : known.name;
  // The classic text format has no info type, and declares such a metric a gauge.
  return {
    ...empty,
    name,
    type: type === 'gauge' && name.endsWith('_info') ? 'info' : type,
    isGuessed: false,
  };
}

/** In the order of the names. */
export function buildFamilies(
  names: readonly string[],
  metadata: MetadataByFamily,
  counts: ReadonlyMap<string, number>,
): MetricFamily[] {
  const known = new Set(names);
  const families = new Map<string, Draft>();
  for (const name of names) {
    const draft = draftFamily(name, known, metadata);
    const family = families.get(draft.name) ?? draft;
    families.set(family.name, family);
    family.members.push(name);
    family.series += counts.get(name) ?? 0;
    family.isCounted &&= counts.has(name);
  }
  return [...families.values()];
}

export function isHistogram({ type }: MetricFamily): boolean {
  return type === 'histogram' || type === 'gaugehistogram';
}

/** A link may name a family by any of its series. */
export function familyNamed(families: readonly MetricFamily[], name: string): MetricFamily | undefined {
  return (
    families.find((family) => family.name === name) ?? families.find(({ members }) => members.includes(name))
  );
}
