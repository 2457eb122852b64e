import { labelValuesRequest } from '../../../distribution/load/catalogue';
import { thresholdQueries } from '../../../distribution/load/threshold-queries';
import type { Summary } from '../../../distribution/load/view';
import { Disclosure } from '../../heatmap/panels/Disclosure';
import { useThreshold, type Target } from '../../heatmap/target';
import { useParams } from '../../shared/route';
import { useActiveSource } from '../../shared/source/active-source';
import { useAnswer } from '../../shared/source/use-answers';
import { readTimeChoice } from '../../shared/time/time-params';
import { searchRange } from '../view-params';
import { QueryLine } from './QueryLine';

interface Props {
  summary: Summary;
  target: Target;
}

function Lines({ summary: { distribution, recipe, time }, target }: Props) {
  const threshold = useThreshold(target);
  const range = searchRange(useActiveSource(), readTimeChoice(useParams()));
  const bounds = useAnswer(recipe.form === 'le' && labelValuesRequest('le', recipe.matchers, range));
  if (!distribution || threshold === undefined) return null;
  const queries = thresholdQueries(
    { recipe, distribution },
    { threshold, objective: target.objective },
    bounds.value?.result ?? [],
  );
  const titled = [
    ['Share', queries.share],
    ['Least share', queries.least],
    ['Greatest share', queries.most],
    ['Error budget left', queries.budgetLeft],
    ['Burn rate', queries.burnRate],
  ] as const;
  return titled.map(
    ([title, query]) =>
      query && <QueryLine key={title} {...{ title, query }} tab="table" time={{ end: time }} />,
  );
}

/** The query for each of a threshold's figures. */
export function ThresholdQueries(props: Props) {
  const metricsQl = props.summary.recipe.form === 'vmrange';
  return (
    <Disclosure title={metricsQl ? 'MetricsQL for these, which needs VictoriaMetrics' : 'PromQL for these'}>
      <Lines {...props} />
    </Disclosure>
  );
}
