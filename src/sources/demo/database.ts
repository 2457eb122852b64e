import type { Dice } from './dice';
import type { Conditions } from './handler';
import { INCIDENT } from './shop';
import type { Target, TargetSeries } from './target';

const QUANTILES = [0.5, 0.9, 0.99];
const QUERIES_PER_SCRAPE = 30;

/** A process's database client, which reports a summary of the queries since the last scrape. */
export class Database {
  private readonly dice: Dice;
  private readonly quantiles: readonly TargetSeries[];
  private readonly sumSeries: TargetSeries;
  private readonly countSeries: TargetSeries;
  private recent = new Float64Array();
  private sum = 0;
  private count = 0;

  constructor(target: Target, dice: Dice) {
    this.dice = dice;
    this.quantiles = QUANTILES.map((q) =>
      target.series('db_query_duration_seconds', { quantile: String(q) }),
    );
    this.sumSeries = target.series('db_query_duration_seconds_sum');
    this.countSeries = target.series('db_query_duration_seconds_count');
  }

  serve({ traffic, slowShare }: Conditions): void {
    const { dice } = this;
    this.recent = new Float64Array(Math.round(QUERIES_PER_SCRAPE * traffic));
    for (let i = 0; i < this.recent.length; i++) {
      const locked = dice.uniform() < slowShare / 2;
      this.recent[i] = dice.logNormal(locked ? INCIDENT.medianSeconds * 0.9 : 0.008, INCIDENT.spread);
      this.sum += this.recent[i];
    }
    this.count += this.recent.length;
  }

  expose(): void {
    const sorted = this.recent.sort();
    QUANTILES.forEach((q, i) => this.quantiles[i].set(sorted[Math.floor(q * sorted.length)]));
    this.sumSeries.set(this.sum);
    this.countSeries.set(this.count);
  }
}
