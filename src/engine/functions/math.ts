import type { Call } from '../../promql/ast';
import { constantScalar, scalarsOf, vectorOf, type Context } from '../context';
import { dropNames } from '../vectors/names';
import { mapRows, type Vector } from '../vectors/vector';
import { familyOf, type FunctionDefinition, type FunctionFamily } from './definition';

/** Of a sample's value and the call's other arguments, which are 1 if left out. `undefined` drops the sample. */
type FloatFunction = (value: number, first: number, second: number) => number | undefined;

/** Applies a function to each float of the call's first argument. Histograms are dropped. */
export async function mapFloats(compute: FloatFunction, call: Call, context: Context): Promise<Vector> {
  const vector = await vectorOf(call.args[0], context);
  const [first, second] = await scalarsOf(call.args.slice(1), context);
  const mapped = mapRows(vector, context, (row, _, from, to) => {
    row.dropHistograms(from, to);
    for (let step = from; step < to; step++) {
      if (row.present[step] === 0) continue;
      row.set(step, compute(row.values[step], first?.[step] ?? 1, second?.[step] ?? 1));
    }
  });
  return dropNames(mapped, call, context);
}

// In Go an infinity wins over NaN.
const larger = (a: number, b: number) => (a === Infinity || b === Infinity ? Infinity : Math.max(a, b));
const smaller = (a: number, b: number) => (a === -Infinity || b === -Infinity ? -Infinity : Math.min(a, b));

function clamp(value: number, lowest: number, highest: number): number | undefined {
  return highest < lowest ? undefined : larger(lowest, smaller(highest, value));
}

const { abs, ceil, floor, exp, sqrt, log2, sin, cos, tan, asin, acos, atan } = Math;
const { sinh, cosh, tanh, asinh, acosh, atanh } = Math;

const FLOAT_FUNCTIONS: Record<string, FloatFunction> = {
  ...{ abs, ceil, floor, exp, sqrt, log2, sin, cos, tan, asin, acos, atan },
  ...{ sinh, cosh, tanh, asinh, acosh, atanh },
  ln: Math.log,
  // As Go computes it, so that `floor(log10(x))` agrees with Prometheus at powers of ten.
  log10: (value) => Math.log(value) * Math.LOG10E,
  sgn: Math.sign,
  rad: (degrees) => (degrees * Math.PI) / 180,
  deg: (radians) => (radians * 180) / Math.PI,
  // By the inverse, which is exact for steps such as 0.1.
  round: (value, nearest) => Math.floor(value * (1 / nearest) + 0.5) / (1 / nearest),
  clamp,
  clamp_min: (value, lowest) => clamp(value, lowest, Infinity),
  clamp_max: (value, highest) => clamp(value, -Infinity, highest),
};

function ofTwoScalars(choose: (a: number, b: number) => number): FunctionDefinition {
  return async ({ args }, context) => {
    const [left, right] = await scalarsOf(args, context);
    return left.map((value, step) => choose(value, right[step]));
  };
}

export const MATH_FUNCTIONS: FunctionFamily = {
  ...familyOf(FLOAT_FUNCTIONS, (compute) => (call, context) => mapFloats(compute, call, context)),
  pi: (_, context) => constantScalar(Math.PI, context),
  max_of: ofTwoScalars(larger),
  min_of: ofTwoScalars(smaller),
};
