import { getLabel, withLabel, type Labels } from '../../model/labels/labels';
import { tryCompile } from '../../model/labels/regex';
import { compileTemplate } from '../../model/labels/replacement';
import type { Call } from '../../promql/ast';
import { withoutParens } from '../../promql/walk';

/** What `label_replace` or `label_join` does to one series' labels. */
export interface Relabeling {
  readonly target: string;
  readonly sources: readonly string[];
  /** `undefined` where the regex does not match, which leaves the series as it is. */
  apply(labels: Labels): Labels | undefined;
}

export function relabelingOf({ name, args }: Call): Relabeling | undefined {
  const [target, ...rest] = args
    .slice(1)
    .map(withoutParens)
    .map((arg) => (arg.kind === 'string' ? arg.value : ''));
  if (name === 'label_join') {
    const [separator, ...sources] = rest;
    const joined = (labels: Labels) => sources.map((source) => getLabel(labels, source)).join(separator);
    return { target, sources, apply: (labels) => withLabel(labels, target, joined(labels)) };
  }
  if (name !== 'label_replace') return undefined;
  const [template, source, pattern] = rest;
  const regex = tryCompile(pattern);
  if (!regex) return undefined;
  const expand = compileTemplate(template, regex);
  const apply = (labels: Labels) => {
    const match = regex.match(getLabel(labels, source));
    return match && withLabel(labels, target, expand(match));
  };
  return { target, sources: [source], apply };
}
