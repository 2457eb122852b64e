import {
  findFamily,
  type Family,
  type MetadataByFamily,
  type MetricMetadata,
  type MetricType,
} from '../model/metadata';
import { SearchIndex } from '../model/text/search';

/** A number of series. It is only a lower bound when a server's statistics left some metrics out. */
export interface SeriesCount {
  readonly series: number;
  readonly isCounted: boolean;
}

export function totalOf(parts: readonly SeriesCount[]): SeriesCount {
  let series = 0;
  let isCounted = true;
  for (const part of parts) {
    series += part.series;
    isCounted &&= part.isCounted;
  }
  return { series, isCounted };
}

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
    const { help = '', unit = '' } = declared?.metadata ?? {};
    const isGuessed = !isDeclared && type !== 'unknown';
    let family = families.get(name);
    if (!family) {
      family = { name, type, help, unit, isGuessed, members: [], series: 0, isCounted: true };
      families.set(name, family);
    }
    const count = counts.get(member);
    family.members.push(member);
    family.series += count ?? 0;
    family.isCounted &&= count !== undefined;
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

/** Gives a search of the families that pass a filter, by their names, their help and the names of their series. */
export function familySearch(
  families: readonly MetricFamily[],
  { type, prefix, bySeries }: { type: string; prefix: string; bySeries: boolean },
): (search: string) => readonly MetricFamily[] {
  const listed = families.filter(
    (family) => (type === '' || family.type === type) && family.name.startsWith(prefix),
  );
  if (bySeries) listed.sort((a, b) => b.series - a.series);
  const index = new SearchIndex(
    listed.map(({ name }) => name),
    listed.map(({ help, members }) => (members.length > 1 ? `${help} ${members.join(' ')}` : help)),
  );
  return (search) => {
    if (search === '') return listed;
    const indexes = index.search(search);
    const found = new Array<MetricFamily>(indexes.length);
    for (let i = 0; i < indexes.length; i++) found[i] = listed[indexes[i]];
    return found;
  };
}

/** In one pass: sorting 100,000 would be felt on each keystroke. */
export function largestFamilies(families: readonly MetricFamily[], max: number): MetricFamily[] {
  const top: MetricFamily[] = [];
  for (const family of families) {
    if (family.series <= (top[max - 1]?.series ?? 0)) continue;
    top.splice(top.findLastIndex(({ series }) => series >= family.series) + 1, 0, family);
    top.length = Math.min(top.length, max);
  }
  return top;
}
