import type { TimeRange } from '../../model/time/time';
import type { Variable, VariableValues } from '../../promql/variables';
import { useOnDemand } from '../shared/use-on-demand';

export interface VariableInputsProps {
  variables: readonly Variable[];
  values: VariableValues;
  onChange: (values: VariableValues) => void;
  /** Where to look for values to suggest. */
  range: TimeRange;
}

/** An input for each Grafana variable of a query. Most queries have none, so the inputs load on demand. */
export function VariableInputs(props: VariableInputsProps) {
  const wanted = props.variables.length > 0;
  const fields = useOnDemand('The inputs for variables', () => import('./VariableFields'), wanted);
  return wanted && fields && <fields.default {...props} />;
}
