import type { EdgeCalculation, RateCalculation } from '../../model/math/extrapolation';
import type { VectorSample } from '../../model/results';
import { clock, code, figure, quantity, say, type Prose } from '../../model/text/prose';
import { plural } from '../../model/text/strings';
import { SECOND } from '../../model/time/duration';
import type { Call } from '../../promql/ast';
import { MAX_WINDOW_SAMPLES } from '../limits';
import { NEED_TWO_SAMPLES } from '../syntax';
import type { Windowed, WindowExplanation } from './window';

function seconds(value: number): Prose {
  return say`${figure(value)} s`;
}

function edgeStep(
  name: 'start' | 'end',
  { gap, extension, method }: EdgeCalculation,
  usualGap: number,
): Prose {
  const sample = name === 'start' ? 'The first sample is' : 'The last sample is';
  if (gap === 0) return say`${sample} right at the window’s ${name}.`;
  const distance = say`${sample} ${seconds(gap)} from the window’s ${name}`;
  if (method === 'to-edge') return say`${distance}, and the line is extended all the way.`;
  if (method === 'to-zero' && extension === 0)
    return say`${distance}, but it is 0, so the line is not extended: a counter is never negative.`;
  if (method === 'to-zero')
    return say`${distance}, but the line reaches zero after ${seconds(extension)} and stops there: a counter is never negative.`;
  return say`${distance}, more than the usual ${seconds(usualGap)} between samples, so the series seems to ${name} inside it. The line is extended by only half a gap, ${seconds(extension)}.`;
}

const MAX_RESETS_NAMED = 3;

function changeStep({ resets, change }: RateCalculation, { samples, values }: WindowExplanation): Prose {
  const [first, last] = [values[0], values[values.length - 1]];
  if (resets.length === 0)
    return say`The value goes from ${figure(first)} to ${figure(last)}: a change of ${figure(change)}.`;
  const lost = resets.reduce((sum, i) => sum + values[i - 1], 0);
  const when =
    resets.length <= MAX_RESETS_NAMED
      ? resets.flatMap((i, n) => say`${n > 0 ? ' and' : ''} at ${clock(samples?.times[i] ?? 0)}`)
      : [];
  return say`The counter has ${plural(resets.length, 'reset')}${when}. What it had reached before is added back: ${figure(last)} − ${figure(first)} + ${figure(lost)} = ${figure(change)}.`;
}

/** How `rate`, `increase` or `delta` comes to its value, a sentence a step. */
export function rateSteps(
  name: string,
  calculation: RateCalculation,
  explanation: WindowExplanation,
): Prose[] {
  const { change, sampled, usualGap, start, end, extrapolated, value } = calculation;
  const { range, values } = explanation;
  const covered = sampled + start.extension + end.extension;
  const steps = [
    say`The window holds ${plural(values.length, 'sample')}, ${seconds(sampled)} from first to last.`,
    changeStep(calculation, explanation),
    say`${edgeStep('start', start, usualGap)} ${edgeStep('end', end, usualGap)}`,
    say`Over the ${seconds(covered)} that the line then covers, the change is ${figure(change)} × ${seconds(covered)} / ${seconds(sampled)} = ${figure(extrapolated)}.`,
  ];
  if (name !== 'rate') return steps;
  return [
    ...steps,
    say`Divided by the window’s ${seconds((range.end - range.start) / SECOND)}, that is ${figure(value)} per second.`,
  ];
}

/** What the functions that use only a part of the window take from it. */
function lastSamplesStep(name: string, { samples, values }: WindowExplanation): Prose | undefined {
  if ((name !== 'irate' && name !== 'idelta') || !samples || samples.histograms || values.length < 2)
    return undefined;
  const [before, last] = values.slice(-2);
  const gap = (samples.times[values.length - 1] - samples.times[values.length - 2]) / SECOND;
  const reset =
    name === 'irate' && last < before ? ' The fall is a reset, so the last value is the whole increase.' : '';
  return say`Only the last two of the ${plural(values.length, 'sample')} count: ${figure(before)}, and ${quantity(gap, 'seconds')} later ${figure(last)}.${reset}`;
}

function given({ value, histogram }: VectorSample): Prose {
  return say`${histogram ? 'a histogram with a count of ' : ''}${figure(histogram?.count ?? value)}`;
}

/** What is in a window, and what a function that has no calculation to show makes of it. */
export function describeWindow(
  window: Windowed,
  call: Call | undefined,
  explanation: WindowExplanation,
): Prose {
  const { sampleCount, samples, range, result } = explanation;
  const last = samples?.times.at(-1);
  if (window.kind === 'vectorSelector' && result) {
    if (last === undefined) return say`It gives ${given(result)}.`;
    const age =
      last === range.end
        ? 'right at the time asked for'
        : say`${quantity((range.end - last) / SECOND, 'seconds')} old`;
    return say`The newest sample, from ${clock(last)}, is ${age}. ${window.extension ? 'Smoothed, it' : 'It'} gives ${given(result)}.`;
  }
  const holds =
    (call && lastSamplesStep(call.name, explanation)) ??
    say`The window holds ${plural(sampleCount, 'sample')}${sampleCount > MAX_WINDOW_SAMPLES ? ', too many to draw' : ''}.`;
  if (!call) return holds;
  if (result) return say`${holds} ${code(call.name)} gives ${given(result)}.`;
  const needsTwo = sampleCount === 1 && NEED_TWO_SAMPLES.includes(call.name);
  return say`${holds} ${code(call.name)} gives nothing for this series${needsTwo ? ': it needs two samples' : ''}.`;
}
