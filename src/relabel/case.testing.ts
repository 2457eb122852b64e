import { labelsFromObject, labelsToObject } from '../model/labels/labels';
import { readConfig } from './config/read-config';
import { chooseJob, setUp } from './setup';
import { traceStage } from './steps/trace';

/** Reads a configuration as the page does. Bare rules run as `stage`. */
export function prepare(
  text,
  { job = undefined, stage = 'target', remote = 0, off = [], targets = [], series = 'none' } = {},
) {
  const config = readConfig(text);
  const inputs = targets.map((labels) => ({ labels: labelsFromObject(labels) }));
  return { config, ...setUp(config, chooseJob(config, job), { stage, remote, off }, inputs, series) };
}

export function trace(text, labels, { stage = 'target', target = undefined, ...options } = {}) {
  const { plan } = prepare(text, { ...options, stage, targets: stage === 'target' ? [labels] : [] });
  return traceStage(plan, stage, labelsFromObject(labels), target && labelsFromObject(target));
}

/** The final labels as an object, or how else it ended. */
export function outcome(text, labels, options = {}) {
  const { outcome } = trace(text, labels, options);
  if (outcome.kind === 'kept') return labelsToObject(outcome.labels);
  return outcome.kind === 'rejected' ? 'rejected' : `${outcome.kind} by rule ${outcome.rule + 1}`;
}
