import { FORMATS } from '../formats/names';
import type { FileReport, Guess } from '../formats/report';
import { DEFAULT_SCRAPE_INTERVAL } from '../model/defaults';
import type { Diagnostic } from '../model/diagnostic';
import { plainText } from '../model/text/prose';
import { escapeControls, plural } from '../model/text/strings';
import { formatDuration } from '../model/time/duration';
import { formatTime, type TimeRange } from '../model/time/time';

/** One line on standard error. Files and servers cannot reach the terminal's controls through it. */
export function printMessage(text: string): void {
  console.error('%s', escapeControls(text));
}

/** One with no line of its own is about the whole file, and is put at its start. */
function formatDiagnostic(file: string, { place, severity, message }: Diagnostic): string {
  return `${file}:${place?.line ?? 1}:${place?.column ?? 1}: ${severity}: ${plainText(message)}`;
}

export function formatSpan({ start, end }: TimeRange): string {
  return start === end ? formatTime(start) : `${formatTime(start)} to ${formatTime(end)}`;
}

export function summarize({ name, format, series, samples, span }: FileReport): string {
  const counts = `${plural(series, 'series', 'series')}, ${plural(samples, 'sample')}`;
  return [`${name}: ${format ? FORMATS[format] : 'unknown format'}`, counts, span && formatSpan(span)]
    .filter(Boolean)
    .join(', ');
}

function printReport(report: FileReport, verbose: boolean): void {
  const { name, diagnostics, errors, warnings, notes } = report;
  for (const one of diagnostics)
    printMessage(formatDiagnostic(name, one) + (one.rejectsScrape ? ' [fails a Prometheus scrape]' : ''));
  const unlisted = errors + warnings - diagnostics.length;
  if (unlisted > 0) printMessage(`${name}: note: ${plural(unlisted, 'more problem')} not listed`);
  if (!verbose || report.refused) return;
  printMessage(summarize(report));
  for (const note of notes) printMessage(`${name}: note: ${note}`);
}

const GUESSES: Record<Guess, string> = {
  interval: `scrapes without times were put ${formatDuration(DEFAULT_SCRAPE_INTERVAL)} apart; --interval gives the real interval`,
  'one target': 'files with the same metrics were taken as scrapes of one target; --targets keeps them apart',
};

/** A guess that changes the numbers is told even without `verbose`, and once for all files. */
export function printReports(reports: readonly FileReport[], verbose = false): void {
  for (const report of reports) printReport(report, verbose);
  for (const guess of new Set(reports.flatMap(({ guesses }) => guesses)))
    printMessage(`promscope: note: ${GUESSES[guess]}`);
}
