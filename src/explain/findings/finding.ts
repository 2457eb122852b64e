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

/** A node under examination, with all that a cause or a lint rule may consult. */
export interface Site {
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

/** A fix that has not been tried yet. */
export type Proposal = {
  readonly label: Prose;
  /** The node whose place has to give a result afterwards, when that is not the finding's own. */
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

export type Level = 'error' | 'warning' | 'info';

export interface Diagnosis {
  readonly title: Prose;
  readonly detail: Prose;
  /** By default an error for a failure, and otherwise a warning. */
  readonly level?: Level;
  readonly evidence?: Evidence;
  /** The best first. Of several with one label, the first that works is offered. */
  readonly proposals?: readonly (Proposal | undefined)[];
  /** A selector's matchers after the faulty one. They may have faults too, so failing all else it is tried without them. */
  readonly later?: readonly Matcher[];
  /** The series are not merely late or rare, so ways to live without them would only hide the fault. */
  readonly slip?: boolean;
}

/** A row in the table of causes or of lint rules. It gives nothing where it does not apply. */
export interface Rule {
  readonly id: string;
  examine(site: Site): Diagnosis | undefined | Promise<Diagnosis | undefined>;
}

export type Change =
  | { readonly kind: 'query'; readonly source: string }
  | { readonly kind: 'variable'; readonly name: string; readonly value: string }
  | { readonly kind: 'time'; readonly time: number };

/** What a query, or a part of one, gives. */
export interface Outcome {
  /** A scalar or a string counts as one. */
  readonly count: number;
  /** How many of the values are NaN or infinite, where they were fetched. */
  readonly nonFinite: number;
  readonly failure?: SourceFailure;
}

/** A change after which the finding's node gave a result. */
export interface Fix {
  readonly label: Prose;
  readonly change: Change;
  /** Of the whole query, which may have another fault further on. */
  readonly outcome: Outcome;
}

export interface Finding extends Pick<Diagnosis, 'title' | 'detail' | 'evidence'> {
  readonly id: string;
  readonly level: Level;
  readonly node: Expr;
  readonly fixes: readonly Fix[];
}
