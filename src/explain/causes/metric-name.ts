import { METRIC_NAME } from '../../model/labels/labels';
import { nameMatcher } from '../../model/labels/matchers';
import { escapeRegex } from '../../model/labels/regex';
import { code, codeList, say, theNearest } from '../../model/text/prose';
import type { Selector } from '../../promql/ast';
import { referencesIn } from '../../promql/grafana/references';
import { printSelector } from '../../promql/print';
import { isSelector, selectorsIn } from '../../promql/walk';
import type { Check, CheckContext, CheckResult, ParsedQuery, Proposal } from '../findings/check';
import { renameMetric, setVariable, typed } from '../findings/edits';
import { MAX_FIXES } from '../limits';
import { ancestorsOf, metricOf, nameMatcherOf } from '../syntax';
import { searchedRange } from './other-time';
import { isTypo, likelyMeant } from './spelling';
import { searchValues } from './value-search';

/** A metric's name that is made with variables, as in `${prefix}_requests_total`. */
interface NameTemplate {
  readonly text: string;
  /** Its variables that have no value. */
  readonly unset: readonly string[];
  /** The value of the one variable to choose that gives this name, if any does. */
  settingFor(name: string): { variable: string; value: string } | undefined;
}

function nameTemplateOf(query: ParsedQuery, selector: Selector): NameTemplate | undefined {
  const matcher = nameMatcherOf(selector);
  const text = matcher ? typed(query, matcher.valueSpan).replace(/^["'`]|["'`]$/g, '') : '';
  const references = referencesIn(text);
  if (references.length === 0) return undefined;
  const variables = [...new Set(references.map(({ name }) => name))];
  const unset = variables.filter((name) => !query.values.get(name));
  const settingOf = (variable: string, name: string) => {
    const parts = references.map(
      (one, i) =>
        escapeRegex(text.slice(references[i - 1]?.to ?? 0, one.from)) +
        (one.name === variable ? '(.+)' : escapeRegex(query.values.get(one.name) ?? '')),
    );
    const rest = escapeRegex(text.slice(references[references.length - 1].to));
    const value = new RegExp(`^${parts.join('')}${rest}$`).exec(name)?.[1];
    return value === undefined ? undefined : { variable, value };
  };
  const open = unset.length > 0 ? unset : variables;
  return {
    text,
    unset,
    settingFor: (name) => open.map((variable) => settingOf(variable, name)).find(Boolean),
  };
}

function rename({ query }: CheckContext, selector: Selector, meant: string): Proposal | undefined {
  const template = nameTemplateOf(query, selector);
  if (template) {
    const setting = template.settingFor(meant);
    return setting && setVariable(setting.variable, setting.value);
  }
  const alike = selectorsIn(query.expr).filter((other) => metricOf(other) === metricOf(selector));
  // A mere guess has to suit the functions around it too.
  const above = ancestorsOf(query.expr, selector);
  const scope = isTypo(metricOf(selector), meant)
    ? selector
    : above.find((_, i) => (above[i + 1]?.kind ?? 'binary') === 'binary');
  return {
    scope: above[0]?.kind === 'binary' ? selector : scope,
    title: say`Use ${code(meant)}`,
    edits: alike.flatMap((one) => renameMetric(one, meant, query.text)),
  };
}

/** The name in the query's text is only a stand-in, so it is the variable that is reported. */
function unsetInName(
  context: CheckContext,
  selector: Selector,
  template: NameTemplate,
  names: readonly string[],
): CheckResult {
  const { text, unset } = template;
  const fitting = names.filter((name) => template.settingFor(name));
  const examples = fitting.slice(0, 2 * MAX_FIXES);
  const several = unset.length > 1;
  const known = say` Names that fit${fitting.length > examples.length ? ' include' : ':'} ${codeList(examples)}.`;
  return {
    message: say`${codeList(unset.map((name) => `$${name}`))} ${several ? 'have' : 'has'} no value`,
    detail: say`The metric’s name, ${code(text)}, needs ${several ? 'them' : 'one'}.${examples.length > 0 ? known : ''}`,
    proposals: examples.map((name) => rename(context, selector, name)),
    later: selector.matchers.filter((matcher) => matcher !== nameMatcherOf(selector)),
    mistake: true,
  };
}

export const unknownMetric: Check = async (context) => {
  const { node, querier, query } = context;
  if (!isSelector(node) || metricOf(node) === '') return undefined;
  const name = metricOf(node);
  const range = searchedRange(node, querier);
  const own = await querier.labelValues(METRIC_NAME, printSelector([nameMatcher(name)]), range);
  if (own.result.length > 0) return undefined;

  const { values: names } = await searchValues(nameMatcher(name), [], range, querier);
  const template = nameTemplateOf(query, node);
  if (template?.unset.length) return unsetInName(context, node, template, names);
  // In `ok + failed`, the one name is not a misspelling of the other.
  const inQuery = selectorsIn(query.expr).map(metricOf);
  const meant = likelyMeant(name, names).filter(
    // Nor is a recording rule's name one of the metric that it is made from.
    (known) =>
      isTypo(name, known) || (!inQuery.includes(known) && known.includes(':') === name.includes(':')),
  );
  const misspelt = meant.some((known) => isTypo(name, known));
  const otherwise = name.includes(':')
    ? say`A name with colons comes from a recording rule, so check that the rule is loaded and gives a result.`
    : say`No name here is close to it. Check that this is the right source and that the target is scraped; some counters appear only with their first event.`;
  return {
    message: say`No metric is named ${code(name)}`,
    detail: meant.length > 0 ? theNearest(meant) : otherwise,
    proposals: meant.map((known) => rename(context, node, known)),
    later: misspelt ? node.matchers.filter((matcher) => matcher !== nameMatcherOf(node)) : [],
    mistake: name.includes(':') || misspelt,
  };
};
