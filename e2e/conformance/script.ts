// Reads Prometheus's PromQL test scripts: blocks of `load`, `clear` and `eval`, ended by a blank line or a comment.
import { RE2JS } from 're2js';
import type { SeriesPoint } from '../../src/formats/notation/points';
import { parseSeriesLine } from '../../src/formats/notation/series-line';
import { compareLabels, type Labels } from '../../src/model/labels/labels';
import { errorMessage } from '../../src/model/text/strings';
import { parseDuration } from '../../src/model/time/duration';
import type { StepGrid } from '../../src/model/time/time';
import { parseQuery } from '../../src/promql/parse';

export interface ScriptSeries {
  labels: Labels;
  points: readonly SeriesPoint[];
  startOffsets?: readonly (number | undefined)[];
}

/** One `expect` line's test of a message. */
export interface TextExpectation {
  text: string;
  matches(message: string): boolean;
}

export interface Evaluation {
  kind: 'eval';
  line: number;
  query: string;
  /** An instant query's time. */
  time?: number;
  /** A range query's steps, or the sample times of an instant query's range vector. */
  grid?: StepGrid;
  series: ScriptSeries[];
  scalar?: number;
  string?: string;
  expect: Partial<Record<'fail' | 'warn' | 'info' | 'no_warn' | 'no_info' | 'ordered', TextExpectation[]>>;
}

export type Command =
  | { kind: 'clear'; line: number }
  | { kind: 'load'; line: number; step: number; withNhcb: boolean; series: ScriptSeries[] }
  | Evaluation
  | { kind: 'unreadable'; line: number; problem: string };

function duration(text: string) {
  const milliseconds = parseDuration(text);
  if (milliseconds === undefined) throw new Error(`"${text}" is not a duration`);
  return milliseconds;
}

function gridOf([start, end, step]: string[]) {
  return { start: duration(start), end: duration(end), step: duration(step) };
}

/** A literal as PromQL reads it, if the text is one of that kind. */
function literal(text: string, kind: 'number' | 'string') {
  try {
    const expr = parseQuery(text);
    return expr.kind === kind ? expr.value : undefined;
  } catch {
    return undefined;
  }
}

function textExpectation(how?: string, text = ''): TextExpectation {
  if (!how) return { text: 'anything', matches: () => true };
  if (how === 'msg' || how === 'message') return { text, matches: (message) => message === text };
  const regex = RE2JS.compile(text);
  return { text: `/${text}/`, matches: (message) => regex.matcher(message).find() };
}

function readLoad(line: number, [head, ...body]: string[]): Command {
  const parts = /^load(_with_nhcb)?\s+(\S+)$/.exec(head);
  if (!parts) throw new Error('expected "load INTERVAL" or "load_with_nhcb INTERVAL"');
  const lines = body.map(parseSeriesLine);
  const series = lines.flatMap((entry, i) => {
    const [before, after] = [lines[i - 1], lines[i + 1]];
    if (entry.kind === 'samples') {
      return { ...entry, startOffsets: before?.kind === 'startTimes' ? before.offsets : undefined };
    }
    const fits = after?.kind === 'samples' && after.points.length === entry.offsets.length;
    if (fits && compareLabels(after.labels, entry.labels) === 0) return [];
    throw new Error('an @st line must be followed by the same series, with as many values');
  });
  return { kind: 'load', line, step: duration(parts[2]), withNhcb: !!parts[1], series };
}

function readExpectation(text: string, evaluation: Evaluation) {
  const { expect } = evaluation;
  let parts;
  if ((parts = /^expected_fail_(message|regexp)\s*(.*)$/.exec(text)) && expect.fail) {
    expect.fail = [textExpectation(parts[1], parts[2])];
  } else if ((parts = /^expect range vector\s+from\s+(\S+)\s+to\s+(\S+)\s+step\s+(\S+)$/.exec(text))) {
    evaluation.grid = gridOf(parts.slice(1));
    evaluation.time = evaluation.grid.end;
  } else if ((parts = /^expect string\b\s*(.*)$/.exec(text))) {
    evaluation.string = literal(parts[1], 'string');
    if (evaluation.string === undefined) throw new Error('"expect string" needs a quoted string');
  } else if (/^expect(\s|$)/.test(text)) {
    parts = /^expect\s+(ordered|fail|(?:no_)?(?:warn|info))(?:\s+(regex|msg):(.+))?$/.exec(text);
    if (!parts) throw new Error(`cannot read "${text}"`);
    (expect[parts[1]] ??= []).push(textExpectation(parts[2], parts[3]?.trim()));
  } else if (literal(text, 'number') !== undefined) {
    evaluation.scalar = literal(text, 'number');
  } else {
    const series = parseSeriesLine(text);
    if (series.kind !== 'samples') throw new Error('an @st line belongs in a load block');
    if (series.points.length > 1 && !evaluation.grid) {
      throw new Error('an instant query has one value a series, unless "expect range vector" comes first');
    }
    evaluation.series.push(series);
  }
}

function readEval(line: number, [head, ...body]: string[]): Command {
  const parts =
    /^eval(?:_(fail|warn|info|ordered))?\s+(?:instant\s+at\s+(\S+)|range\s+from\s+(\S+)\s+to\s+(\S+)\s+step\s+(\S+))\s+(.+)$/.exec(
      head,
    );
  if (!parts)
    throw new Error('expected "eval instant at TIME QUERY" or "eval range from A to B step S QUERY"');
  const [, variant, time, start, end, step, query] = parts;
  const when = time ? { time: duration(time) } : { grid: gridOf([start, end, step]) };
  const evaluation: Evaluation = { kind: 'eval', line, query, ...when, series: [], expect: {} };
  for (const text of variant === 'fail' ? [] : body) readExpectation(text, evaluation);
  if (variant) evaluation.expect[variant] ??= [textExpectation()];
  for (const text of variant === 'fail' ? body : []) readExpectation(text, evaluation);
  return evaluation;
}

/** A bare number or an `expected_fail_…` line ends an `eval` block without a blank line. */
function endsBlock(head: string, text: string) {
  return /^eval/i.test(head) && (text.startsWith('expected_fail_') || literal(text, 'number') !== undefined);
}

/** A block that cannot be read becomes a command of its own, so that the rest of the script still runs. */
export function readScript(script: string): Command[] {
  const lines = script.split('\n').map((text) => text.trim().replace(/^#.*/, ''));
  const commands: Command[] = [];
  for (let at = 0; at < lines.length;) {
    const head = lines[at++];
    const line = at;
    if (head === '') continue;
    if (/^clear(\s|$)/i.test(head)) {
      commands.push({ kind: 'clear', line });
      continue;
    }
    const block = [head];
    while (lines[at] && !endsBlock(head, block.at(-1))) block.push(lines[at++]);
    try {
      if (!/^(load|eval)/.test(head)) throw new Error(`"${head}" is not a command`);
      commands.push((head.startsWith('load') ? readLoad : readEval)(line, block));
    } catch (error) {
      commands.push({ kind: 'unreadable', line, problem: errorMessage(error) });
    }
  }
  return commands;
}
