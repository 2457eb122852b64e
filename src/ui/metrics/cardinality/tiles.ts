import type { MetricFamily } from '../catalogue/families';
import { groupByPrefix } from '../catalogue/prefixes';
import { squarify, type Box } from './squarify';

export type Tile = { readonly box: Box; readonly series: number } & (
  | { readonly kind: 'metric'; readonly family: MetricFamily; readonly within: string }
  | { readonly kind: 'group'; readonly prefix: string; readonly metrics: number; readonly isOpen: boolean }
  | { readonly kind: 'rest'; readonly metrics: number; readonly within: string }
);

/** Square pixels. Smaller tiles could be neither read nor clicked, and are merged. */
const SMALLEST_TILE = 1_800;
const GROUP_HEADER = 22;
const GROUP_PADDING = 2;

/** Lays out the items that are large enough, and the rest as one. */
function pack<Item extends { series: number }>(items: readonly Item[], box: Box) {
  const sum = (some: readonly Item[]) => some.reduce((total, { series }) => total + series, 0);
  const smallest = (SMALLEST_TILE / (box.width * box.height)) * sum(items);
  const small = items.filter(({ series }) => series < smallest);
  const rest = small.length > 1 ? small : [];
  const restSeries = sum(rest);
  const shown = items
    .filter(({ series }) => rest.length === 0 || series >= smallest)
    .sort((a, b) => b.series - a.series);
  const sizes = shown.map(({ series }) => series);
  const restAt = sizes.findLastIndex((size) => size >= restSeries) + 1;
  const boxes = squarify(rest.length > 0 ? sizes.toSpliced(restAt, 0, restSeries) : sizes, box);
  const restBox = rest.length > 0 ? boxes.splice(restAt, 1)[0] : undefined;
  return { placed: shown.map((item, i) => ({ item, box: boxes[i] })), rest, restSeries, restBox };
}

function metricTiles(families: readonly MetricFamily[], box: Box, within: string): Tile[] {
  const { placed, rest, restSeries, restBox } = pack(families, box);
  const tiles = placed.map(({ item, box }): Tile => ({
    kind: 'metric',
    family: item,
    series: item.series,
    box,
    within,
  }));
  return restBox
    ? [...tiles, { kind: 'rest', metrics: rest.length, series: restSeries, box: restBox, within }]
    : tiles;
}

/** A tile for each prefix, and inside those with room a tile for each metric. Groups come before their contents. */
export function layOutTiles(families: readonly MetricFamily[], whole: Box): Tile[] {
  const counted = families.filter(({ series }) => series > 0);
  if (counted.length === 0 || whole.width <= 0) return [];
  const { placed, rest, restSeries, restBox } = pack(groupByPrefix(counted), whole);
  const tiles = placed.flatMap(({ item: { prefix, families: members, series }, box }): Tile[] => {
    if (members.length === 1) return metricTiles(members, box, '');
    const isOpen = box.width >= 70 && box.height >= 3 * GROUP_HEADER;
    const inside = {
      left: box.left + GROUP_PADDING,
      top: box.top + GROUP_HEADER,
      width: box.width - 2 * GROUP_PADDING,
      height: box.height - GROUP_HEADER - GROUP_PADDING,
    };
    const group: Tile = { kind: 'group', prefix, metrics: members.length, series, box, isOpen };
    return isOpen ? [group, ...metricTiles(members, inside, prefix)] : [group];
  });
  const metrics = rest.reduce((sum, group) => sum + group.families.length, 0);
  return restBox
    ? [...tiles, { kind: 'rest', metrics, series: restSeries, box: restBox, within: '' }]
    : tiles;
}
