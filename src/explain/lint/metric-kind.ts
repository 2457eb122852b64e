import { findFamily, type MetadataByFamily } from '../../model/metadata';
import type { Selector } from '../../promql/ast';
import { metricOf } from '../syntax';

/** Names that only a gauge has: a level, a share, or a recording rule's rate. */
const GAUGE_NAME = /^up$|_(ratio|percent|celsius|in_flight|inflight|depth|info)$|:(\w+_)?(i?rate|ratio)\w*$/;

/** Whether a metric only ever grows, by its metadata or else by a name that leaves no doubt. */
export function kindOf(selector: Selector, metadata: MetadataByFamily): 'counter' | 'gauge' | undefined {
  const name = metricOf(selector);
  const family = findFamily(metadata, name);
  switch (family?.metadata.type) {
    case 'counter':
    case 'histogram':
      return family.suffix === '_created' ? 'gauge' : 'counter';
    case 'summary':
      return family.suffix === '_sum' || family.suffix === '_count' ? 'counter' : 'gauge';
    case 'gauge':
      // Exporters often declare a counter that they only pass on as a gauge.
      return name.endsWith('_total') ? undefined : 'gauge';
    case 'gaugehistogram':
    case 'info':
    case 'stateset':
      return 'gauge';
    default:
      if (GAUGE_NAME.test(name)) return 'gauge';
      return /^[^:]*_(total|bucket)$/.test(name) ? 'counter' : undefined;
  }
}
