import { LOOKBACK } from '../../model/stock';
import { plural } from '../../model/strings';
import type { FileReport, Problem } from '../../sources/files/library';
import type { Notice } from '../shared/notices';

export function countProblems({ errors, warnings }: Pick<FileReport, 'errors' | 'warnings'>): string {
  return [errors > 0 && plural(errors, 'error'), warnings > 0 && plural(warnings, 'warning')]
    .filter(Boolean)
    .join(' and ');
}

export function placeOf({ line, column }: Problem): string {
  return line === undefined ? '' : `Line ${line}, column ${column}`;
}

function firstError({ problems }: FileReport): string {
  const error = problems.find(({ level }) => level === 'error');
  return error?.line === undefined ? (error?.message ?? '') : `${placeOf(error)}: ${error.message}`;
}

function total(reports: readonly FileReport[], field: 'samples' | 'errors' | 'warnings'): number {
  return reports.reduce((sum, report) => sum + report[field], 0);
}

function endOf(reports: readonly FileReport[]): number {
  return reports.reduce((end, { span }) => Math.max(end, span?.end ?? end), -Infinity);
}

function describeOpened(opened: readonly FileReport[], others: readonly FileReport[]): string[] {
  const [first] = opened;
  const samples = plural(total(opened, 'samples'), 'sample');
  const problems = countProblems({ errors: total(opened, 'errors'), warnings: total(opened, 'warnings') });
  const what =
    opened.length > 1
      ? `${opened.length} files: ${samples}`
      : `${first.name}: ${plural(first.series, 'series', 'series')}, ${samples}`;
  const timeNote = first.notes.find((note) => /^(No timestamps|Timestamps were)/.test(note));
  return [
    `Opened ${what}${problems && `, with ${problems}`}.`,
    timeNote ? (opened.length > 1 ? `${first.name}: ${timeNote}` : timeNote) : '',
    others.length === 0 ? '' : `${plural(others.length, 'earlier file is', 'earlier files are')} open too.`,
    endOf(opened) < endOf(others) - LOOKBACK
      ? 'The new data is older, so set the time back to see it, or untick the rest under Details.'
      : '',
  ];
}

export type Summary = Pick<Notice, 'level' | 'message'>;

export function summariseRefused(refused: readonly FileReport[]): Summary {
  const others =
    refused.length > 1 ? ` ${plural(refused.length - 1, 'other file')} could not be opened either.` : '';
  return { level: 'error', message: `Cannot open ${refused[0].name}. ${firstError(refused[0])}${others}` };
}

/** `others` were open already. */
export function summariseOpened(opened: readonly FileReport[], others: readonly FileReport[]): Summary {
  const flawed = total(opened, 'errors') + total(opened, 'warnings') > 0;
  return {
    level: flawed ? 'warning' : 'info',
    message: describeOpened(opened, others).filter(Boolean).join(' '),
  };
}
