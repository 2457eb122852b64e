import type { Fix, Severity, TextDiagnostic } from '../../model/diagnostic';
import type { Labels } from '../../model/labels/labels';
import type { Matcher } from '../../model/labels/matchers';
import type { MetadataByFamily } from '../../model/metadata';
import type { Prose } from '../../model/text/prose';
import type { TextEdit } from '../../model/text/span';
import type { StepGrid } from '../../model/time/time';
import type { Expr } from '../../promql/ast';
import type { PreparedQuery } from '../../promql/variables';
import type { SourceFailure } from '../../sources/source-error';
import type { Querier } from '../querier';
import type { Side } from '../syntax';

export type ParsedQuery = PreparedQuery & { readonly expr: Expr };

/** A node under examination, with all that a check may consult. */
export interface CheckContext {
  readonly query: ParsedQuery;
  readonly node: Expr;
  /** At the time when the node is evaluated, which inside a subquery is not the query's own. */
  readonly querier: Querier;
  /** Inside a subquery: its steps, when the node is empty at all of them. */
  readonly steps?: StepGrid;
  /** When the whole query is evaluated. */
  readonly time: number;
  readonly metadata: MetadataByFamily;
  readonly grid: StepGrid;
  readonly graphed: boolean;
  readonly failure?: SourceFailure;
}

/** A fix that has not been tried yet. Its edits are of the query with its variables filled in. */
export type Proposal = {
  readonly title: Prose;
  /** The node whose place has to give a result afterwards, when that is not the check's own. */
  readonly scope?: Expr;
} & (
  | { readonly edits: readonly TextEdit[] }
  | { readonly variable: string; readonly value: string }
  | {
      /** How far to move the evaluation time. */
      readonly shift: number;
    }
);

/** Series that show the trouble, with the labels to look at. */
export interface Evidence {
  readonly rows: readonly { readonly side?: Side; readonly labels: Labels }[];
  readonly marked: readonly string[];
}

/** What a check found, before its proposals are tried. */
export interface CheckResult {
  readonly message: Prose;
  readonly detail: Prose;
  /** By default an error for a failure, and otherwise a warning. */
  readonly severity?: Severity;
  readonly evidence?: Evidence;
  /** The best first. Of several with one title, the first that works is offered. */
  readonly proposals?: readonly (Proposal | undefined)[];
  /** A selector's matchers after the one that misses. They may miss too, so failing all else it is tried without them. */
  readonly later?: readonly Matcher[];
  /** The series are not merely late or rare, so ways to live without them would only hide the mistake. */
  readonly mistake?: boolean;
}

/** Examines one node, and gives nothing where it does not apply. */
export type Check = (context: CheckContext) => CheckResult | undefined | Promise<CheckResult | undefined>;

/** By the id of their findings, in the order in which they run. */
export type Checks = Readonly<Record<string, Check>>;

/** What a query, or a subexpression, gives. */
export interface Outcome {
  /** A scalar or a string counts as one. */
  readonly count: number;
  /** How many of the values are NaN or infinite, where they were fetched. */
  readonly nonFinite: number;
  readonly failure?: SourceFailure;
}

/** A change after which the diagnostic's node gave a result. Its edits are of the query as it was typed. */
export interface QueryFix extends Fix {
  /** In place of edits: a value for a Grafana variable, or another evaluation time. */
  readonly variable?: { readonly name: string; readonly value: string };
  readonly time?: number;
  /** Of the whole query, which may have another mistake further on. */
  readonly outcome: Outcome;
}

export interface QueryDiagnostic extends TextDiagnostic<QueryFix> {
  readonly detail: Prose;
  readonly fixes: readonly QueryFix[];
  readonly node: Expr;
  readonly evidence?: Evidence;
}
