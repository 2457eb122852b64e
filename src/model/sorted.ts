/** How many of the first `length` ascending numbers are at most `limit`: the index of the first one above it. */
export function countUpTo(sorted: ArrayLike<number>, limit: number, length = sorted.length): number {
  let low = 0;
  let high = length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (sorted[middle] <= limit) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** How many of the first `length` ascending numbers are below `limit`. */
export function countBelow(sorted: ArrayLike<number>, limit: number, length = sorted.length): number {
  let count = countUpTo(sorted, limit, length);
  while (count > 0 && sorted[count - 1] === limit) count--;
  return count;
}
