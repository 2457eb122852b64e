import type { Probe } from '../probe';
import { groupSizes, labelled } from '../queries';

/** How many values a label has in all of a query's series, which a sample of them cannot tell. */
export function countValues(query: string, name: string, probe: Probe): Promise<number> {
  const on = { keyword: 'on', labels: [name] } as const;
  return probe.count(labelled(groupSizes(query, on), on));
}
