import type { PlainDiagnostic } from '../model/diagnostic';
import type { Matcher } from '../model/labels/matchers';
import { applyEdits, type Span } from '../model/text/span';
import type { Expr, Selector } from './ast';
import { BUILT_INS, type TimeWindow } from './grafana/built-ins';
import { findFillings, withBuiltIns, type Filling, type VariableValues } from './grafana/fill';
import type { Role } from './grafana/roles';
import { locate, translate, type Substitution } from './grafana/substitutions';
import { MAX_QUERY_LENGTH } from './limits';
import { analyzeQuery } from './parse';
import { selectorsIn } from './walk';

export { editSource, toSourceEdits } from './grafana/substitutions';
export type { TimeWindow, VariableValues };

export interface Variable {
  /** Without the `$`. */
  readonly name: string;
  /** It follows the time controls, as `$__interval` does. */
  readonly builtIn: boolean;
  /** At its first use. */
  readonly role: Role;
  /** The value in effect. Empty for a variable in a matcher that has none, and so matches anything. */
  readonly value: string;
  /** Spans of the text. For a variable in a string, each is the whole string. */
  readonly uses: readonly Span[];
  /** The label whose value it is, for a variable in a matcher. */
  readonly label?: string;
  /** The series that its values should come from: its selector without it, or else all of the query's. */
  readonly selectors: readonly (readonly Matcher[])[];
}

export interface PreparedQuery {
  /** What the user typed. */
  readonly source: string;
  readonly values: VariableValues;
  readonly window: TimeWindow;
  /** Plain PromQL: the source with its variables filled in. */
  readonly text: string;
  /** Its spans are in `text`. Absent after a syntax error; not to be evaluated while there are errors. */
  readonly expr?: Expr;
  /** Syntax and type errors. Their spans are in `source`. */
  readonly errors: readonly PlainDiagnostic[];
  readonly variables: readonly Variable[];
  readonly substitutions: readonly Substitution[];
  toSource(span: Span): Span;
  /** From an offset in `source` to one in `text`. */
  toText(offset: number): number;
}

function findScope(selectors: readonly Selector[], use: Span): Pick<Variable, 'label' | 'selectors'> {
  for (const { matchers } of selectors) {
    const own = matchers.find(({ nameSpan, to }) => nameSpan.to <= use.from && use.to === to);
    if (own) return { label: own.name, selectors: [matchers.filter((matcher) => matcher !== own)] };
  }
  return { selectors: selectors.map(({ matchers }) => matchers) };
}

function listVariables(
  fillings: readonly Filling[],
  prepared: Pick<PreparedQuery, 'expr' | 'values' | 'window' | 'substitutions'>,
): Variable[] {
  const { expr, values, window, substitutions } = prepared;
  const selectors = expr && fillings.length > 0 ? selectorsIn(expr) : [];
  const variables = new Map<string, Variable & { uses: Span[] }>();
  fillings.forEach((filling, i) => {
    const span = substitutions[i].text;
    for (const { name, role, fallback } of filling.uses) {
      const builtIn = BUILT_INS.has(name);
      const value = withBuiltIns(builtIn ? `$${name}` : values.get(name) || fallback, window);
      if (!variables.has(name))
        variables.set(name, { name, builtIn, role, value, uses: [], ...findScope(selectors, span) });
      variables.get(name)?.uses.push(span);
    }
  });
  return [...variables.values()];
}

/** Fills in a query's Grafana variables, then parses and checks it. An empty value counts as none. */
export function prepareQuery(source: string, values: VariableValues, window: TimeWindow): PreparedQuery {
  const fillings = source.length > MAX_QUERY_LENGTH ? [] : findFillings(source, values, window);
  const text = applyEdits(source, fillings);
  const substitutions = locate(fillings);
  const toSource = (span: Span) => translate(substitutions, span, 'source');
  const { expr, errors } = analyzeQuery(text);
  const filled = { source, values, window, text, expr, substitutions };
  return {
    ...filled,
    errors: errors.map(({ kind, message, span = { from: 0, to: text.length } }) => ({
      id: kind === 'limit' ? 'too-large' : expr ? 'type-error' : 'syntax-error',
      severity: 'error',
      place: { span: toSource(span) },
      message,
    })),
    variables: listVariables(fillings, filled),
    toSource,
    toText: (offset) => translate(substitutions, { from: offset, to: offset }, 'text').from,
  };
}
