import type { TimeRange } from '../../model/time/time';
import type { SourceFailure } from '../source-error';

export interface TargetStatus {
  readonly address: string;
  /** Why its last scrape failed. */
  readonly failure?: SourceFailure;
  readonly warning?: string;
}

export interface RecordingStatus {
  readonly paused: boolean;
  readonly interval: number;
  readonly targets: readonly TargetStatus[];
  readonly scrapes: number;
  readonly series: number;
  readonly span: TimeRange | undefined;
  /** An estimate. */
  readonly bytes: number;
  /** Whether the oldest samples have been dropped. */
  readonly trimmed: boolean;
}
