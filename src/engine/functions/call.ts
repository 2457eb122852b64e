import { QueryError } from '../../model/query-error';
import type { Call } from '../../promql/ast';
import type { Context, Value } from '../context';
import { CONVERSION_FUNCTIONS } from './conversions';
import type { FunctionDefinition } from './definition';
import { DISTRIBUTION_FUNCTIONS } from './distributions';
import { HISTOGRAM_FUNCTIONS } from './histograms';
import { info } from './info';
import { LABEL_FUNCTIONS } from './labels';
import { MATH_FUNCTIONS } from './math';
import { RANGE_FUNCTIONS } from './ranges';
import { SORT_FUNCTIONS } from './sort';
import { CALENDAR_FUNCTIONS, TIME_FUNCTIONS } from './time';

export const DEFINITIONS = new Map<string, FunctionDefinition>(
  Object.entries({
    ...CALENDAR_FUNCTIONS,
    ...CONVERSION_FUNCTIONS,
    ...DISTRIBUTION_FUNCTIONS,
    ...HISTOGRAM_FUNCTIONS,
    ...LABEL_FUNCTIONS,
    ...MATH_FUNCTIONS,
    ...RANGE_FUNCTIONS,
    ...SORT_FUNCTIONS,
    ...TIME_FUNCTIONS,
    info,
  }),
);

export function callFunction(call: Call, context: Context): Value | Promise<Value> {
  const definition = DEFINITIONS.get(call.name);
  if (!definition) throw new QueryError('invalid', `unknown function with name "${call.name}"`, call);
  return definition(call, context);
}
