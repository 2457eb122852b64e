import { namesIn } from '../model/label-sets';
import type { Expr } from '../promql/ast';
import type { Probe } from './probe';
import { seriesQuery } from './queries';

/** The names of the labels that come out of a node. */
export async function labelNamesOf(node: Expr, probe: Probe): Promise<string[]> {
  return namesIn((await probe.sample(seriesQuery(node))).samples.map(({ labels }) => labels));
}
