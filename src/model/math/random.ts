/** Repeatable numbers in [0, 1), from the Mulberry32 generator. */
export function seededRandom(seed: number): () => number {
  // In a variable, half the states would be too large for a browser's small integers, and each would be allocated.
  const cell = Int32Array.of(seed);
  return () => {
    cell[0] += 0x6d2b79f5;
    const state = cell[0];
    let mixed = Math.imul(state ^ (state >>> 15), state | 1);
    mixed ^= mixed + Math.imul(mixed ^ (mixed >>> 7), mixed | 61);
    return ((mixed ^ (mixed >>> 14)) >>> 0) / 2 ** 32;
  };
}
