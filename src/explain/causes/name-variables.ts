import { escapeRegex } from '../../model/labels/regex';
import type { Selector } from '../../promql/ast';
import { referencesIn } from '../../promql/grafana/references';
import { typed } from '../findings/edits';
import type { ParsedQuery } from '../findings/finding';
import { nameMatcherOf } from '../syntax';

/** A metric's name that is made with variables, as in `${prefix}_requests_total`. */
export interface NameTemplate {
  readonly text: string;
  /** Its variables that have no value. */
  readonly unset: readonly string[];
  /** The value of the one variable to choose that gives this name, if any does. */
  settingFor(name: string): { variable: string; value: string } | undefined;
}

export function nameTemplateOf(query: ParsedQuery, selector: Selector): NameTemplate | undefined {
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
