import type { LabelCardinality } from '../../model/labels/cardinality';
import { getLabel, METRIC_NAME } from '../../model/labels/labels';
import type { Matcher } from '../../model/labels/matchers';
import type { VectorSample } from '../../model/results';
import { printLabel, printSelector } from '../../promql/print';
import type { NamedCount } from '../source';

// The server counts, so that no series is downloaded.

type Evaluate = (query: string) => Promise<readonly VectorSample[]>;

export async function countValuesByQuery(
  label: string,
  matchers: readonly Matcher[],
  limit: number,
  evaluate: Evaluate,
): Promise<NamedCount[]> {
  const samples = await evaluate(
    `topk(${limit}, count by (${printLabel(label)}) (${printSelector(matchers)}))`,
  );
  return samples.map(({ labels, value }) => ({ name: getLabel(labels, label), count: value }));
}

export async function weighLabelByQuery(
  label: string,
  matchers: readonly Matcher[],
  evaluate: Evaluate,
): Promise<LabelCardinality> {
  const count = async (query: string) => (await evaluate(`count(${query})`)).at(0)?.value ?? 0;
  const all = printSelector(matchers);
  const hasOneName = matchers.some(({ name, op }) => name === METRIC_NAME && op === '=');
  // `without` also drops the metric's name, which would merge `_sum` with `_count`.
  const named = hasOneName ? all : `label_replace(${all}, "__series_name__", "$1", "__name__", "(?s)(.+)")`;
  const labelled = printSelector([...matchers, { name: label, op: '!=', value: '' }]);
  return {
    values: await count(`count by (${printLabel(label)}) (${labelled})`),
    seriesWithout: await count(`count without (${printLabel(label)}) (${named})`),
  };
}
