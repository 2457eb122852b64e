const DECIMAL = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;

/** Reads a decimal number, `Inf` or `NaN` as Go does; `undefined` for anything else. */
export function parseFloatText(text: string): number | undefined {
  if (DECIMAL.test(text)) {
    const value = Number(text);
    return Number.isFinite(value) ? value : undefined;
  }
  if (/^[+-]?inf(inity)?$/i.test(text)) return text.startsWith('-') ? -Infinity : Infinity;
  return /^nan$/i.test(text) ? NaN : undefined;
}

function formatSpecial(value: number): string | undefined {
  if (Number.isNaN(value)) return 'NaN';
  if (!Number.isFinite(value)) return value > 0 ? '+Inf' : '-Inf';
  return Object.is(value, -0) ? '-0' : undefined;
}

/** Go's shortest `e` format, whose exponent has at least two digits. */
function formatExponential(value: number): string {
  return value.toExponential().replace(/e([+-])(\d)$/, 'e$10$2');
}

/** An exact value as Prometheus's API writes it. */
export function formatFloat(value: number): string {
  const size = Math.abs(value);
  const extreme = size !== 0 && (size < 1e-6 || size >= 1e21);
  return formatSpecial(value) ?? (extreme ? formatExponential(value) : String(value));
}

/** Go's shortest `f` format: never an exponent. */
export function formatFloatFixed(value: number): string {
  const text = formatSpecial(value) ?? String(value);
  const parts = /^(-?)(\d)\.?(\d*)e([+-]\d+)$/.exec(text);
  if (!parts) return text;
  const [, sign, first, rest, exponent] = parts;
  const shift = Number(exponent);
  if (shift > 0) return sign + first + rest.padEnd(shift, '0');
  return `${sign}0.${'0'.repeat(-shift - 1)}${first}${rest}`;
}

/** Go's shortest `g` format. */
export function formatFloatGeneral(value: number): string {
  const size = Math.abs(value);
  const extreme = size !== 0 && (size < 1e-4 || size >= 1e6);
  return formatSpecial(value) ?? (extreme ? formatExponential(value) : String(value));
}

/** An `le` or `quantile` value as Prometheus 3 stores it: `1` becomes `1.0`, `1000000` becomes `1e+06`. */
export function formatBoundLabel(value: number): string {
  const text = formatFloatGeneral(value === 0 ? 0 : value);
  return /^-?\d+$/.test(text) ? `${text}.0` : text;
}
