import { METRIC_NAME } from '../../model/labels/labels';
import { nameMatcher } from '../../model/labels/matchers';
import { code, codeList, say, theNearest } from '../../model/text/prose';
import type { Selector } from '../../promql/ast';
import { printSelector } from '../../promql/print';
import { isSelector } from '../../promql/walk';
import { renameMetric, setVariable } from '../findings/edits';
import type { Diagnosis, Proposal, Rule, Site } from '../findings/finding';
import { MAX_FIXES } from '../limits';
import { ancestorsOf, metricOf, nameMatcherOf, selectorsIn } from '../syntax';
import { nameTemplateOf, type NameTemplate } from './name-variables';
import { searchedRange } from './sample-search';
import { isSlip, likelyMeant } from './spelling';
import { searchValues } from './value-search';

function rename({ query }: Site, selector: Selector, meant: string): Proposal | undefined {
  const template = nameTemplateOf(query, selector);
  if (template) {
    const setting = template.settingFor(meant);
    return setting && setVariable(setting.variable, setting.value);
  }
  const alike = selectorsIn(query.expr).filter((other) => metricOf(other) === metricOf(selector));
  // A mere guess has to suit the functions around it too.
  const above = ancestorsOf(query.expr, selector);
  const scope = isSlip(metricOf(selector), meant)
    ? selector
    : above.find((_, i) => (above[i + 1]?.kind ?? 'binary') === 'binary');
  return {
    scope: above[0]?.kind === 'binary' ? selector : scope,
    label: say`Use ${code(meant)}`,
    edits: alike.flatMap((one) => renameMetric(one, meant, query.text)),
  };
}

/** The name in the query's text is only a stand-in, so it is the variable that is reported. */
function unsetInName(
  site: Site,
  selector: Selector,
  template: NameTemplate,
  names: readonly string[],
): Diagnosis {
  const { text, unset } = template;
  const fitting = names.filter((name) => template.settingFor(name));
  const examples = fitting.slice(0, 2 * MAX_FIXES);
  const several = unset.length > 1;
  const known = say` Names that fit${fitting.length > examples.length ? ' include' : ':'} ${codeList(examples)}.`;
  return {
    title: say`${codeList(unset.map((name) => `$${name}`))} ${several ? 'have' : 'has'} no value`,
    detail: say`The metric’s name, ${code(text)}, needs ${several ? 'them' : 'one'}.${examples.length > 0 ? known : ''}`,
    proposals: examples.map((name) => rename(site, selector, name)),
    later: selector.matchers.filter((matcher) => matcher !== nameMatcherOf(selector)),
    slip: true,
  };
}

async function examine(site: Site): Promise<Diagnosis | undefined> {
  const { node, querier, query } = site;
  const name = isSelector(node) ? metricOf(node) : '';
  if (!isSelector(node) || name === '') return undefined;
  const range = searchedRange(node, querier);
  const own = await querier.labelValues(METRIC_NAME, printSelector([nameMatcher(name)]), range);
  if (own.result.length > 0) return undefined;

  const { values: names } = await searchValues(nameMatcher(name), [], range, querier);
  const template = nameTemplateOf(query, node);
  if (template?.unset.length) return unsetInName(site, node, template, names);
  // In `ok + failed`, the one name is not a misspelling of the other.
  const inQuery = selectorsIn(query.expr).map(metricOf);
  const meant = likelyMeant(name, names).filter(
    // Nor is a recording rule's name one of the metric that it is made from.
    (known) =>
      isSlip(name, known) || (!inQuery.includes(known) && known.includes(':') === name.includes(':')),
  );
  const misspelt = meant.some((known) => isSlip(name, known));
  const otherwise = name.includes(':')
    ? say`A name with colons comes from a recording rule, so check that the rule is loaded and gives a result.`
    : say`No name here is close to it. Check that this is the right source and that the target is scraped; some counters appear only with their first event.`;
  return {
    title: say`No metric is named ${code(name)}`,
    detail: meant.length > 0 ? theNearest(meant) : otherwise,
    proposals: meant.map((known) => rename(site, node, known)),
    later: misspelt ? node.matchers.filter((matcher) => matcher !== nameMatcherOf(node)) : [],
    slip: name.includes(':') || misspelt,
  };
}

export const unknownMetric: Rule = { id: 'unknown-metric', examine };
