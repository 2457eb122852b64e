import { compileMatcher } from '../model/labels/matchers';
import { compileRegex, RegexError } from '../model/labels/regex';
import type { QueryError } from '../model/query-error';
import type { ValueType } from '../model/results';
import { nearest } from '../model/text/nearest';
import { quote } from '../model/text/strings';
import type { Aggregation, Binary, Call, Expr, Selection } from './ast';
import {
  AGGREGATIONS,
  FUNCTIONS,
  parameterAt,
  RENAMED_FUNCTIONS,
  type Signature,
} from './catalogue/catalogue';
import { isComparison, isSetOperator } from './operators';
import { invalid } from './syntax';
import { TYPE_NAMES, typeOf } from './types';
import { childrenOf, isSelector, nodesOf } from './walk';

// Messages begin as Prometheus's do, because people search for those. They say what is wrong but not what to write,
// so a suggestion follows a semicolon.

const CONVERSIONS: Readonly<Partial<Record<`${ValueType} to ${ValueType}`, string>>> = {
  'vector to matrix': 'add a subquery range such as [5m:]',
  'matrix to vector': 'remove the range, or pass it to a function such as rate or avg_over_time',
  'scalar to vector': 'wrap it in vector(…)',
  'vector to scalar': 'write a number, or wrap a single series in scalar(…)',
  'string to scalar': 'remove the quotes',
};

/** How to give an expression the type that is wanted. Empty when there is no usual way. */
function typeSuggestion(expr: Expr, wanted: ValueType): string {
  if (wanted === 'string') return '; write it in quotes';
  if (wanted === 'matrix' && expr.kind === 'vectorSelector') return '; add a range such as [5m]';
  const conversion = CONVERSIONS[`${typeOf(expr)} to ${wanted}`];
  return conversion ? `; ${conversion}` : '';
}

/** Whether the arguments have the right types in another order, as in `topk(x, 5)`. */
function areSwapped(args: readonly Expr[], { params }: Signature): boolean {
  if (args.length !== params.length) return false;
  const [given, wanted] = [args.map(typeOf), params.map(({ type }) => type)];
  return given.sort().join() === wanted.sort().join();
}

export function usageSuggestion({ name, params }: Signature): string {
  return `; write ${name}(${params.map((param) => param.name).join(', ')})`;
}

type Errors = Generator<QueryError, void>;

function* checkArguments(
  args: readonly Expr[],
  signature: Signature,
  place: (index: number) => string,
): Errors {
  for (const [i, argument] of args.entries()) {
    const [type, wanted] = [typeOf(argument), parameterAt(signature, i)?.type];
    if (!wanted || type === wanted) continue;
    const suggestion = areSwapped(args, signature)
      ? usageSuggestion(signature)
      : typeSuggestion(argument, wanted);
    yield invalid(
      `expected type ${TYPE_NAMES[wanted]} in ${place(i)}, got ${TYPE_NAMES[type]}${suggestion}`,
      argument,
    );
  }
}

function isOperand(expr: Expr): boolean {
  return typeOf(expr) === 'scalar' || typeOf(expr) === 'vector';
}

export function* checkRegexes({ matchers }: Selection): Errors {
  for (const { op, value, valueSpan } of matchers) {
    try {
      if (op === '=~' || op === '!~') compileRegex(value);
    } catch (error) {
      if (!(error instanceof RegexError)) throw error;
      yield invalid(error.message, valueSpan);
    }
  }
}

function* checkSelection(selection: Selection, mayMatchAll: boolean): Errors {
  const badRegexes = [...checkRegexes(selection)];
  yield* badRegexes;
  if (badRegexes.length > 0 || mayMatchAll) return;
  if (selection.matchers.every((matcher) => compileMatcher(matcher)(''))) {
    yield invalid(
      'vector selector must contain at least one non-empty matcher; name a metric, or require a label, as in {job=~".+"}',
      selection.selectorSpan,
    );
  }
}

function unknownFunction({ name, from }: Call): QueryError {
  const renamed = RENAMED_FUNCTIONS.get(name);
  const [similar] = nearest(name, [...FUNCTIONS.keys(), ...AGGREGATIONS.keys()], 1);
  const suggestion = renamed
    ? `; Prometheus 3 renamed it to ${renamed}`
    : similar
      ? `; did you mean ${similar}?`
      : '';
  return invalid(`unknown function with name ${quote(name)}${suggestion}`, { from, to: from + name.length });
}

function expectedCount({ minArgs, maxArgs }: Signature, count: number): string | undefined {
  if (count >= minArgs && count <= maxArgs) return undefined;
  if (minArgs === maxArgs) return String(minArgs);
  return count < minArgs ? `at least ${minArgs}` : `at most ${maxArgs}`;
}

