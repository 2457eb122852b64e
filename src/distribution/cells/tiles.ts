import { MIXED_LAYOUTS } from './diagnostics';
import { NO_DIAGNOSTICS, sumOf, type Distribution, type HistogramKind, type Interval } from './distribution';

export interface Tile extends Interval {
  readonly count: number;
}

export function tilesOf({ lower, upper, counts }: Distribution): Tile[] {
  return Array.from(counts, (count, i) => ({ lower: lower[i], upper: upper[i], count }));
}

export function populatedTiles(distribution: Distribution): Tile[] {
  return tilesOf(distribution).filter(({ count }) => count > 0);
}

/** Populated tiles that overlap become one, since nothing says how their counts divide. */
function joinOverlaps(populated: readonly Tile[]): { joined: Tile[]; coarsened: boolean } {
  const joined: Tile[] = [];
  let coarsened = false;
  for (const tile of populated.toSorted((a, b) => a.lower - b.lower || a.upper - b.upper)) {
    const last = joined.at(-1);
    const same = last?.lower === tile.lower && last.upper === tile.upper;
    if (!last || (!same && tile.lower >= last.upper)) {
      joined.push(tile);
      continue;
    }
    coarsened ||= !same;
    const upper = Math.max(last.upper, tile.upper);
    joined[joined.length - 1] = { lower: last.lower, upper, count: last.count + tile.count };
  }
  return { joined, coarsened };
}

/** Adds an empty tile between each two neighbouring edges that no populated tile covers. */
function fillGaps(populated: readonly Tile[], all: readonly Tile[]): Tile[] {
  const edges = new Float64Array(new Set(all.flatMap(({ lower, upper }) => [lower, upper]))).sort();
  const filled: Tile[] = [];
  let next = 0;
  for (let i = 0; i < edges.length - 1; i++) {
    while (populated[next]?.lower === edges[i]) filled.push(populated[next++]);
    if ((filled.at(-1)?.upper ?? -Infinity) <= edges[i])
      filled.push({ lower: edges[i], upper: edges[i + 1], count: 0 });
  }
  return filled.concat(populated.slice(next));
}

/** The finest distribution in which tiles of any layouts add up exactly. */
export function fromTiles(kind: HistogramKind, tiles: readonly Tile[]): Distribution {
  const { joined, coarsened } = joinOverlaps(tiles.filter(({ count }) => count > 0));
  const sparse = kind === 'vmrange' || kind === 'exponential';
  const kept = sparse && joined.length > 0 ? joined : fillGaps(joined, tiles);
  const counts = new Float64Array(kept.map(({ count }) => count));
  return {
    kind,
    lower: new Float64Array(kept.map(({ lower }) => lower)),
    upper: new Float64Array(kept.map(({ upper }) => upper)),
    counts,
    total: sumOf(counts),
    diagnostics: coarsened ? [MIXED_LAYOUTS] : NO_DIAGNOSTICS,
  };
}
