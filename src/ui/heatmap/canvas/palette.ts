/** Shades in a palette. Level 0 is an empty cell, so a level fits a byte. */
export const LEVELS = 255;

type Rgb = readonly [red: number, green: number, blue: number];

/** From OKLCH, in which equal steps look equal. The coefficients are those of CSS Color 4. */
function fromOklch(lightness: number, chroma: number, hue: number): Rgb {
  const a = chroma * Math.cos((hue * Math.PI) / 180);
  const b = chroma * Math.sin((hue * Math.PI) / 180);
  const l = (lightness + 0.3963377774 * a + 0.2158037573 * b) ** 3;
  const m = (lightness - 0.1055613458 * a - 0.0638541728 * b) ** 3;
  const s = (lightness - 0.0894841775 * a - 1.291485548 * b) ** 3;
  const encode = (linear: number) => {
    const gamma = linear <= 0.0031308 ? 12.92 * linear : 1.055 * linear ** (1 / 2.4) - 0.055;
    return Math.round(255 * Math.min(Math.max(gamma, 0), 1));
  };
  return [
    encode(4.0767416621 * l - 3.3077115913 * m + 0.2309699292 * s),
    encode(-1.2684380046 * l + 2.6097574011 * m - 0.3413193965 * s),
    encode(-0.0041960863 * l - 0.7034186147 * m + 1.707614701 * s),
  ];
}

export interface Palette {
  /** By level, as `ImageData` holds them. Level 0 is transparent. */
  readonly pixels: Uint32Array;
  /** Evenly spaced CSS colours, for a gradient. */
  readonly stops: readonly string[];
  /** For bars that stand beside the cells. */
  readonly bar: string;
  /** For quantiles, from the highest down: warm, where the cells are cool. */
  readonly lines: readonly string[];
}

type Ramp = readonly [from: number, to: number];

/** Lightness alone orders the shades, so they read the same with any colour vision, and in grey. */
function makePalette(lightness: Ramp, hue: Ramp, lines: readonly string[]): Palette {
  const along = ([from, to]: Ramp, shade: number) => from + (to - from) * shade;
  const colorAt = (shade: number) =>
    fromOklch(along(lightness, shade), 0.04 + 0.07 * Math.sin(Math.PI * shade * 0.72), along(hue, shade));
  const css = (shade: number) => `rgb(${colorAt(shade).join(' ')})`;
  const bytes = new Uint8Array(4 * (LEVELS + 1));
  for (let level = 1; level <= LEVELS; level++)
    bytes.set([...colorAt((level - 1) / (LEVELS - 1)), 255], 4 * level);
  const stops = Array.from({ length: 11 }, (_, i) => css(i / 10));
  return { pixels: new Uint32Array(bytes.buffer), stops, bar: css(0.56), lines };
}

const LIGHT = makePalette(
  [0.935, 0.33],
  [160, 276],
  ['#f0384f', '#ff9214', '#ffd61f', '#c74fd6', '#ff9eb5', '#8a5a2b'],
);
const DARK = makePalette(
  [0.335, 0.93],
  [284, 150],
  ['#ff5c72', '#ff9d2e', '#ffe14d', '#d86fe8', '#ffb0c4', '#b98552'],
);

export function paletteFor({ dark }: { dark: boolean }): Palette {
  return dark ? DARK : LIGHT;
}

/** The colour of the line for `quantiles[index]`, where they ascend. */
export function lineColor({ lines }: Palette, quantiles: readonly number[], index: number): string {
  return lines[(quantiles.length - 1 - index) % lines.length];
}

/** For two compared ranges. Blue and orange stay apart with any colour vision. */
export function rangeColors({ accent }: { accent: string }): { a: string; b: string } {
  return { a: accent, b: '#f08a24' };
}
