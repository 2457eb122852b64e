/** Outside this, a square or a reciprocal on the way may have overflowed or lost digits. */
const SAFE_SIZE = 2 ** 1_000;

function byRepeatedSquaring(base: number, exponent: number): number {
  let product = 1;
  for (
    let rest = Math.abs(exponent), square = base;
    rest > 0;
    rest = Math.floor(rest / 2), square *= square
  ) {
    if (rest % 2 === 1) product *= square;
  }
  return exponent < 0 ? 1 / product : product;
}

/** PromQL's `^`. Whole powers are multiplied out as in Go, since `**` makes `10 ^ -5` 0.000009999999999999999. */
export function power(base: number, exponent: number): number {
  // In Go, 1 to any power and -1 to an infinite one are 1; JavaScript gives NaN.
  if (base === 1 || (base === -1 && Math.abs(exponent) === Infinity)) return 1;
  const whole = Number.isSafeInteger(exponent) ? byRepeatedSquaring(base, exponent) : NaN;
  return Math.abs(whole) < SAFE_SIZE && Math.abs(whole) > 1 / SAFE_SIZE ? whole : base ** exponent;
}
