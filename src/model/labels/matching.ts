import {
  filterLabels,
  getLabel,
  keepLabels,
  labelsKey,
  METRIC_NAME,
  withLabel,
  withoutLabels,
  type Labels,
} from './labels';

/** A `by`, `without`, `on` or `ignoring` clause. The syntax tree's clauses are of this shape. */
export interface LabelChoice {
  readonly keyword: 'by' | 'without' | 'on' | 'ignoring';
  readonly labels: readonly string[];
}

/** What an operator with no clause matches on. */
export const ALL_LABELS: LabelChoice = { keyword: 'ignoring', labels: [] };
/** What an aggregation with no clause groups by. */
export const ONE_GROUP: LabelChoice = { keyword: 'by', labels: [] };

/** Whether it lists the labels that count, rather than those that do not. */
export function listsLabels({ keyword }: LabelChoice): boolean {
  return keyword === 'by' || keyword === 'on';
}

/** The labels that decide a series' group or partner. The name counts only when `by` or `on` lists it. */
export function chosenLabels(labels: Labels, choice: LabelChoice): Labels {
  if (listsLabels(choice)) return keepLabels(labels, choice.labels);
  return filterLabels(labels, (name) => name !== METRIC_NAME && !choice.labels.includes(name));
}

/** Equal for series that one clause puts together, and for no others. */
export function matchKey(labels: Labels, choice: LabelChoice): string {
  if (!listsLabels(choice)) return labelsKey(chosenLabels(labels, choice));
  // A lone value is its own key, and already hashed.
  if (choice.labels.length === 1) return getLabel(labels, choice.labels[0]);
  return labelsKey(choice.labels.map((name) => getLabel(labels, name)));
}

function isIdentityLabel(name: string): boolean {
  return name === METRIC_NAME || name === '__type__' || name === '__unit__';
}

export function hasIdentity(labels: Labels): boolean {
  for (let i = 0; i < labels.length; i += 2) if (isIdentityLabel(labels[i])) return true;
  return false;
}

/** A value that has been computed with is no longer that metric: its name, type and unit go. */
export function withoutIdentity(labels: Labels): Labels {
  return hasIdentity(labels) ? filterLabels(labels, (name) => !isIdentityLabel(name)) : labels;
}

const NAME_DROPPING_OPERATORS = new Set(['+', '-', '*', '/', '%', '^', 'atan2']);

/** A binary operator as far as it decides labels. The syntax tree's `Binary` is of this shape. */
export interface Join {
  readonly op: string;
  readonly returnsBool: boolean;
  readonly matching?: LabelChoice;
  readonly group?: { readonly labels: readonly string[] };
}

export function dropsMetricName({ op, returnsBool }: Join): boolean {
  return returnsBool || NAME_DROPPING_OPERATORS.has(op);
}

/** The labels of a matched pair's result. `many` is the left series, or with `group_right` the right one. */
export function joinedLabels(many: Labels, one: Labels, join: Join): Labels {
  const { matching = ALL_LABELS, group } = join;
  const labels = dropsMetricName(join) ? withoutIdentity(many) : many;
  if (group)
    return group.labels.reduce((joined, name) => withLabel(joined, name, getLabel(one, name)), labels);
  return (listsLabels(matching) ? keepLabels : withoutLabels)(labels, matching.labels);
}
