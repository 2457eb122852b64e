import { DEFAULT_LOOKBACK } from '../../model/defaults';
import { plural } from '../../model/text/strings';
import { DAY } from '../../model/time/duration';
import type { FileReport } from '../../sources/files/library';
import type { Notice } from '../shared/notices';

export function countFindings({ errors, warnings }: Pick<FileReport, 'errors' | 'warnings'>): string {
  return [errors > 0 && plural(errors, 'error'), warnings > 0 && plural(warnings, 'warning')]
    .filter(Boolean)
    .join(' and ');
}

function firstError({ diagnostics }: FileReport): string {
  const { place, message = '' } = diagnostics.find(({ severity }) => severity === 'error') ?? {};
  return place?.line === undefined ? message : `Line ${place.line}, column ${place.column}: ${message}`;
}

function total(reports: readonly FileReport[], field: 'samples' | 'errors' | 'warnings'): number {
  return reports.reduce((sum, report) => sum + report[field], 0);
}

function endOf(reports: readonly FileReport[]): number {
  return reports.reduce((end, { span }) => Math.max(end, span?.end ?? end), -Infinity);
}

/** The longest time between one file's end and the start of the next. */
function widestGap(reports: readonly FileReport[]): number {
  const spans = reports.flatMap(({ span }) => span ?? []).sort((a, b) => a.start - b.start);
  let [gap, reached] = [0, spans.at(0)?.end ?? 0];
  for (const { start, end } of spans)
    [gap, reached] = [Math.max(gap, start - reached), Math.max(reached, end)];
  return gap;
}

/** Why some of the data may not be seen. */
function describeDistance(opened: readonly FileReport[], others: readonly FileReport[]): string {
  if (endOf(opened) < endOf(others) - DEFAULT_LOOKBACK)
    return 'The new data is older, so set the time back to see it, or untick the rest under Details.';
  const days = Math.floor(widestGap([...opened, ...others]) / DAY);
  return days > 1
    ? `The files are ${plural(days, 'day')} apart, so a query sees only some of them; untick the rest under Details.`
    : '';
}

function describeOpened(opened: readonly FileReport[], others: readonly FileReport[]): string[] {
  const [{ name, series, timeNote }] = opened;
  const samples = plural(total(opened, 'samples'), 'sample');
  const findings = countFindings({ errors: total(opened, 'errors'), warnings: total(opened, 'warnings') });
  const what =
    opened.length > 1
      ? `${opened.length} files: ${samples}`
      : `${name}: ${plural(series, 'series', 'series')}, ${samples}`;
  return [
    `Opened ${what}${findings && `, with ${findings}`}.`,
    timeNote ? (opened.length > 1 ? `${name}: ${timeNote}` : timeNote) : '',
    others.length === 0 ? '' : `${plural(others.length, 'earlier file is', 'earlier files are')} open too.`,
    opened.some(({ guesses }) => guesses.includes('one target'))
      ? 'Taken as scrapes of one target, which the options can change.'
      : '',
    describeDistance(opened, others),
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
  const hasFindings = total(opened, 'errors') + total(opened, 'warnings') > 0;
  return {
    level: hasFindings ? 'warning' : 'info',
    message: describeOpened(opened, others).filter(Boolean).join(' '),
  };
}
