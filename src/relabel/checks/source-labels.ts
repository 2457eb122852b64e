import { writeScalar } from '../../documents/yaml';
import { diagnosticAt, replaceWith, type Fix, type TextDiagnostic } from '../../model/diagnostic';
import { getLabel, labelNames, METRIC_NAME } from '../../model/labels/labels';
import { compileRegex } from '../../model/labels/regex';
import { editDistance, nearest } from '../../model/text/nearest';
import { code, say } from '../../model/text/prose';
import type { Span } from '../../model/text/span';
import type { RuleList } from '../config/config';
import { matchesNames, STAGE_KEYS, type RelabelRule } from '../rule';
import { dropsWhen } from '../run/actions';
import { isInternal } from '../special-labels';
import {} from '../wording';
import { addCopyRule, valueSpan, type RelabelCheck, type RuleContext } from './check';
import { leftToOperator } from './operator';

function rulesOf({ entries }: RuleList): RelabelRule[] {
  return entries.flatMap(({ rule }) => rule ?? []);
}

function sourceSpan({ entry }: RuleContext, index: number): Span {
  const list = entry.fields.sourceLabels?.value;
  return list?.kind === 'list' ? list.items[index].span : entry.span;
}

/** Whether the label may be there for some input, if not for this one. */
function mayExist({ list, inputNames }: RuleContext, name: string): boolean {
  return inputNames.has(name) || rulesOf(list).some(({ targetLabel }) => targetLabel === name);
}

/** `__meta_kubernetes_pod_label_app` is `app`, and `__meta_kubernetes_pod_name` is `pod`. */
function plainName(name: string): string {
  const own = /_(?:label|annotation|tag|metadata)_(.+)$/.exec(name)?.[1];
  return own ?? name.replace(/^__(meta_[^_]+_|param_|tmp_)?|__$/g, '').replace(/_name$/, '');
}

function carryOver(context: RuleContext, name: string, span: Span): Fix | undefined {
  const { job, text, input } = context;
  const copies = ({ action, sourceLabels, replacement, regex }: RelabelRule) =>
    action === 'replace' &&
    sourceLabels.join() === name &&
    /^\$\{?1\}?$/.test(replacement) &&
    /^\(\.[*+]\)$/.test(regex);
  const copy = rulesOf(job.targetRules).find((rule) => copies(rule) && !isInternal(rule.targetLabel));
  const plain = copy?.targetLabel ?? (name === '__address__' ? 'instance' : plainName(name));
  const use = replaceWith(span, writeScalar(plain), `Use ${plain}`);
  if (copy || plain === 'instance' || (input && getLabel(input, plain) !== '')) return use;
  const edit = job.kind === 'list' ? undefined : addCopyRule(text, job, name, plain);
  return edit && { title: `Copy it to ${plain} first`, edits: [edit, ...use.edits] };
}

function isGone(context: RuleContext, name: string): boolean {
  return context.stage !== 'target' && isInternal(name) && name !== METRIC_NAME && !mayExist(context, name);
}

export const internalLabelsGone: RelabelCheck = (context) => {
  const { rule, entry, list, stage, inputNames } = context;
  const remedy = say`Copy it to an ordinary label in ${code(STAGE_KEYS[list.dialect].target)}, and use that.`;
  if (stage !== 'target' && matchesNames(rule) && /^[(^]*__meta_/.test(rule.regex)) {
    if ([...inputNames].some(compileRegex(rule.regex).test)) return [];
    const message = say`No ${code('__meta_')} label is left at this stage. Move the rule to ${code(STAGE_KEYS[list.dialect].target)}.`;
    return [diagnosticAt(valueSpan(entry, 'regex'), 'warning', 'meta-label-gone', message)];
  }
  return rule.sourceLabels.flatMap((name, i): TextDiagnostic[] => {
    if (!isGone(context, name)) return [];
    const span = sourceSpan(context, i);
    const message = say`${code(name)} is always empty here: it is removed once the target is relabeled. ${remedy}`;
    return [diagnosticAt(span, 'warning', 'meta-label-gone', message, carryOver(context, name, span))];
  });
};

/** Discovery turns the dots and slashes of Kubernetes names into underscores. */
function bare(name: string): string {
  return name.toLowerCase().replace(/[^\p{L}\p{N}]/gu, '');
}

/** Stricter than `nearest`: long shared prefixes make `…_io_path` and `…_io_port` look alike. */
function isTypo(name: string, candidate: string): boolean {
  return editDistance(bare(name), bare(candidate), 1) <= (name.length > 3 ? 1 : 0);
}

function likeliest({ list }: RuleContext, name: string, names: readonly string[]): string | undefined {
  // A label that another rule reads has a purpose of its own.
  const read = new Set(rulesOf(list).flatMap(({ sourceLabels }) => sourceLabels));
  const sameEnd = names.filter(
    (other) => plainName(other) === plainName(name) || name.endsWith(`_${plainName(other)}`),
  );
  const unread = names.filter((other) => !read.has(other));
  return nearest(name, sameEnd, 1).at(0) ?? sameEnd.at(0) ?? nearest(name, unread, 1).at(0);
}

export const missingSources: RelabelCheck = (context) => {
  const { rule, matching, inputNames } = context;
  if (!matching) return [];
  const names = labelNames(matching.before);
  return matching.sources.flatMap(([name, value], i): TextDiagnostic[] => {
    if (value !== '' || mayExist(context, name) || isGone(context, name)) return [];
    if (leftToOperator(context.job, name, value)) return [];
    const span = sourceSpan(context, i);
    const typo = [...names, ...inputNames].find((other) => isTypo(name, other));
    const near = typo ?? likeliest(context, name, names);
    const dropped = matching.matched === dropsWhen(rule);
    if (near === undefined) {
      const message = say`There is no label ${code(name)}, nor one like it, so it counts as empty.`;
      return dropped ? [diagnosticAt(span, 'note', 'unknown-source-label', message)] : [];
    }
    const message = say`There is no label ${code(name)}. The nearest is ${code(near)}.`;
    return [
      diagnosticAt(
        span,
        typo || dropped ? 'warning' : 'note',
        'unknown-source-label',
        message,
        replaceWith(span, writeScalar(near), 'Use that label'),
      ),
    ];
  });
};
