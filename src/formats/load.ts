import { groupBy } from '../model/collections';
import { Pacer } from '../model/pacer';
import { Batch, SeriesTable } from './batch';
import { commit, type Contents, type LoadSink } from './commit';
import { ReadContext } from './context';
import { FileError } from './errors';
import { MAX_SAMPLES } from './limits';
import type { FileInput, LoadControl, LoadOptions } from './options';
import { identifyFile, readFile } from './read-file';
import { refusedReport, type FileReport } from './report';
import { assignTimes } from './time/assign';

function reportOn(context: ReadContext, contents: Contents): FileReport {
  const { input, format, instance, notes, timeNote, guesses, diagnostics } = context;
  const { error: errors, warning: warnings } = diagnostics.counts;
  return {
    name: input.name,
    format,
    refused: contents.series === 0 && errors > 0,
    ...contents,
    instance,
    notes: [...notes],
    timeNote,
    guesses: [...guesses],
    diagnostics: diagnostics.list(),
    errors,
    warnings,
  };
}

function reportRefusal(
  { input, format, instance, diagnostics }: ReadContext,
  refusal: FileError,
): FileReport {
  return { ...refusedReport(input.name, refusal, diagnostics), format, instance };
}

/** Runs a step that may find a file past a limit, and returns the refusal. */
async function refusalOf(step: () => Promise<void>): Promise<FileError | undefined> {
  try {
    await step();
    return undefined;
  } catch (error) {
    if (error instanceof FileError) return error;
    throw error;
  }
}

async function runSecondPasses(files: readonly ReadContext[]): Promise<void> {
  const groups = groupBy(files, ({ secondPass, instance }) => JSON.stringify([secondPass?.kind, instance]));
  for (const group of groups.values())
    await group[0].secondPass?.run(group.flatMap(({ secondPass }) => secondPass ?? []));
}

/** The report on a file whose size or first bytes are enough to refuse it. */
export async function refusalByFirstBytes(
  input: FileInput,
  options: LoadOptions,
): Promise<FileReport | undefined> {
  const context = new ReadContext(input, options, new Batch(new SeriesTable()), new Pacer());
  const refusal = await refusalOf(() => identifyFile(context));
  return refusal && reportRefusal(context, refusal);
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
  const accepted = new Map<ReadContext, number>();
  let [bytes, maxSamples] = [0, MAX_SAMPLES];

  for (const [index, input] of inputs.entries()) {
    const context = new ReadContext(input, options, new Batch(table, maxSamples), pacer);
    const seriesBefore = table.labels.length;
    const refusal = await refusalOf(() =>
      readFile(context, (count) => onProgress?.({ file: input.name, bytes: (bytes += count) })),
    );
    signal?.throwIfAborted();
    if (refusal) {
      table.truncate(seriesBefore);
      reports[index] = reportRefusal(context, refusal);
    } else {
      maxSamples -= context.batch.cost;
      accepted.set(context, index);
    }
  }

  const files = [...accepted.keys()];
  assignTimes(files, options);
  const lateRefusal = await refusalOf(() => runSecondPasses(files));
  // A store takes samples fastest in time order.
  const inTimeOrder = [...accepted].sort(([a], [b]) => a.batch.times[0] - b.batch.times[0] || 0);
  for (const [context, index] of inTimeOrder) {
    const refusal = await refusalOf(async () => {
      if (lateRefusal && context.secondPass?.pending) throw lateRefusal;
      if (options.convertClassic)
        await (await import('./histograms/convert-classic')).convertClassic(context);
    });
    reports[index] = refusal
      ? reportRefusal(context, refusal)
      : reportOn(context, await commit(context, sink));
  }
  return reports;
}
