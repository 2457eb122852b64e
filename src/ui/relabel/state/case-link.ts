import { labelsToObject, type Labels } from '../../../model/labels/labels';
import type { Config, Job } from '../../../relabel/config/config';
import { shareableConfig } from '../../../relabel/config/shareable';
import { isSeries, type Input } from '../../../relabel/inputs/input';
import { formatInputs, readInputs } from '../../../relabel/inputs/read-inputs';
import { MAX_LINKED_CONFIG_LENGTH, MAX_LINKED_LABELS_LENGTH } from '../../../relabel/limits';
import { STAGES } from '../../../relabel/rule';
import { hideInLabels } from '../../../relabel/secrets';
import { chooseJob } from '../../../relabel/setup';
import type { ParamChanges } from '../../shared/link';
import { caseOf, type Case } from './case';

export const CASE_PARAMS = [
  'config',
  'job',
  'labels',
  'target_at',
  'series',
  'series_at',
  'stage',
  'remote',
  'off',
  'attach',
  'view',
];

/** JSON is laid out for editing; what cannot be read stays as it is, so that the editor can say why. */
function editable(param: string | null): string {
  const { items, error } = readInputs(param ?? '');
  const asItIs = error || items.some(({ report }) => report);
  return asItIs ? (param ?? '') : formatInputs(items.map(({ labels }) => labels));
}

/** Links count from 1. */
function position(param: string | null | undefined): number {
  return /^[1-9]\d{0,8}$/.test(param ?? '') ? Number(param) - 1 : 0;
}

/** Whether the `labels` of a link are series rather than targets. */
function labelsAreSeries({ config, choices, typed }: Case): boolean {
  const job = chooseJob(config, choices.job);
  const { items } = typed.targets;
  if (typed.series.text !== '' || items.length === 0) return false;
  if (job?.kind === 'list' && choices.stage) return choices.stage !== 'target';
  const onlySeriesRules =
    job?.targetRules.entries.length === 0 && job.metricRules.entries.length + config.remoteWrites.length > 0;
  return items.every(
    ({ labels }) => isSeries(labels) || (onlySeriesRules && !labels.includes('__address__')),
  );
}

export function readCase(params: URLSearchParams): Case {
  const texts = {
    config: params.get('config') ?? '',
    targets: editable(params.get('labels')),
    series: editable(params.get('series')),
  };
  const off = params.getAll('off').flatMap((place) => {
    const [name, number] = place.split('.');
    const stage = STAGES.find((one) => one === name);
    return stage ? [{ stage, index: position(number) }] : [];
  });
  const stage = STAGES.find((one) => one === params.get('stage'));
  const linked: Case = {
    ...caseOf(texts),
    choices: { job: params.get('job') ?? undefined, remote: position(params.get('remote')), stage, off },
    targetsFrom: params.get('labels') === '[]' ? 'typed' : undefined,
    attach: params.get('attach') !== '0',
    picks: {
      targets: { index: position(params.get('target_at')) },
      series: { index: position(params.get('series_at')) },
    },
    view: (['targets', 'series'] as const).find((view) => view === params.get('view')) ?? 'steps',
  };
  const { targets, series } = linked.typed;
  return labelsAreSeries(linked) ? { ...linked, typed: { targets: series, series: targets } } : linked;
}

/** The part of the configuration that a link may hold; `undefined` while it cannot be read. */
export function linkedConfig(config: Config, job: Job | undefined): string | undefined {
  const whole = shareableConfig(config, config.jobs);
  return job && whole !== undefined && whole.length > MAX_LINKED_CONFIG_LENGTH
    ? shareableConfig(config, [job])
    : whole;
}

export interface Shown {
  readonly items: readonly Input[];
  readonly index: number;
}

function toJson(labels: Labels): string {
  return JSON.stringify(labelsToObject(hideInLabels(labels)));
}

/** All the inputs if they are few, and else the chosen one. */
function linkedInputs({ items, index }: Shown): { json?: string; index: number } {
  if (items.length === 0) return { index: 0 };
  const few = items.length > 1 && items.length < MAX_LINKED_LABELS_LENGTH / 10;
  const all = few ? `[${items.map(({ labels }) => toJson(labels)).join(',')}]` : '';
  return few && all.length <= MAX_LINKED_LABELS_LENGTH
    ? { json: all, index }
    : { json: toJson(items[index].labels), index: 0 };
}

export interface Linked {
  readonly config: string;
  readonly job: Job;
  readonly targets: Shown & { readonly from: Case['targetsFrom'] };
  readonly series: Shown;
}

export function writeCase(state: Case, linked: Linked): ParamChanges {
  const { choices, attach, view } = state;
  const { job } = linked;
  const number = (index = 0) => (index > 0 ? String(index + 1) : undefined);
  const isStatic = linked.targets.from === 'static';
  const targets = isStatic ? { json: undefined, index: linked.targets.index } : linkedInputs(linked.targets);
  const series = linkedInputs(linked.series);
  const noTargets = !isStatic && job.staticTargets.length > 0 ? '[]' : undefined;
  const labels = targets.json ?? noTargets;
  const seriesOnly =
    labels === undefined &&
    choices.stage !== 'target' &&
    linked.series.items.every((one) => isSeries(one.labels));
  return {
    config: linked.config,
    job: state.config.jobs.length > 1 ? job.name : undefined,
    labels: seriesOnly ? series.json : labels,
    target_at: number(targets.index),
    series: seriesOnly ? undefined : series.json,
    series_at: number(series.index),
    stage: job.kind === 'list' ? choices.stage : undefined,
    remote: number(choices.remote),
    off: choices.off.map(({ stage, index }) => `${stage}.${index + 1}`),
    attach: attach ? undefined : '0',
    view: view === 'steps' ? undefined : view,
  };
}