/** The second argument of `info`, which is a set of matchers rather than a query. */
function infoMatchers(expr: Expr): Expr | undefined {
  return expr.kind === 'call' && expr.name === 'info' ? expr.args[1] : undefined;
}

function* checkCall(call: Call): Errors {
  const signature = FUNCTIONS.get(call.name);
  if (!signature) return yield unknownFunction(call);
  const name = quote(call.name);
  const expected = expectedCount(signature, call.args.length);
  if (expected)
    return yield invalid(
      `expected ${expected} argument(s) in call to ${name}, got ${call.args.length}${usageSuggestion(signature)}`,
      call,
    );
  yield* checkArguments(call.args, signature, () => `call to function ${name}`);
  const matchers = infoMatchers(call);
  if (matchers && (matchers.kind !== 'vectorSelector' || matchers.matchers[0]?.from === matchers.from)) {
    yield invalid('expected label selectors only, such as {version=~".+"}', matchers);
  }
}

function* checkAggregation(node: Aggregation): Errors {
  const signature = AGGREGATIONS.get(node.op);
  const place = (index: number) => `aggregation ${node.param && index === 0 ? 'parameter' : 'expression'}`;
  if (signature) yield* checkArguments(childrenOf(node), signature, place);
}

function* checkMatching({ op, opSpan, left, right, matching, group, fillLeft, fillRight }: Binary): Errors {
  const fills = fillLeft !== undefined || fillRight !== undefined;
  if (matching?.keyword === 'on' && group) {
    const matched = new Set(matching.labels);
    const repeated = group.labels.findIndex((label) => matched.has(label));
    if (repeated >= 0) {
      const label = quote(group.labels[repeated]);
      yield invalid(
        `label ${label} must not occur in ON and GROUP clause at once`,
        group.labelSpans[repeated],
      );
    }
  }
  if (typeOf(left) === 'scalar' || typeOf(right) === 'scalar') {
    if (matching?.labels.length)
      yield invalid('vector matching only allowed between instant vectors', matching);
    if (fills) yield invalid('filling in missing series only allowed between instant vectors', opSpan);
    if (isSetOperator(op))
      yield invalid(
        `set operator "${op}" not allowed in binary scalar expression; wrap the number in vector(…)`,
        opSpan,
      );
  } else if (isSetOperator(op)) {
    if (group) yield invalid(`no grouping allowed for "${op}" operation`, group);
    if (fills) yield invalid('filling in missing series not allowed for set operators', opSpan);
  }
}

function* checkBinary(binary: Binary): Errors {
  const { op, opSpan, returnsBool, left, right } = binary;
  if (returnsBool && !isComparison(op))
    yield invalid('bool modifier can only be used on comparison operators', opSpan);
  if (!returnsBool && isComparison(op) && typeOf(binary) === 'scalar') {
    yield invalid('comparisons between scalars must use BOOL modifier, as in 1 > bool 2', opSpan);
  }
  for (const side of [left, right]) {
    if (!isOperand(side))
      yield invalid(
        `binary expression must contain only scalar and instant vector types${typeSuggestion(side, 'vector')}`,
        side,
      );
  }
  yield* checkMatching(binary);
}

function* checkNode(expr: Expr, mayMatchAll: boolean): Errors {
  if (isSelector(expr)) yield* checkSelection(expr, mayMatchAll);
  else if (expr.kind === 'call') yield* checkCall(expr);
  else if (expr.kind === 'aggregation') yield* checkAggregation(expr);
  else if (expr.kind === 'binary') yield* checkBinary(expr);
  else if (expr.kind === 'unary' && !isOperand(expr.expr)) {
    const got = TYPE_NAMES[typeOf(expr.expr)];
    yield invalid(
      `unary expression only allowed on expressions of type scalar or instant vector, got "${got}"`,
      expr,
    );
  } else if (expr.kind === 'subquery' && typeOf(expr.expr) !== 'vector') {
    yield invalid(
      `subquery is only allowed on instant vector, got ${TYPE_NAMES[typeOf(expr.expr)]} instead`,
      expr,
    );
  }
}

/** Every error that Prometheus would find after parsing, in the order of the text. */
export function checkQuery(root: Expr): QueryError[] {
  const nodes = nodesOf(root);
  const mayMatchAll = new Set(nodes.map(infoMatchers));
  const errors = nodes.flatMap((node) => [...checkNode(node, mayMatchAll.has(node))]);
  return errors.sort((a, b) => (a.span?.from ?? 0) - (b.span?.from ?? 0));
}
