import { nameMatcher } from '../model/labels/matchers';
import type { MetadataByFamily, MetricType } from '../model/metadata';
import { printSelector } from '../promql/print';

export interface Example {
  readonly title: string;
  readonly query: string;
}

/** First queries for a source that we know only by its metrics' names and types. */
export function examplesFor(
  names: readonly string[],
  metadata: MetadataByFamily,
  overTime: boolean,
): Example[] {
  const selector = (name: string) => printSelector([nameMatcher(name)]);
  const rated = (name: string) => (overTime ? `rate(${selector(name)}[5m])` : selector(name));
  // A runtime's own metrics come early in the alphabet and are seldom what one came for.
  const own = names.filter((name) => !/^(go|process|promhttp|scrape|python|jvm|nodejs)_/.test(name));
  const first = (test: (name: string) => boolean) => own.find(test) ?? names.find(test);
  const ofType = (type: MetricType) => first((name) => metadata.get(name)?.type === type);
  const counter = first((name) => name.endsWith('_total')) ?? ofType('counter');
  const buckets = first((name) => name.endsWith('_bucket'));
  const native = buckets === undefined ? ofType('histogram') : undefined;
  const gauge = ofType('gauge') ?? first((name) => name !== counter && name !== buckets && name !== 'up');
  const examples = [
    names.includes('up') && { title: 'Targets that are up', query: 'sum by (job) (up)' },
    counter && {
      title: overTime ? 'How fast a counter grows' : 'A counter',
      query: `sum(${rated(counter)})`,
    },
    buckets && { title: 'A quantile', query: `histogram_quantile(0.95, sum by (le) (${rated(buckets)}))` },
    native && { title: 'A quantile', query: `histogram_quantile(0.95, sum(${rated(native)}))` },
    gauge && { title: 'The highest values of a metric', query: `topk(5, ${selector(gauge)})` },
  ];
  return examples.filter((example) => typeof example === 'object');
}
