import { labelsKey } from '../../model/labels/labels';
import { detached } from '../../model/text/strings';
import { parseDuration } from '../../model/time/duration';
import type { Reader, ReadContext } from '../context';
import { LineError } from '../errors';
import { convertClassic } from '../histograms/convert-classic';
import { skipLine } from '../input/terminal';
import { readLines } from '../input/text';
import { addPoints, DEFAULT_STEP, parseSeriesLine, type SeriesLine } from './series-line';

/** Follows the commands of a PromQL test script, of which only `load` brings samples. */
class ScriptReader {
  /** Where each `load_with_nhcb` command's samples start and end. */
  readonly convertible: { from: number; to?: number }[] = [];
  private readonly context: ReadContext;
  /** `undefined` inside an `eval` command, whose series are answers. */
  private step: number | undefined;
  private startTimes: Extract<SeriesLine, { kind: 'startTimes' }> | undefined = undefined;
  private cleared = false;

  constructor(context: ReadContext) {
    this.context = context;
    this.step = context.options.interval ?? DEFAULT_STEP;
  }

  readLine(text: string, line: number): void {
    const { batch, notes, diagnostics } = this.context;
    const load = /^\s*load(_with_nhcb)?\s+(\d+[a-z][a-z\d]*)\s*$/.exec(text);
    if (this.cleared || /^\s*(#|$)/.test(text)) return;
    if (load && !/\dx\d/.test(load[2])) {
      this.startLoad(load[2], load[1] !== undefined, text);
    } else if (/^\s*eval\w*\s+(instant|range)\b/.test(text)) {
      this.step = undefined;
      notes.add('Only "load" blocks were read; "eval" blocks were skipped.');
    } else if (text.trim() === 'clear') {
      this.cleared = batch.length > 0;
      const message = 'What follows "clear" would replace the series above, so it was not read.';
      if (this.cleared) diagnostics.warn('skipped-after-clear', message, { line, text });
    } else if (this.step !== undefined) this.readSeries(parseSeriesLine(detached(text)), this.step);
  }

  private startLoad(interval: string, convert: boolean, text: string): void {
    const { length } = this.context.batch;
    const open = this.convertible.at(-1);
    if (open) open.to ??= length;
    if (convert) this.convertible.push({ from: length });
    this.step = parseDuration(interval) || undefined;
    if (!this.step)
      throw new LineError(
        'syntax-error',
        'Expected an interval such as 30s or 1m; this block was skipped.',
        text.indexOf(interval) + 1,
      );
  }

  private readSeries(series: SeriesLine, step: number): void {
    const { startTimes } = this;
    this.startTimes = series.kind === 'startTimes' ? series : undefined;
    const belongs =
      series.kind === 'samples' && startTimes && labelsKey(startTimes.labels) === labelsKey(series.labels);
    if (series.kind === 'samples')
      addPoints(this.context, { ...series, step, offsets: belongs ? startTimes.offsets : undefined });
    if (startTimes && !belongs)
      throw new LineError(
        'syntax-error',
        'The "@st" line above must be followed by the samples of its own series.',
      );
  }
}

/** Reads series notation: bare lines such as `up 1x10`, or the `load` commands of a test script. */
export const readNotation: Reader = async (bytes, context) => {
  const reader = new ScriptReader(context);
  await readLines(bytes, context, (text, line) => {
    try {
      reader.readLine(text, line);
    } catch (error) {
      skipLine(context, error, line, text);
    }
  });
  const { length } = context.batch;
  for (const { from, to = length } of reader.convertible)
    await convertClassic(context, { from, to, keepClassic: true });
};
