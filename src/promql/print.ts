import { formatLabelName, METRIC_NAME } from '../model/labels/labels';
import { formatMatcher, formatSelector, type Matcher } from '../model/labels/matchers';
import { formatFloat } from '../model/text/numbers';
import { quote } from '../model/text/strings';
import { formatDuration, MAX_DURATION, SECOND } from '../model/time/duration';
import type {
  Binary,
  BinaryOperator,
  DurationExpr,
  Expr,
  LabelClause,
  Selection,
  TimeModifiers,
} from './ast';
import { isRightAssociative, precedenceOf } from './operators';
import { RESERVED_IN_LISTS } from './reader/selector';

/** Data such as `$x` or `[[x]]` in a string would be taken for a Grafana variable, so its first character is escaped. */
function hideVariables(printed: string): string {
  return printed.replace(/\$(?=\{?[a-zA-Z_])/g, '\\x24').replace(/\[(?=\[[a-zA-Z_][\w.:-]*\]\])/g, '\\x5b');
}

/** A string literal for a label's value, whatever it holds. */
export function printValue(value: string): string {
  return hideVariables(quote(value));
}

export function printMatcher(matcher: Matcher): string {
  return hideVariables(formatMatcher(matcher));
}

export function printSelector(matchers: readonly Matcher[]): string {
  return hideVariables(formatSelector(matchers));
}

/** A label's name as a matcher or a list such as `by (…)` needs it. */
export function printLabel(name: string): string {
  return hideVariables(RESERVED_IN_LISTS.test(name) ? quote(name) : formatLabelName(name));
}

/** `by (job, le)` */
export function printClause({ keyword, labels }: Pick<LabelClause<string>, 'keyword' | 'labels'>): string {
  return `${keyword} (${labels.map(printLabel).join(', ')})`;
}

/** `sum by (job) (x)`, or `sum(x)` when no label is given. */
export function printAggregation(op: string, by: readonly (string | undefined)[], inner: string): string {
  const labels = by.filter((label) => label !== undefined);
  return labels.length > 0 ? `${op} ${printClause({ keyword: 'by', labels })} (${inner})` : `${op}(${inner})`;
}

function printNumber(value: number): string {
  return formatFloat(value).replace(/^\+/, '');
}

/** With units, unless they would lose a part of a millisecond. */
function printSeconds(seconds: number): string {
  const milliseconds = Math.round(seconds * SECOND);
  const exact = milliseconds / SECOND === seconds && Math.abs(milliseconds) <= MAX_DURATION;
  return exact ? formatDuration(milliseconds) : printNumber(seconds);
}

function inParensIf(needed: boolean, printed: string): string {
  return needed ? `(${printed})` : printed;
}

/** Whether an operand needs parentheses to stay on its side of an operator. */
function comesApart(
  inner: BinaryOperator | 'sign' | undefined,
  outer: BinaryOperator,
  isLeft: boolean,
): boolean {
  if (inner === undefined) return false;
  if (inner === 'sign') return isLeft && outer === '^';
  const difference = precedenceOf(inner) - precedenceOf(outer);
  return difference < 0 || (difference === 0 && isLeft === isRightAssociative(outer));
}

function durationOperator(duration: DurationExpr): BinaryOperator | 'sign' | undefined {
  if (duration.kind === 'binary')
    return duration.op === 'min_of' || duration.op === 'max_of' ? undefined : duration.op;
  return duration.kind === 'negate' || (duration.kind === 'literal' && duration.seconds < 0)
    ? 'sign'
    : undefined;
}

/** `5m`, `step() * 4`. */
function printDuration(duration: DurationExpr): string {
  switch (duration.kind) {
    case 'literal':
      return printSeconds(duration.seconds);
    case 'step':
    case 'range':
      return `${duration.kind}()`;
    case 'negate':
      return `-${inParensIf(durationOperator(duration.operand) !== undefined, printDuration(duration.operand))}`;
    case 'binary': {
      const { op, left, right } = duration;
      if (op === 'min_of' || op === 'max_of') return `${op}(${printDuration(left)}, ${printDuration(right)})`;
      const side = (term: DurationExpr, isLeft: boolean) => {
        // A factor is a plain number: `5m * 2`, not `5m * 2s`.
        const isFactor = term.kind === 'literal' && !isLeft && op !== '+' && op !== '-' && op !== '%';
        const printed = isFactor ? printNumber(term.seconds) : printDuration(term);
        return inParensIf(comesApart(durationOperator(term), op, isLeft), printed);
      };
      return `${side(left, true)} ${op} ${side(right, false)}`;
    }
  }
}

function printOffset(offset: DurationExpr, beforeOperator: boolean): string {
  const operator = durationOperator(offset);
  if (operator === undefined || operator === 'sign') return printDuration(offset);
  // Without a sign, Prometheus would take an operator after the parentheses as more of the offset.
  return `${beforeOperator ? '+' : ''}(${printDuration(offset)})`;
}

function printModifiers(
  modifiers: TimeModifiers & Pick<Selection, 'extension'>,
  beforeOperator = false,
): string {
  const { extension, at, offset } = modifiers;
  const time = typeof at === 'number' ? printNumber(at / SECOND) : at && `${at}()`;
  const shift = offset && printOffset(offset, beforeOperator);
  return [extension && ` ${extension}`, time && ` @ ${time}`, shift && ` offset ${shift}`].join('');
}

function printInBraces(matchers: readonly Matcher[]): string {
  return `{${matchers.map(printMatcher).join(', ')}}`;
}

/** Unlike `printSelector`, it leaves a metric name where it stands among the matchers. */
function printInOrder({ matchers }: Selection): string {
  return matchers[0]?.name === METRIC_NAME ? printSelector(matchers) : printInBraces(matchers);
}

/** The operator with its modifiers: `> bool on (job) group_left ()`. */
export function printOperator({ op, returnsBool, matching, group, fillLeft, fillRight }: Binary): string {
  const fill = (keyword: string, value?: number) =>
    value !== undefined && `${keyword} (${printNumber(value)})`;
  const fills = Object.is(fillLeft, fillRight)
    ? [fill('fill', fillLeft)]
    : [fill('fill_left', fillLeft), fill('fill_right', fillRight)];
  const parts = [
    op,
    returnsBool && 'bool',
    matching && printClause(matching),
    group && printClause(group),
    ...fills,
  ];
  return parts.filter(Boolean).join(' ');
}

function operatorOf(expr: Expr): BinaryOperator | 'sign' | undefined {
  if (expr.kind === 'binary') return expr.op;
  const isNegative = expr.kind === 'number' && (expr.value < 0 || Object.is(expr.value, -0));
  return expr.kind === 'unary' || isNegative ? 'sign' : undefined;
}

/** A query on one line that parses to the same tree. Parentheses are added where a rearranged tree needs them. */
export function printExpr(expr: Expr): string {
  return printNode(expr, false);
}

function printNode(expr: Expr, beforeOperator: boolean): string {
  switch (expr.kind) {
    case 'number':
      return expr.isDuration && expr.value !== 0
        ? printSeconds(expr.value)
        : printNumber(expr.value) + (expr.isDuration ? 's' : '');
    case 'string':
      return quote(expr.value);
    case 'vectorSelector':
      return printInOrder(expr) + printModifiers(expr, beforeOperator);
    case 'matrixSelector':
      return `${printInOrder(expr)}[${printDuration(expr.range)}]${printModifiers(expr, beforeOperator)}`;
    case 'subquery': {
      const inner = inParensIf(operatorOf(expr.expr) !== undefined, printExpr(expr.expr));
      const step = expr.step ? printDuration(expr.step) : '';
      return `${inner}[${printDuration(expr.range)}:${step}]${printModifiers(expr, beforeOperator)}`;
    }
    case 'call':
      return `${expr.name}(${expr.args.map((argument, i) => printArgument(expr.name, argument, i)).join(', ')})`;
    case 'aggregation': {
      const opening = expr.grouping ? `${expr.op} ${printClause(expr.grouping)} ` : expr.op;
      return `${opening}(${expr.param ? `${printExpr(expr.param)}, ` : ''}${printExpr(expr.expr)})`;
    }
    case 'binary': {
      const left = inParensIf(comesApart(operatorOf(expr.left), expr.op, true), printNode(expr.left, true));
      const right = inParensIf(
        comesApart(operatorOf(expr.right), expr.op, false),
        printNode(expr.right, beforeOperator),
      );
      return `${left} ${printOperator(expr)} ${right}`;
    }
    case 'unary':
      return (
        expr.op +
        inParensIf(expr.expr.kind === 'binary' && expr.expr.op !== '^', printNode(expr.expr, beforeOperator))
      );
    case 'paren':
      return `(${printExpr(expr.expr)})`;
  }
}

function printArgument(name: string, argument: Expr, index: number): string {
  // The matchers of `info` may not have a name before their braces.
  if (name !== 'info' || index !== 1 || argument.kind !== 'vectorSelector') return printExpr(argument);
  return printInBraces(argument.matchers) + printModifiers(argument);
}
