import type { Querier } from '../querier';
import { groupSizes, labelled } from '../queries';

/** How many values a label has in all of a query's series, which a sample of them cannot tell. */
export function countValues(query: string, name: string, querier: Querier): Promise<number> {
  const on = { keyword: 'on', labels: [name] } as const;
  return querier.count(labelled(groupSizes(query, on), on));
}
