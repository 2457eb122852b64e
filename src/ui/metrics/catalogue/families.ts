import {
  findFamily,
  type Family,
  type MetadataByFamily,
  type MetricMetadata,
  type MetricType,
} from '../../../model/metadata';
import type { SeriesCount } from '../figures';

/** A metric as people think of it: a histogram's `_bucket`, `_sum` and `_count` are one. */
export interface MetricFamily extends MetricMetadata, SeriesCount {
  readonly name: string;
  /** The names of its series. */
  readonly members: readonly string[];
  /** The type comes from the names, because the source gives none. */
  readonly isGuessed: boolean;
}

interface Identity {
  readonly name: string;
  readonly type: MetricType;
}

function guessIdentity(name: string, names: ReadonlySet<string>): Identity {
  if (name.endsWith('_total')) return { name, type: 'counter' };
  const base = name.replace(/_(bucket|sum|count)$/, '');
  if (names.has(`${base}_count`)) {
    if (names.has(`${base}_bucket`)) return { name: base, type: 'histogram' };
    if (names.has(`${base}_sum`)) return { name: base, type: 'summary' };
  }
  return { name, type: name.endsWith('_bucket') ? 'histogram' : name.endsWith('_info') ? 'info' : 'unknown' };
}

function declaredIdentity(
  { name, suffix, metadata: { type } }: Family,
  names: ReadonlySet<string>,
): Identity {
  // OpenMetrics leaves these suffixes out of the family's name, but people know it by them.
  const usual = type === 'counter' ? '_total' : type === 'info' ? '_info' : '';
  if (suffix !== '' && usual !== '' && names.has(name + usual)) return { name: name + usual, type };
  // The classic text format has no info type, and declares such a metric a gauge.
  return { name, type: type === 'gauge' && name.endsWith('_info') ? 'info' : type };
}

/** In the order of the names. */
export function buildFamilies(
  names: readonly string[],
  metadata: MetadataByFamily,
  counts: ReadonlyMap<string, number>,
): MetricFamily[] {
  const known = new Set(names);
  const families = new Map<
    string,
    MetricFamily & { members: string[]; series: number; isCounted: boolean }
  >();
  for (const member of names) {
    const declared = findFamily(metadata, member);
    const isDeclared = declared !== undefined && declared.metadata.type !== 'unknown';
    const { name, type } = isDeclared ? declaredIdentity(declared, known) : guessIdentity(member, known);
    const count = counts.get(member);
    const family = families.get(name);
    if (family) {
      family.members.push(member);
      family.series += count ?? 0;
      family.isCounted &&= count !== undefined;
    } else {
      const { help = '', unit = '' } = declared?.metadata ?? {};
      const isGuessed = !isDeclared && type !== 'unknown';
      families.set(name, {
        name,
        type,
        help,
        unit,
        isGuessed,
        members: [member],
        series: count ?? 0,
        isCounted: count !== undefined,
      });
    }
  }
  return [...families.values()];
}

/** Completes the count of a family that statistics left out, in whole or in part, from its active series by name. */
export function withActiveCounts(family: MetricFamily, active: ReadonlyMap<string, number>): MetricFamily {
  if (family.isCounted || !family.members.every((name) => active.has(name))) return family;
  const series = family.members.reduce((sum, name) => sum + (active.get(name) ?? 0), 0);
  // Statistics also count series that have ended, and the list is ordered by them.
  return series < family.series ? family : { ...family, series, isCounted: true };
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
