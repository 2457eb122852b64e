import type { Labels } from '../../model/labels/labels';
import type { JobSettings } from '../config/config';
import type { ByStage, Rule } from '../rule';

/** A rule, or why there is none to run in its place. */
export type PlannedRule = Rule | 'off' | 'invalid';

/** All that a run needs, as plain data that can cross between threads. */
export interface Plan {
  readonly settings: JobSettings;
  readonly rules: ByStage<readonly PlannedRule[]>;
  /** Whether the labels are only run through the rules, without the steps that Prometheus takes around them. */
  readonly rulesOnly: boolean;
  /** Whether the series come from Prometheus's storage, which also holds its own reports on each scrape. */
  readonly fromStorage: boolean;
  readonly externalLabels: Labels;
  /** Whether series go on past storage, to external labels and the write rules. */
  readonly sends: boolean;
}
