/** What rounding lost when `a + b` gave `sum` (Knuth's two-sum). Not finite when the sum is not. */
export function roundingError(a: number, b: number, sum: number): number {
  const partOfB = sum - a;
  return a - (sum - partOfB) + (b - partOfB);
}

/** A sum with the rounding errors that were collected on the way put back. */
export function compensated(sum: number, error: number): number {
  return Number.isFinite(error) ? sum + error : sum;
}

/** A mean's terms are scaled by this when their sum would overflow. A power of two, so that no digit is lost. */
export const OVERFLOW_SCALE = 2 ** -32;

export function compensatedMean(sum: number, error: number, count: number): number {
  return compensated(sum / count, error / count);
}

export function compensatedTotal(terms: readonly number[]): number {
  const total = new CompensatedSum();
  for (const term of terms) total.add(term);
  return total.value;
}

export class CompensatedSum {
  private sum = 0;
  private error = 0;

  get value(): number {
    return compensated(this.sum, this.error);
  }

  add(term: number): void {
    const sum = this.sum + term;
    this.error += roundingError(this.sum, term, sum);
    this.sum = sum;
  }
}
