import { groupBy } from '../model/collections';
import { Pacer } from '../model/pacer';
import { Batch } from './batch';
import { commit, type Contents, type LoadSink } from './commit';
import { Refusal } from './errors';
import { MAX_SAMPLES } from './limits';
import type { FileInput, LoadControl, LoadOptions } from './options';
import { identifyFile, readFile } from './read-file';
import { Reading } from './reading';
import { refusedReport, type FileReport } from './report';
import { SeriesTable } from './series-table';
import { assignTimes } from './time/assign';

function reportOn(reading: Reading, contents: Contents): FileReport {
  const { input, format, instance, notes, timeNote, guesses, problems } = reading;
  const { error: errors, warning: warnings } = problems.counts;
  return {
    name: input.name,
    format,
    refused: contents.series === 0 && errors > 0,
    ...contents,
    instance,
    notes: [...notes],
    timeNote,
    guesses: [...guesses],
    problems: problems.list(),
    errors,
    warnings,
  };
}

function reportRefusal(
  { input, format, instance, problems }: Reading,
  { message, line }: Refusal,
): FileReport {
  const report = refusedReport(input.name, message, line);
  return {
    ...report,
    format,
    instance,
    problems: [...report.problems, ...problems.list()],
    errors: report.errors + problems.counts.error,
    warnings: problems.counts.warning,
  };
}

/** Runs a step that may find a file past a limit, and returns the refusal. */
async function refusalOf(step: () => Promise<void>): Promise<Refusal | undefined> {
  try {
    await step();
    return undefined;
  } catch (error) {
    if (error instanceof Refusal) return error;
    throw error;
  }
}

async function runSecondPasses(readings: readonly Reading[]): Promise<void> {
  const groups = groupBy(readings, ({ secondPass, instance }) =>
    JSON.stringify([secondPass?.kind, instance]),
  );
  for (const files of groups.values())
    await files[0].secondPass?.run(files.flatMap(({ secondPass }) => secondPass ?? []));
}

/** The report on a file whose size or first bytes are enough to refuse it. */
export async function refusalAtSight(
  input: FileInput,
  options: LoadOptions,
): Promise<FileReport | undefined> {
  const reading = new Reading(input, options, new Batch(new SeriesTable()), new Pacer());
  const refusal = await refusalOf(() => identifyFile(reading));
  return refusal && reportRefusal(reading, refusal);
}

/**
 * Reads files into a sink, and returns a report for each, in the same order. Bad input never throws: it is in the
 * reports. Nothing of a refused file reaches the sink. Rejects with the signal's reason once that is aborted.
 */
export async function loadFiles(
  inputs: readonly FileInput[],
  options: LoadOptions,
  sink: LoadSink,
  { signal, onProgress }: LoadControl = {},
): Promise<FileReport[]> {
  const pacer = new Pacer(signal);
  const table = new SeriesTable();
  const reports: FileReport[] = [];
  const accepted = new Map<Reading, number>();
  let [bytes, room] = [0, MAX_SAMPLES];

  for (const [index, input] of inputs.entries()) {
    const reading = new Reading(input, options, new Batch(table, room), pacer);
    const seriesBefore = table.labels.length;
    const refusal = await refusalOf(() =>
      readFile(reading, (count) => onProgress?.({ file: input.name, bytes: (bytes += count) })),
    );
    signal?.throwIfAborted();
    if (refusal) {
      table.truncate(seriesBefore);
      reports[index] = reportRefusal(reading, refusal);
    } else {
      room -= reading.batch.weight;
      accepted.set(reading, index);
    }
  }

  const readings = [...accepted.keys()];
  assignTimes(readings, options);
  const lateRefusal = await refusalOf(() => runSecondPasses(readings));
  // A store takes samples fastest in time order.
  const inTimeOrder = [...accepted].sort(([a], [b]) => a.batch.times[0] - b.batch.times[0] || 0);
  for (const [reading, index] of inTimeOrder) {
    const refusal = await refusalOf(async () => {
      if (lateRefusal && reading.secondPass?.pending) throw lateRefusal;
      if (options.convertClassic)
        await (await import('./histograms/convert-classic')).convertClassic(reading);
    });
    reports[index] = refusal
      ? reportRefusal(reading, refusal)
      : reportOn(reading, await commit(reading, sink));
  }
  return reports;
}
