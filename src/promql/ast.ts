import type { Matcher } from '../model/labels/matchers';
import type { Span } from '../model/text/span';

// Every node is also the span of its text, so `query.slice(node.from, node.to)` is a query for that node alone.
// Keywords and aggregation names are held in lower case.

export type Expr =
  | NumberLiteral
  | StringLiteral
  | VectorSelector
  | MatrixSelector
  | Subquery
  | Call
  | Aggregation
  | Binary
  | Unary
  | Paren;

/** Also a duration used as a number: `5m` is 300. */
export interface NumberLiteral extends Span {
  readonly kind: 'number';
  readonly value: number;
  readonly isDuration: boolean;
}

export interface StringLiteral extends Span {
  readonly kind: 'string';
  readonly value: string;
}

export interface MatcherNode extends Matcher, Span {
  /** For a metric name, written before the braces or alone in quotes, both are the span of that name. */
  readonly nameSpan: Span;
  /** With its quotes. */
  readonly valueSpan: Span;
}

export type DurationOperator = '+' | '-' | '*' | '/' | '%' | '^' | 'min_of' | 'max_of';

export type DurationExpr = Span &
  (
    | { readonly kind: 'literal'; readonly seconds: number }
    | { readonly kind: 'step' | 'range' }
    | { readonly kind: 'negate'; readonly operand: DurationExpr }
    | {
        readonly kind: 'binary';
        readonly op: DurationOperator;
        readonly left: DurationExpr;
        readonly right: DurationExpr;
      }
  );

export interface TimeModifiers {
  readonly offset?: DurationExpr;
  /** A time in milliseconds, or an end of the query's range. */
  readonly at?: number | 'start' | 'end';
}

export interface Selection extends TimeModifiers {
  /** The metric name, however it was written, is among them as `__name__="…"`. */
  readonly matchers: readonly MatcherNode[];
  /** The name and the braces, without the range and the modifiers. */
  readonly selectorSpan: Span;
  readonly extension?: 'anchored' | 'smoothed';
}

export interface VectorSelector extends Selection, Span {
  readonly kind: 'vectorSelector';
}

export interface MatrixSelector extends Selection, Span {
  readonly kind: 'matrixSelector';
  readonly range: DurationExpr;
}

export interface Subquery extends TimeModifiers, Span {
  readonly kind: 'subquery';
  readonly expr: Expr;
  readonly range: DurationExpr;
  readonly step?: DurationExpr;
}

export interface Call extends Span {
  readonly kind: 'call';
  readonly name: string;
  readonly args: readonly Expr[];
}

export type AggregationOperator =
  | 'sum'
  | 'avg'
  | 'count'
  | 'min'
  | 'max'
  | 'group'
  | 'stddev'
  | 'stdvar'
  | 'topk'
  | 'bottomk'
  | 'count_values'
  | 'quantile'
  | 'limitk'
  | 'limit_ratio';

/** A keyword with its label names, such as `by (job, le)`. The span covers both. */
export interface LabelClause<Keyword extends string> extends Span {
  readonly keyword: Keyword;
  readonly labels: readonly string[];
  readonly labelSpans: readonly Span[];
}

export interface Aggregation extends Span {
  readonly kind: 'aggregation';
  readonly op: AggregationOperator;
  readonly param?: Expr;
  readonly expr: Expr;
  readonly grouping?: LabelClause<'by' | 'without'>;
}

export type ArithmeticOperator = '+' | '-' | '*' | '/' | '%' | '^' | 'atan2' | '</' | '>/';
export type ComparisonOperator = '==' | '!=' | '<' | '<=' | '>' | '>=';
export type SetOperator = 'and' | 'or' | 'unless';
export type BinaryOperator = ArithmeticOperator | ComparisonOperator | SetOperator;

export interface Binary extends Span {
  readonly kind: 'binary';
  readonly op: BinaryOperator;
  /** The operator, with `bool` when it has it: a matching clause goes right after. */
  readonly opSpan: Span;
  readonly returnsBool: boolean;
  readonly left: Expr;
  readonly right: Expr;
  readonly matching?: LabelClause<'on' | 'ignoring'>;
  readonly group?: LabelClause<'group_left' | 'group_right'>;
  readonly fillLeft?: number;
  readonly fillRight?: number;
}

/** A sign before a number literal is folded into the literal instead. */
export interface Unary extends Span {
  readonly kind: 'unary';
  readonly op: '+' | '-';
  readonly expr: Expr;
}

export interface Paren extends Span {
  readonly kind: 'paren';
  readonly expr: Expr;
}

export type Selector = VectorSelector | MatrixSelector;
