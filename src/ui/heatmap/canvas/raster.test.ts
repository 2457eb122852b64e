import { expect, test } from 'vitest';
import { classic } from '../../../distribution/distribution.testing';
import { makeScene } from '../scene';
import { LEVELS, paletteFor } from './palette';
import { rasterize } from './raster';

function image(columns, end, width, height) {
  const heatmap = { labels: [], across: 'time', measure: 'rate', start: 0, end, columns };
  const scene = makeScene([heatmap], { axis: 'rows', by: 'count', scale: 'linear' }, 'none');
  const levels = rasterize(heatmap, scene, width, height);
  const sign = (level) => (level === 0 ? '.' : level === LEVELS ? '#' : '+');
  return Array.from({ length: height }, (_, y) =>
    Array.from({ length: width }, (_, x) => sign(levels[x * height + y])).join(''),
  );
}

const column = (start, end, ...buckets) => ({ start, end, distribution: classic(...buckets) });

test('cells meet without seams, and gaps and empty cells stay empty', () => {
  const columns = [
    column(0, 1, [1, 0], [4, 8], [Infinity, 8]),
    column(1, 2, [1, 0], [2, 8], [4, 9], [Infinity, 9]),
    column(3, 4, [1, 1], [Infinity, 1]),
  ];
  expect(image(columns, 4, 9, 4)).toEqual(['.........', '##+++....', '#####....', '.......++']);
});

test('a spike shows among columns that share a pixel', () => {
  const columns = Array.from({ length: 100 }, (_, i) => column(i, i + 1, [Infinity, i === 60 ? 9 : 1]));
  expect(image(columns, 100, 5, 1)).toEqual(['+++#+']);
});

/** CIE L*, from sRGB. */
function lightness(pixel) {
  const [r, g, b] = [...new Uint8Array(Uint32Array.of(pixel).buffer)].map(
    (byte) => ((byte / 255 + 0.055) / 1.055) ** 2.4,
  );
  return 116 * Math.cbrt(0.2126 * r + 0.7152 * g + 0.0722 * b) - 16;
}

test.each([false, true])('lightness changes evenly along the palette (dark: %s)', (dark) => {
  const samples = [1, 52, 103, 153, 204, 255].map((level) => lightness(paletteFor({ dark }).pixels[level]));
  const steps = samples.slice(1).map((value, i) => (value - samples[i]) * (dark ? 1 : -1));
  expect(Math.min(...steps)).toBeGreaterThan(12);
  expect(Math.max(...steps) / Math.min(...steps)).toBeLessThan(1.25);
});
