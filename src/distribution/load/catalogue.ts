import { getLabel, METRIC_NAME } from '../../model/labels/labels';
import { nameMatcher, type Matcher } from '../../model/labels/matchers';
import { anyOf } from '../../model/labels/regex';
import { findFamily, type MetadataByFamily } from '../../model/metadata';
import { compareStrings } from '../../model/text/strings';
import { unitOf, type Unit } from '../../model/text/units';
import { formatDuration } from '../../model/time/duration';
import type { TimeRange } from '../../model/time/time';
import { printSelector } from '../../promql/print';
import type { QueryClient, Request } from '../../sources/client/client';
import type { Listing } from '../../sources/source';
import type { BucketForm } from '../cells/histogram-series';
import { MAX_LABEL_VALUES, MAX_TESTED_NAMES } from '../limits';
import { recordedMeasure } from '../per-second';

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
async function findNatives(
  client: QueryClient,
  names: readonly string[],
  range: TimeRange,
): Promise<string[] | undefined> {
  const { remote } = client.info;
  const selector = printSelector([{ name: METRIC_NAME, op: '=~', value: anyOf(names) }]);
  const samples = remote
    ? selector
    : `last_over_time(${selector}[${formatDuration(range.end - range.start + 1)}])`;
  const named = `label_replace(${samples}, "${NAME_LABEL}", "$1", "${METRIC_NAME}", "(.+)")`;
  try {
    const query = `count by (${NAME_LABEL}) (histogram_count(${named}))`;
    return (await client.vector(query, range.end)).map(({ labels }) => getLabel(labels, NAME_LABEL));
  } catch (error) {
    if (remote && /histogram_count/.test(String(error))) return undefined;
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
async function findHistograms(client: QueryClient, range: TimeRange, thorough: boolean): Promise<Catalogue> {
  const namesOf = async (selectors?: string[]) =>
    (await client.labelValues(METRIC_NAME, { selectors, range })).result;
  const [families, all, classic, ranged] = await Promise.all([
    client.metadataIfAny(),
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
    client.info.remote && !thorough
      ? unknown
          .filter((name) => LIKELY_NAME.test(name) && !FLOAT_SUFFIX.test(name))
          .slice(0, MAX_TESTED_NAMES)
      : unknown;
  let hasNatives = true;
  for (let i = 0; hasNatives && i < tested.length; i += MAX_TESTED_NAMES) {
    const found = await findNatives(client, tested.slice(i, i + MAX_TESTED_NAMES), range);
    hasNatives = found !== undefined;
    for (const name of found ?? []) forms.set(name, 'native');
  }
  const histograms = [...forms].map(([name, form]) => describeMetric(name, form, families));
  histograms.sort((a, b) => compareStrings(a.family, b.family) || compareStrings(a.name, b.name));
  return { histograms, untested: hasNatives ? unknown.length - tested.length : 0 };
}

export function catalogueRequest(range: TimeRange, thorough: boolean): Request<Catalogue> {
  return {
    subject: ['histograms', thorough],
    moment: range,
    send: (client) => findHistograms(client, range, thorough),
  };
}

/** The histogram that a series' or a family's name means, with the labels that its series have; else `null`. */
export function histogramRequest(
  wanted: string,
  range: TimeRange,
): Request<{ metric: HistogramMetric; labels: string[] } | null> {
  return {
    subject: ['histogram', wanted],
    moment: range,
    async send(client) {
      const families = await client.metadataIfAny();
      for (const name of [wanted, `${wanted}_bucket`]) {
        const selectors = [printSelector([nameMatcher(name)])];
        const { result: labels } = await client.labelNames({ selectors, range });
        if (labels.length === 0) continue;
        const labelled = (['le', 'vmrange'] as const).find((label) => labels.includes(label));
        const isHistogram =
          labelled || declaredNative(name, families) || (await findNatives(client, [name], range))?.length;
        if (!isHistogram) continue;
        const own = labels.filter((label) => label !== METRIC_NAME && label !== labelled);
        return { metric: describeMetric(name, labelled ?? 'native', families), labels: own };
      }
      return null;
    },
  };
}

export function labelValuesRequest(
  label: string,
  matchers: readonly Matcher[],
  range: TimeRange,
): Request<Listing<string>> {
  const selectors = [printSelector(matchers)];
  return {
    subject: ['histogram label', label, selectors],
    moment: range,
    send: (client) => client.labelValues(label, { selectors, range, limit: MAX_LABEL_VALUES }),
  };
}

/** Those whose name or help holds every word. */
export function searchHistograms(histograms: readonly HistogramMetric[], search: string): HistogramMetric[] {
  const words = search.toLowerCase().split(/\s+/);
  return histograms.filter(({ name, help }) =>
    words.every((word) => `${name} ${help}`.toLowerCase().includes(word)),
  );
}
