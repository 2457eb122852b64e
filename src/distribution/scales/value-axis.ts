import { countUpTo } from '../../model/collections';
import { edgesOf, isOrdinary, type Distribution, type Interval } from '../cells/distribution';
import { domainOf, segmentsFor, widenZero, type AxisDomain, type AxisKind, type Segment } from './segments';

/** Where each bucket of a layout lies. One that is off the axis has no height. */
export interface Placement {
  readonly bottoms: Float64Array;
  readonly tops: Float64Array;
}

/** Places observed values between 0, the bottom, and 1. Every bucket has room, whatever the scale. */
export class ValueAxis {
  readonly kind: AxisKind;
  readonly domain: AxisDomain;
  readonly range: Interval;
  private readonly segments: readonly Segment[];
  private readonly lowers: Float64Array;
  /** Where each segment starts, then 1. */
  private readonly starts: Float64Array;
  private readonly placements = new WeakMap<Float64Array, Placement>();
  private readonly edgePositions = new Map<number, number>();

  constructor(kind: AxisKind, domain: AxisDomain) {
    this.kind = kind;
    this.domain = domain;
    this.segments = segmentsFor(kind, domain.buckets);
    this.lowers = new Float64Array(this.segments.map(({ lower }) => lower));
    this.range = { lower: this.lowers[0], upper: this.segments[this.segments.length - 1].upper };
    let reached = 0;
    const weights = [0, ...this.segments.map(({ weight }) => (reached += weight))];
    this.starts = new Float64Array(weights.map((weight) => weight / reached));
  }

  contains(value: number): boolean {
    return value >= this.range.lower && value <= this.range.upper;
  }

  /** A value off the axis is at its end. */
  position(value: number): number {
    if (value <= this.range.lower) return 0;
    if (value >= this.range.upper) return 1;
    const index = Math.max(countUpTo(this.lowers, value) - 1, 0);
    const { lower, upper, transform } = this.segments[index];
    const from = transform.forward(lower);
    const share = (transform.forward(value) - from) / (transform.forward(upper) - from) || 0;
    return this.starts[index] + share * (this.starts[index + 1] - this.starts[index]);
  }

  valueAt(position: number): number {
    if (position <= 0) return this.range.lower;
    if (position >= 1) return this.range.upper;
    const index = countUpTo(this.starts, position) - 1;
    const { lower, upper, transform } = this.segments[index];
    const share = (position - this.starts[index]) / (this.starts[index + 1] - this.starts[index]);
    const from = transform.forward(lower);
    return transform.inverse(from + share * (transform.forward(upper) - from));
  }

  /** The bottom and top of a bucket. */
  span(bucket: Interval): [bottom: number, top: number] {
    const { lower, upper } = widenZero(bucket);
    return [this.edgePosition(lower || Number.MIN_VALUE), this.edgePosition(upper || -Number.MIN_VALUE)];
  }

  place({ lower, upper }: Distribution): Placement {
    const known = this.placements.get(upper);
    if (known) return known;
    const bottoms = new Float64Array(upper.length);
    const tops = new Float64Array(upper.length);
    for (let i = 0; i < upper.length; i++) {
      if (lower[i] === 0 || upper[i] === 0) {
        [bottoms[i], tops[i]] = this.span({ lower: lower[i], upper: upper[i] });
      } else {
        bottoms[i] = lower[i] === upper[i - 1] ? tops[i - 1] : this.edgePosition(lower[i]);
        tops[i] = this.edgePosition(upper[i]);
      }
    }
    const placement = { bottoms, tops };
    this.placements.set(upper, placement);
    return placement;
  }

  /** Sparse columns have layouts of their own, but the same few edges. */
  private edgePosition(edge: number): number {
    let position = this.edgePositions.get(edge);
    if (position === undefined) this.edgePositions.set(edge, (position = this.position(edge)));
    return position;
  }
}

/** Whether the thinnest of the sizes is at least this share of their mean. */
function areEven(sizes: readonly number[], share: number): boolean {
  const mean = sizes.reduce((sum, size) => sum + size, 0) / sizes.length;
  return sizes.every((size) => size >= mean * share);
}

/** The scale on which the buckets are most alike in height. */
function suitableKind({ buckets, fixedBounds }: AxisDomain): AxisKind {
  const ordinary = buckets.filter(isOrdinary);
  const negative = ordinary.some(({ upper }) => upper < 0);
  if (!fixedBounds) return negative ? 'symlog' : 'log';
  const edges = [...edgesOf(buckets)].filter(Number.isFinite);
  const gaps = (values: readonly number[]) => values.slice(1).map((value, i) => value - values[i]);
  if (edges.length > 2 && areEven(gaps(edges), 0.7)) return 'linear';
  if (ordinary.length < 2) return 'rows';
  const kind = negative ? 'symlog' : 'log';
  const axis = new ValueAxis(kind, { buckets, fixedBounds });
  return areEven(gaps(edges.map((edge) => axis.position(edge))), 0.2) ? kind : 'rows';
}

/** One axis for all of these distributions, of the given kind or else the one that suits them. */
export function valueAxisFor(
  distributions: Iterable<Distribution>,
  kind?: AxisKind,
  zoom?: Interval,
): ValueAxis {
  const domain = domainOf(distributions, zoom);
  return new ValueAxis(kind ?? suitableKind(domain), domain);
}
