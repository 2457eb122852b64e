import type { Labels } from '../../model/labels/labels';
import { QueryError } from '../../model/query-error';
import { formatFloatGeneral } from '../../model/text/numbers';
import { withoutParens } from '../../promql/walk';
import { ANNOTATIONS } from '../annotations';
import { mapRows } from '../vectors/vector';
import { boundsOf, type Aggregator, type Grouped } from './groups';

const PRIME_1 = 0x9e3779b185ebca87n;
const PRIME_2 = 0xc2b2ae3d27d4eb4fn;
const PRIME_3 = 0x165667b19e3779f9n;
const PRIME_4 = 0x85ebca77c2b2ae63n;
const PRIME_5 = 0x27d4eb2f165667c5n;

const wrap = (value: bigint) => BigInt.asUintN(64, value);
const rotate = (value: bigint, bits: bigint) => wrap(value << bits) | (wrap(value) >> (64n - bits));
const round = (state: bigint, lane: bigint) => wrap(rotate(state + lane * PRIME_2, 31n) * PRIME_1);

/** XXH64 with seed 0. The libraries for it need WebAssembly. */
export function xxh64(bytes: Uint8Array): bigint {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  let at = 0;
  let hash = PRIME_5;
  if (bytes.length >= 32) {
    let lanes = [PRIME_1 + PRIME_2, PRIME_2, 0n, -PRIME_1];
    for (; at + 32 <= bytes.length; at += 32) {
      lanes = lanes.map((lane, i) => round(lane, view.getBigUint64(at + 8 * i, true)));
    }
    hash = wrap(rotate(lanes[0], 1n) + rotate(lanes[1], 7n) + rotate(lanes[2], 12n) + rotate(lanes[3], 18n));
    for (const lane of lanes) hash = wrap((hash ^ round(0n, lane)) * PRIME_1 + PRIME_4);
  }
  hash = wrap(hash + BigInt(bytes.length));
  for (; at + 8 <= bytes.length; at += 8) {
    hash = wrap(rotate(hash ^ round(0n, view.getBigUint64(at, true)), 27n) * PRIME_1 + PRIME_4);
  }
  for (; at + 4 <= bytes.length; at += 4) {
    hash = wrap(rotate(hash ^ (BigInt(view.getUint32(at, true)) * PRIME_1), 23n) * PRIME_2 + PRIME_3);
  }
  for (; at < bytes.length; at++) hash = wrap(rotate(hash ^ (BigInt(bytes[at]) * PRIME_5), 11n) * PRIME_1);
  hash = wrap((hash ^ (hash >> 33n)) * PRIME_2);
  hash = wrap((hash ^ (hash >> 29n)) * PRIME_3);
  return hash ^ (hash >> 32n);
}

const encoder = new TextEncoder();

/** The hash that Prometheus gives a label set, so that `limit_ratio` keeps the same series here as there. */
function labelsHash(labels: Labels): bigint {
  const bytes: number[] = [];
  for (const text of labels) {
    const encoded = encoder.encode(text);
    const { length } = encoded;
    bytes.push(...(length < 255 ? [length] : [255, length, length >> 8, length >> 16]));
    for (const byte of encoded) bytes.push(byte);
  }
  return xxh64(Uint8Array.from(bytes));
}

/** The largest k of any step, once it is known that Prometheus would take them all. */
export function checkedK({ node, param }: Grouped): number {
  const [lowest, highest] = boundsOf(param);
  const fail = (message: string) => new QueryError('execution', message, node.param);
  if (highest < 1) return 0;
  if (Number.isNaN(highest)) throw fail('Parameter value is NaN');
  if (lowest <= -(2 ** 63)) throw fail(`Scalar value ${formatFloatGeneral(lowest)} underflows int64`);
  if (highest >= 2 ** 63 - 1024) throw fail(`Scalar value ${formatFloatGeneral(highest)} overflows int64`);
  return Math.trunc(highest);
}

/** `limitk`: at each step, the first k of each group. */
export const firstK: Aggregator = async (grouped) => {
  const { input, param, groupOf, members, context } = grouped;
  checkedK(grouped);
  const taken = context.budget.integers(members.length * param.length);
  return mapRows(input, context, (row, index, from, to) => {
    const offset = groupOf[index] * param.length;
    for (let step = from; step < to; step++) {
      if (row.present[step] !== 0 && ++taken[offset + step] > param[step]) row.set(step, undefined);
    }
  });
};

/** `limit_ratio`: the labels' hash places each series from 0 to 1. A negative ratio takes from the other end. */
export const sampleByRatio: Aggregator = async ({ node, input, param, context }) => {
  const [lowest, highest] = boundsOf(param);
  const span = withoutParens(node.param ?? node);
  if (Number.isNaN(highest)) throw new QueryError('execution', 'Ratio value is NaN', span);
  if (highest > 1) context.annotations.add(ANNOTATIONS.invalidRatio(highest), span);
  if (lowest < -1) context.annotations.add(ANNOTATIONS.invalidRatio(lowest), span);
  return mapRows(input, context, (row, index, from, to) => {
    const place = Number(labelsHash(input.series[index].labels)) / 2 ** 64;
    for (let step = from; step < to; step++) {
      if (!(param[step] >= 0 ? place < param[step] : place >= 1 + param[step])) row.set(step, undefined);
    }
  });
};
