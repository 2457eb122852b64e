import { isHistogramReset } from '../../model/histogram/reset';
import { ANNOTATIONS } from '../annotations';
import type { Windows } from './windows';

/** Whether a sample's start time shows that counting began again after the sample before. */
function startedAfresh({ times, startTimes }: Windows, index: number): boolean {
  if (!startTimes) return false;
  const [start, previousStart, previousTime] = [startTimes[index], startTimes[index - 1], times[index - 1]];
  if (start === 0 || start >= times[index]) return false;
  if (start !== previousTime) return start > previousTime;
  // Starting at the previous sample marks a delta, unless that sample's own start is unknown.
  return previousStart !== 0 && previousStart < previousTime;
}

/** Whether a counter restarted just before this sample. A change of kind is a restart too. */
export function isResetAt(windows: Windows, index: number): boolean {
  if (startedAfresh(windows, index)) return true;
  const before = windows.histograms?.[index - 1];
  const after = windows.histograms?.[index];
  if (before && after) return isHistogramReset(before, after);
  return before !== after || windows.values[index] < windows.values[index - 1];
}

function nextFall(values: Float64Array, from: number, to: number): number {
  let at = from;
  while (at < to && !(values[at] < values[at - 1])) at++;
  return at;
}

/** The samples that follow a reset, among those of some steps' windows, in order. */
export function findResets(windows: Windows, from: number, to: number): number[] {
  const { values } = windows;
  const resets: number[] = [];
  const end = windows.end[to - 1];
  const start = windows.first[from] + 1;
  if (windows.histograms || windows.startTimes) {
    for (let i = start; i < end; i++) if (isResetAt(windows, i)) resets.push(i);
  } else {
    for (let i = nextFall(values, start, end); i < end; i = nextFall(values, i + 1, end)) resets.push(i);
  }
  return resets;
}

/** Warns of a sample that claims to have counted since before the previous one, yet has another start. */
export function checkStartTimes(windows: Windows, first: number, end: number): void {
  const { times, startTimes, call } = windows;
  for (let i = first + 1; startTimes && i < end; i++) {
    if (startTimes[i] === 0 || startTimes[i] >= times[i - 1] || startTimes[i] === startTimes[i - 1]) continue;
    call.context.annotations.addCounted(ANNOTATIONS.startTimeOverlap(windows.metric), call.span);
    return;
  }
}
