import type { Labels } from '../../model/labels/labels';
import type { Span } from '../../model/text/span';
import type { RuleTally } from '../bulk/report';
import type { Job, RuleEntry, RuleList } from '../config/config';
import type { Phrase } from '../phrase';
import type { Fix } from '../problem';
import type { Field, Rule, Stage } from '../rule';
import type { Working } from '../steps/working';

/** A trap in a rule that Prometheus accepts. */
export interface Advice {
  readonly level: 'warning' | 'info';
  readonly message: Phrase;
  readonly span: Span;
  readonly fix?: Fix;
}

export interface Hint extends Advice {
  readonly stage: Stage;
  readonly index: number;
}

/** All that is known of one rule. */
export interface RuleContext {
  /** The whole text of the configuration. */
  readonly text: string;
  readonly job: Job;
  readonly stage: Stage;
  readonly list: RuleList;
  readonly entry: RuleEntry;
  readonly rule: Rule;
  /** What it saw of the chosen input, if that reached it. */
  readonly working: Working | undefined;
  /** What it did to all inputs, once a bulk run has ended. */
  readonly tally: RuleTally | undefined;
  /** The names of the labels of all inputs, as far as they are known. */
  readonly inputNames: ReadonlySet<string>;
  /** The chosen input as it entered the stage. */
  readonly input: Labels | undefined;
}

export type Advisor = (context: RuleContext) => Advice[];

export function valueSpan({ fields, span }: RuleEntry, field: Field): Span {
  return fields[field]?.value.span ?? span;
}
