export interface Box {
  readonly left: number;
  readonly top: number;
  readonly width: number;
  readonly height: number;
}

/** Cuts a box across its long side, giving `share` of it to the first part. */
export function split(box: Box, share: number): [Box, Box] {
  const { left, top, width, height } = box;
  return width >= height
    ? [
        { ...box, width: width * share },
        { ...box, left: left + width * share, width: width * (1 - share) },
      ]
    : [
        { ...box, height: height * share },
        { ...box, top: top + height * share, height: height * (1 - share) },
      ];
}

/** The ratio of long side to short side of the worst tile in a strip along `side`. */
function worstShape(largest: number, smallest: number, total: number, side: number): number {
  const thickness = total / side;
  return Math.max(largest / thickness ** 2, thickness ** 2 / smallest);
}

/**
 * Fills a box with a tile for each positive size, its area in proportion, as near to square as a greedy choice gets.
 * This is the squarified treemap of Bruls, Huizing and van Wijk. It does best with the largest sizes first.
 */
export function squarify(sizes: readonly number[], box: Box): Box[] {
  const scale = (box.width * box.height) / sizes.reduce((sum, size) => sum + size, 0);
  const areas = sizes.map((size) => size * scale);
  const tiles: Box[] = [];
  let { left, top, width, height } = box;
  while (tiles.length < areas.length) {
    const side = Math.min(width, height);
    const strip = [areas[tiles.length]];
    let total = strip[0];
    for (const area of areas.slice(tiles.length + 1)) {
      const [largest, smallest] = [Math.max(...strip), Math.min(...strip)];
      const after = worstShape(Math.max(largest, area), Math.min(smallest, area), total + area, side);
      if (after > worstShape(largest, smallest, total, side)) break;
      strip.push(area);
      total += area;
    }
    const thickness = total / side;
    const isColumn = width >= height;
    let along = 0;
    for (const length of strip.map((area) => area / thickness)) {
      tiles.push(
        isColumn
          ? { left, top: top + along, width: thickness, height: length }
          : { left: left + along, top, width: length, height: thickness },
      );
      along += length;
    }
    if (isColumn) [left, width] = [left + thickness, width - thickness];
    else [top, height] = [top + thickness, height - thickness];
  }
  return tiles;
}
