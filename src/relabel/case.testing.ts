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
  const { fate } = trace(text, labels, options);
  if (fate.kind === 'kept') return labelsToObject(fate.labels);
  return fate.kind === 'rejected' ? 'rejected' : `${fate.kind} by rule ${fate.rule + 1}`;
}

export function phraseText(phrase) {
  return phrase.map((part) => part.code ?? part).join('');
}
