import { define, EXPERIMENTAL, SERIES } from './signature';

const MEMORY = 'process_resident_memory_bytes';
const IN_FLIGHT = 'http_requests_in_flight';
const TWO_NUMBERS = { a: 'scalar', b: 'scalar' } as const;

function ofEach(name: string, description: string, argument: string) {
  return define(name, SERIES, description, `${name}(${argument})`);
}

export const MATH_ROWS = [
  ofEach('abs', 'Each value without its sign.', `delta(${MEMORY}[10m])`),
  ofEach(
    'sgn',
    'Gives 1 for a positive value, -1 for a negative one and 0 for zero.',
    `delta(${MEMORY}[10m])`,
  ),
  ofEach('ceil', 'Rounds each value up to a whole number.', `${MEMORY} / 2^20`),
  ofEach('floor', 'Rounds each value down to a whole number.', `${MEMORY} / 2^20`),
  define(
    'round',
    { ...SERIES, multiple: 'scalar' },
    'Rounds each value to the nearest whole number, or to the nearest multiple given. Halves go up.',
    'round(rate(http_requests_total[5m]), 0.1)',
    { minArgs: 1 },
  ),
  define(
    'clamp',
    { ...SERIES, min: 'scalar', max: 'scalar' },
    'Holds each value between two bounds. Gives nothing if min is above max.',
    `clamp(${IN_FLIGHT}, 1, 10)`,
  ),
  define(
    'clamp_min',
    { ...SERIES, min: 'scalar' },
    'Raises each value that is below the bound to it.',
    `clamp_min(${IN_FLIGHT}, 1)`,
  ),
  define(
    'clamp_max',
    { ...SERIES, max: 'scalar' },
    'Lowers each value that is above the bound to it.',
    `clamp_max(${IN_FLIGHT}, 10)`,
  ),
  define('min_of', TWO_NUMBERS, 'The smaller of two numbers or durations.', 'min_of(range(), 1h)', {
    returns: 'scalar',
    ...EXPERIMENTAL,
  }),
  define(
    'max_of',
    TWO_NUMBERS,
    'The larger of two numbers or durations.',
    'rate(http_requests_total[max_of(step(), 1m)])',
    { returns: 'scalar', ...EXPERIMENTAL },
  ),
  ofEach('sqrt', 'The square root of each value.', `stdvar(${MEMORY})`),
  ofEach('exp', 'Raises e to the power of each value.', `avg(ln(${MEMORY}))`),
  ofEach('ln', 'The natural logarithm of each value.', MEMORY),
  ofEach('log2', 'The base-2 logarithm of each value.', MEMORY),
  ofEach('log10', 'The base-10 logarithm of each value.', MEMORY),
  define('pi', {}, 'The number π.', '2 * pi()', { returns: 'scalar' }),
  ofEach('deg', 'Turns radians into degrees.', 'vector(pi())'),
  ofEach('rad', 'Turns degrees into radians.', 'vector(180)'),
  ofEach('sin', 'The sine of each angle, given in radians.', 'vector(time() / 10m)'),
  ofEach('cos', 'The cosine of each angle, given in radians.', 'vector(time() / 10m)'),
  ofEach('tan', 'The tangent of each angle, given in radians.', 'vector(pi() / 4)'),
  ofEach('asin', 'The angle in radians that has each value as its sine.', 'vector(0.5)'),
  ofEach('acos', 'The angle in radians that has each value as its cosine.', 'vector(0.5)'),
  ofEach('atan', 'The angle in radians that has each value as its tangent.', 'vector(1)'),
  ofEach('sinh', 'The hyperbolic sine of each value.', 'vector(1)'),
  ofEach('cosh', 'The hyperbolic cosine of each value.', 'vector(1)'),
  ofEach('tanh', 'The hyperbolic tangent of each value, which lies between -1 and 1.', IN_FLIGHT),
  ofEach(
    'asinh',
    'The inverse of sinh: like a logarithm that also takes zero and negative values.',
    IN_FLIGHT,
  ),
  ofEach('acosh', 'The inverse of cosh, for values of 1 or more.', 'vector(2)'),
  ofEach('atanh', 'The inverse of tanh, for values between -1 and 1.', 'vector(0.5)'),
];
