import fc from 'fast-check';
import { expect, test } from 'vitest';
import { buildFamilies } from '../../../metrics/families';
import { squarify } from './squarify';
import { layOutTiles } from './tiles';

const BOX = { left: 10, top: 20, width: 900, height: 400 };
const sum = (numbers) => numbers.reduce((a, b) => a + b, 0);

function overlap(a, b) {
  const along = (start, size) =>
    Math.max(0, Math.min(a[start] + a[size], b[start] + b[size]) - Math.max(a[start], b[start]));
  return along('left', 'width') * along('top', 'height');
}

test('tiles fill the box without overlapping, each in proportion to its size', () => {
  fc.assert(
    fc.property(fc.array(fc.integer({ min: 1, max: 10_000 }), { minLength: 1, maxLength: 30 }), (sizes) => {
      const tiles = squarify(sizes, BOX);
      tiles.forEach((tile, i) => {
        expect(overlap(tile, BOX)).toBeCloseTo((sizes[i] / sum(sizes)) * 900 * 400, 3);
        expect(sum(tiles.slice(0, i).map((other) => overlap(tile, other)))).toBeCloseTo(0, 3);
      });
    }),
  );
});

test('every series is in exactly one tile, however many metrics are too small to draw', () => {
  const counts = new Map(
    Array.from({ length: 5_000 }, (_, i) => [`app${i % 70}_metric${i}`, Math.ceil(50_000 / (i + 1))]),
  );
  const tiles = layOutTiles(buildFamilies([...counts.keys()], new Map(), counts), BOX);
  expect(sum(tiles.filter(({ isOpen }) => !isOpen).map(({ series }) => series))).toBe(
    sum([...counts.values()]),
  );
  expect(tiles.length).toBeLessThan(300);
});

test('a tile is a lower bound when statistics leave some of its metrics out, and still numbers them', () => {
  const counts = new Map(Object.entries({ a_large: 9_000, a_small: 1, b_x: 4_000, b_y: 4_000 }));
  const families = buildFamilies([...counts.keys(), 'a_unlisted', 'c_unlisted'], new Map(), counts);
  const tiles = layOutTiles(families, BOX).filter(({ kind }) => kind !== 'metric');
  expect(tiles).toMatchObject([
    { prefix: 'a_', metrics: 3, series: 9_001, isCounted: false },
    { kind: 'rest', metrics: 2, series: 1, isCounted: false },
    { prefix: 'b_', metrics: 2, series: 8_000, isCounted: true },
  ]);
});

test('many small metrics come last, in proportion, and leave the others readable', () => {
  const sizes = [54, 26, 22, 20, 18, 7, 7, 5, 5, 4, ...Array(140).fill(1)];
  const counts = new Map(sizes.map((size, i) => [`app_metric${i}`, size]));
  const families = buildFamilies([...counts.keys()], new Map(), counts);
  const tiles = layOutTiles(families, BOX).filter(({ isOpen }) => !isOpen);
  const areas = tiles.map(({ box }) => overlap(box, BOX));
  expect(tiles.at(-1)).toMatchObject({ kind: 'rest', series: 140 });
  tiles.forEach(({ series }, i) => expect(areas[i] / sum(areas)).toBeCloseTo(series / sum(sizes), 9));
  expect(Math.min(...tiles.flatMap(({ box }) => [box.width, box.height]))).toBeGreaterThan(30);
});
