import type { TextDiagnostic } from '../../model/diagnostic';
import type { Labels } from '../../model/labels/labels';
import type { Span } from '../../model/text/span';
import type { RuleTally } from '../bulk/report';
import type { Job, RuleEntry, RuleList } from '../config/config';
import type { Field, RelabelRule, Stage } from '../rule';
import type { RulePlace } from '../setup';
import type { Matching } from '../steps/matching';

/** About a rule that Prometheus accepts. */
export interface RuleDiagnostic extends TextDiagnostic, RulePlace {}

/** All that is known of one rule. */
export interface RuleContext {
  /** The whole text of the configuration. */
  readonly text: string;
  readonly job: Job;
  readonly stage: Stage;
  readonly list: RuleList;
  readonly entry: RuleEntry;
  readonly rule: RelabelRule;
  /** What it saw of the chosen input, if that reached it. */
  readonly matching: Matching | undefined;
  /** What it did to all inputs, once a bulk run has ended. */
  readonly tally: RuleTally | undefined;
  /** The names of the labels of all inputs, as far as they are known. */
  readonly inputNames: ReadonlySet<string>;
  /** The chosen input as it entered the stage. */
  readonly input: Labels | undefined;
}

export type RelabelCheck = (context: RuleContext) => TextDiagnostic[];

export function valueSpan({ fields, span }: RuleEntry, field: Field): Span {
  return fields[field]?.value.span ?? span;
}
