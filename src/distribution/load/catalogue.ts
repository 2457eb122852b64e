import { getLabel, METRIC_NAME } from '../../model/labels/labels';
import { formatSelector, nameMatcher } from '../../model/labels/matchers';
import { escapeRegex } from '../../model/labels/regex';
import { findFamily, type MetadataByFamily } from '../../model/metadata';
import { compareStrings } from '../../model/text/strings';
import { unitOf, type Unit } from '../../model/text/units';
import { formatDuration } from '../../model/time/duration';
import type { TimeRange } from '../../model/time/time';
import type { BucketForm } from '../cells/tracks';
import { NAMES_PER_PROBE } from '../limits';
import { recordedMeasure } from '../recorded';
import { vectorLabels, type LoadContext } from './context';

export interface HistogramMetric {
  /** The name of its series: `x_bucket`, or `x` for a native one. */
  readonly name: string;
  readonly family: string;
  readonly form: BucketForm;
  /** Whether its counts go down as well as up, so that `rate` does not apply. */
  readonly gauge: boolean;
  /** Whether it is a recorded rate, so that what it holds is observations a second. */
  readonly perSecond: boolean;
  readonly unit: Unit;
  readonly help: string;
}

function describeMetric(name: string, form: BucketForm, families: MetadataByFamily): HistogramMetric {
  const family = form === 'native' ? name : name.replace(/(.)_bucket$/, '$1');
  const metadata = findFamily(families, name)?.metadata ?? families.get(family);
  const measured = family.split(':').at(family.includes(':') ? 1 : 0) ?? family;
  const recorded = recordedMeasure(name);
  return {
    name,
    family,
    form,
    gauge: metadata?.type === 'gaugehistogram' || metadata?.type === 'gauge' || recorded !== undefined,
    perSecond: recorded === 'rate',
    unit: unitOf(measured, metadata?.unit),
    help: metadata?.help ?? '',
  };
}

/** Whether the metadata says that series of this very name are histograms; nothing when it does not say. */
function declaredNative(name: string, families: MetadataByFamily): boolean | undefined {
  const family = findFamily(families, name);
  if (!family || family.metadata.type === 'unknown') return undefined;
  return family.suffix === '' && ['histogram', 'gaugehistogram'].includes(family.metadata.type);
}

const NAME_LABEL = 'promscope_metric';

/** Which of these metrics hold native histograms; nothing from a server that has no such thing. */
async function probeNatives(
  context: LoadContext,
  names: readonly string[],
  range: TimeRange,
): Promise<string[] | undefined> {
  const { source, signal, remote } = context;
  const selector = formatSelector([{ name: METRIC_NAME, op: '=~', value: names.map(escapeRegex).join('|') }]);
  const samples = remote
    ? selector
    : `last_over_time(${selector}[${formatDuration(range.end - range.start + 1)}])`;
  const named = `label_replace(${samples}, "${NAME_LABEL}", "$1", "${METRIC_NAME}", "(.+)")`;
  try {
    const query = `count by (${NAME_LABEL}) (histogram_count(${named}))`;
    const { result } = await source.instant(query, range.end, undefined, signal);
    return vectorLabels(result).map((labels) => getLabel(labels, NAME_LABEL));
  } catch (error) {
    if (remote && !signal?.aborted && /histogram_count/.test(String(error))) return undefined;
    throw error;
  }
}

const FLOAT_SUFFIX = /_(total|bucket|count|sum|info|created)$/;
const LIKELY_NAME = /(seconds|duration|latency|size|histogram|distribution)/i;

export interface Catalogue {
  readonly histograms: readonly HistogramMetric[];
  /** How many of a server's metrics have no metadata and were not tested for native histograms. */
  readonly untested: number;
}

/**
 * Every histogram in a source, from its label index and metadata: no series is fetched. Only a query can tell an
 * undeclared native histogram, so a server is asked about likely names alone, unless the search is `thorough`.
 */
export async function findHistograms(
  context: LoadContext,
  families: MetadataByFamily,
  range: TimeRange,
  thorough: boolean,
): Promise<Catalogue> {
  const { source, signal, remote } = context;
  const namesOf = async (selectors?: string[]) =>
    (await source.labelValues(METRIC_NAME, { selectors, range }, signal)).result;
  const [all, classic, ranged] = await Promise.all([
    namesOf(),
    namesOf(['{le!=""}']),
    namesOf(['{vmrange!=""}']),
  ]);
  const forms = new Map<string, BucketForm>([
    ...all.filter((name) => declaredNative(name, families)).map((name) => [name, 'native'] as const),
    ...ranged.map((name) => [name, 'vmrange'] as const),
    ...classic.map((name) => [name, 'le'] as const),
  ]);
  const unknown = all.filter((name) => !forms.has(name) && declaredNative(name, families) === undefined);
  const tested =
    remote && !thorough
      ? unknown.filter((name) => LIKELY_NAME.test(name) && !FLOAT_SUFFIX.test(name)).slice(0, NAMES_PER_PROBE)
      : unknown;
  let hasNatives = true;
  for (let i = 0; hasNatives && i < tested.length; i += NAMES_PER_PROBE) {
    const found = await probeNatives(context, tested.slice(i, i + NAMES_PER_PROBE), range);
    hasNatives = found !== undefined;
    for (const name of found ?? []) forms.set(name, 'native');
  }
  const histograms = [...forms].map(([name, form]) => describeMetric(name, form, families));
  return {
    histograms: histograms.sort(
      (a, b) => compareStrings(a.family, b.family) || compareStrings(a.name, b.name),
    ),
    untested: hasNatives ? unknown.length - tested.length : 0,
  };
}

/** The histogram that a series' or a family's name means, with the labels that its series have. */
export async function identifyHistogram(
  context: LoadContext,
  families: MetadataByFamily,
  wanted: string,
  range: TimeRange,
): Promise<{ metric: HistogramMetric; labels: string[] } | undefined> {
  for (const name of [wanted, `${wanted}_bucket`]) {
    const selectors = [formatSelector([nameMatcher(name)])];
    const { result: labels } = await context.source.labelNames({ selectors, range }, context.signal);
    if (labels.length === 0) continue;
    const labelled = (['le', 'vmrange'] as const).find((label) => labels.includes(label));
    const form = labelled ?? 'native';
    if (labelled || declaredNative(name, families) || (await probeNatives(context, [name], range))?.length) {
      const own = labels.filter((label) => label !== METRIC_NAME && label !== labelled);
      return { metric: describeMetric(name, form, families), labels: own };
    }
  }
  return undefined;
}

/** Those whose name or help holds every word. */
export function searchHistograms(histograms: readonly HistogramMetric[], search: string): HistogramMetric[] {
  const words = search.toLowerCase().split(/\s+/);
  return histograms.filter(({ name, help }) =>
    words.every((word) => `${name} ${help}`.toLowerCase().includes(word)),
  );
}
