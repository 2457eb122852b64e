import type { RateFunction } from '../../model/math/extrapolation';
import { QueryError } from '../../model/query-error';
import type { Call, Expr } from '../../promql/ast';
import { withoutParens } from '../../promql/walk';
import { scalarsOf, type Context } from '../context';
import { rangesOf } from '../selectors/ranges';
import { dropNames } from '../vectors/names';
import type { Vector } from '../vectors/vector';
import { applyWindows } from '../windows/apply';
import { extremeOverTime, medianDeviation, quantileOverTime } from '../windows/order';
import { PICKING_FUNCTIONS } from '../windows/picking';
import { rateFunction } from '../windows/rate';
import { linearRegression, STATISTICAL_FUNCTIONS } from '../windows/statistics';
import type { WindowFunction } from '../windows/windows';
import { absence } from './conversions';
import { familyOf, type FunctionDefinition, type FunctionFamily } from './definition';

const TAKES_EXTENSION = {
  anchored: ['changes', 'delta', 'increase', 'rate', 'resets'],
  smoothed: ['delta', 'increase', 'rate'],
};

/** Makes a definition for one call, so that it may keep scratch space. */
type Maker = (extended: boolean) => WindowFunction;

function isRange(expr: Expr): boolean {
  return ['matrixSelector', 'subquery'].includes(withoutParens(expr).kind);
}

async function overWindows(make: Maker, call: Call, context: Context): Promise<[Vector, WindowFunction]> {
  const at = call.args.findIndex(isRange);
  const ranges = await rangesOf(call.args[at], context);
  const { extension } = ranges.shape;
  if (extension && !TAKES_EXTENSION[extension].includes(call.name)) {
    const allowed = TAKES_EXTENSION[extension].join(', ');
    const message = `${extension} modifier can only be used with: ${allowed} - not with ${call.name}`;
    throw new QueryError('execution', message, call);
  }
  const params = await scalarsOf(call.args.toSpliced(at, 1), context);
  const definition = make(extension !== undefined);
  return [applyWindows(definition, ranges, params, withoutParens(call.args[0]), context), definition];
}

function rangeFunction(make: Maker): FunctionDefinition {
  return async (call, context) => {
    const [vector, { keepsName }] = await overWindows(make, call, context);
    return keepsName ? vector : dropNames(vector, call, context, { refuseRepeats: true });
  };
}

const rate = (name: RateFunction) => (extended: boolean) => rateFunction(name, extended);

export const RANGE_FUNCTIONS: FunctionFamily = {
  ...familyOf<WindowFunction>({ ...PICKING_FUNCTIONS, ...STATISTICAL_FUNCTIONS }, (definition) =>
    rangeFunction(() => definition),
  ),
  ...familyOf<Maker>(
    {
      rate: rate('rate'),
      increase: rate('increase'),
      delta: rate('delta'),
      max_over_time: () => extremeOverTime(1, false),
      min_over_time: () => extremeOverTime(-1, false),
      ts_of_max_over_time: () => extremeOverTime(1, true),
      ts_of_min_over_time: () => extremeOverTime(-1, true),
      deriv: () => linearRegression(false),
      predict_linear: () => linearRegression(true),
      quantile_over_time: quantileOverTime,
      mad_over_time: medianDeviation,
    },
    rangeFunction,
  ),
  async absent_over_time(call, context) {
    const [present] = await overWindows(() => PICKING_FUNCTIONS.present_over_time, call, context);
    return absence(present, call.args[0], context);
  },
};
