import { totalOf, type MetricFamily, type SeriesCount } from '../../../metrics/families';
import { groupByPrefix } from '../../../metrics/prefixes';
import { split, squarify, type Box } from './squarify';

export type Tile = SeriesCount & { readonly box: Box } & (
    | { readonly kind: 'metric'; readonly family: MetricFamily; readonly within: string }
    | { readonly kind: 'group'; readonly prefix: string; readonly metrics: number; readonly isOpen: boolean }
    | { readonly kind: 'rest'; readonly metrics: number; readonly within: string }
  );

/** Square pixels. Smaller tiles could be neither read nor clicked, and are merged. */
const MIN_TILE_AREA = 1_800;
const GROUP_HEADER = 22;
const GROUP_PADDING = 2;

/** Pixels. */
const THINNEST_STRIP = 48;

/** The rest comes last. When it is large it gets a strip to itself, or it would squeeze its neighbours to slivers. */
function squarifyWithRest(sizes: readonly number[], rest: number, box: Box): Box[] {
  const [others, strip] = split(box, 1 - rest / sizes.reduce((sum, size) => sum + size, rest));
  return Math.min(strip.width, strip.height) < THINNEST_STRIP
    ? squarify([...sizes, rest], box)
    : [...squarify(sizes, others), strip];
}

/** Lays out the items that are large enough, and the rest as one. */
function pack<Item extends SeriesCount>(items: readonly Item[], box: Box) {
  const smallest = (MIN_TILE_AREA / (box.width * box.height)) * totalOf(items).series;
  const small = items.filter(({ series }) => series < smallest);
  const merged = totalOf(small);
  const hasRest = small.length > 1 && merged.series > 0;
  const shown = items
    .filter(({ series }) => (hasRest ? series >= smallest : series > 0))
    .sort((a, b) => b.series - a.series);
  const sizes = shown.map(({ series }) => series);
  const boxes = hasRest ? squarifyWithRest(sizes, merged.series, box) : squarify(sizes, box);
  const rest = hasRest ? { ...merged, box: boxes[sizes.length] } : undefined;
  return { placed: shown.map((item, i) => ({ item, box: boxes[i] })), small, rest };
}

function metricTiles(families: readonly MetricFamily[], box: Box, within: string): Tile[] {
  const { placed, small, rest } = pack(families, box);
  const tiles = placed.map(({ item: family, box }): Tile => ({
    kind: 'metric',
    family,
    ...totalOf([family]),
    box,
    within,
  }));
  return rest ? [...tiles, { kind: 'rest', ...rest, metrics: small.length, within }] : tiles;
}

/** A tile for each prefix, and inside those with room a tile for each metric. Groups come before their contents. */
export function layOutTiles(families: readonly MetricFamily[], whole: Box): Tile[] {
  if (whole.width <= 0) return [];
  const { placed, small, rest } = pack(groupByPrefix(families), whole);
  const tiles = placed.flatMap(({ item: { prefix, families: members, ...count }, box }): Tile[] => {
    if (members.length === 1) return metricTiles(members, box, '');
    const isOpen = box.width >= 70 && box.height >= 3 * GROUP_HEADER;
    const inside = {
      left: box.left + GROUP_PADDING,
      top: box.top + GROUP_HEADER,
      width: box.width - 2 * GROUP_PADDING,
      height: box.height - GROUP_HEADER - GROUP_PADDING,
    };
    const group: Tile = { kind: 'group', prefix, metrics: members.length, ...count, box, isOpen };
    return isOpen ? [group, ...metricTiles(members, inside, prefix)] : [group];
  });
  const metrics = small.reduce((sum, group) => sum + group.families.length, 0);
  return rest ? [...tiles, { kind: 'rest', ...rest, metrics, within: '' }] : tiles;
}
