import {
  asCustom,
  asExponential,
  isUnsure,
  type BucketKind,
  type DraftSeries,
  type HistogramDraft,
} from '../../model/api/histogram-draft';
import { countBelow } from '../../model/collections';
import { nativeQuantile } from '../../model/histogram/quantile';
import { labelsKey, METRIC_NAME, metricName, withLabel, type Labels } from '../../model/labels/labels';
import type { SampledSeries } from '../../model/results';
import { quote } from '../../model/text/strings';

// Bounds such as 1, 2, 4 fit both kinds of bucket. A quantile tells them apart: the server interpolates linearly in a
// custom bucket, and on a logarithmic scale in an exponential one.

/** Far from any simple fraction, so that a rank seldom falls on the edge of a bucket, where both kinds agree. */
export const TEST_QUANTILES = [0.3819660113, 0.7236067977];

/** Keeps series apart that differ only in the name, which `histogram_quantile` drops. */
const NAME_LABEL = 'promscope_name';

/** Evaluates an expression: at `time` when given, else at the times of the query in question. */
export type Evaluate = (expression: string, time?: number) => Promise<readonly SampledSeries[]>;

export interface QuantileTest {
  readonly query: string;
  readonly form: 'instant' | 'range' | 'matrix';
  readonly quantile: number;
  readonly evaluate: Evaluate;
}

function kindGiving(value: number, quantile: number, draft: HistogramDraft): BucketKind | undefined {
  if (!draft.fit) return undefined;
  const exponential = nativeQuantile(quantile, asExponential(draft, draft.fit)).value;
  const custom = nativeQuantile(quantile, asCustom(draft)).value;
  const gap = Math.abs(exponential - custom);
  if (!(gap > Math.abs(value) * 1e-11)) return undefined;
  // A value that is neither means that the data changed between the two requests.
  if (Math.abs(value - exponential) < gap / 100) return 'exponential';
  return Math.abs(value - custom) < gap / 100 ? 'custom' : undefined;
}

function quantileQuery({ query, form, quantile }: QuantileTest, named: boolean): string {
  // The line break ends a comment.
  const vector = form === 'matrix' ? `last_over_time(${query}\n)` : `(${query}\n)`;
  const kept = `label_replace(${vector}, ${quote(NAME_LABEL)}, "$1", ${quote(METRIC_NAME)}, "(?s)(.*)")`;
  return `histogram_quantile(${quantile}, ${named ? kept : vector})`;
}

function answerKey(labels: Labels): string {
  return labelsKey(withLabel(withLabel(labels, NAME_LABEL, metricName(labels)), METRIC_NAME, ''));
}

async function ask(series: readonly DraftSeries[], test: QuantileTest, time?: number): Promise<void> {
  const named = series.some(({ labels }) => metricName(labels) !== '');
  const answers = await test.evaluate(quantileQuery(test, named), time);
  const byLabels = new Map(answers.map((answer) => [labelsKey(answer.labels), answer]));
  for (const { labels, drafts } of series) {
    const answer = byLabels.get(answerKey(labels));
    if (!answer) continue;
    const asked = test.form === 'range' ? drafts : drafts.slice(-1);
    for (const draft of asked.filter(isUnsure)) {
      const at = test.form === 'range' ? countBelow(answer.times, draft.time) : 0;
      if (test.form !== 'range' || answer.times[at] === draft.time)
        draft.kind = kindGiving(answer.values[at], test.quantile, draft);
    }
  }
}

/** The series in which no sample shows the kind. */
export function unsettled(series: readonly DraftSeries[]): DraftSeries[] {
  return series.filter(({ drafts }) => drafts.some(isUnsure) && !drafts.some(({ kind }) => kind));
}

/** Irrational bounds are not also chosen by hand, so one step settles a series that has them; the rest inherit. */
function needsEveryStep({ drafts }: DraftSeries): boolean {
  return drafts.some(
    (draft) => isUnsure(draft) && draft.fit && (draft.fit.schema <= 0 || draft.fit.whole === 0),
  );
}

/** Asks the server which kind of buckets the unsure histograms have, and marks them. */
export async function settleBucketKinds(series: readonly DraftSeries[], test: QuantileTest): Promise<void> {
  if (!series.some(({ drafts }) => drafts.some(isUnsure))) return;
  if (test.form === 'range' && !series.some(needsEveryStep)) {
    const times = unsettled(series).map(({ drafts }) => drafts.findLast(isUnsure)?.time ?? -Infinity);
    if (times.length > 0)
      await ask(
        series,
        test,
        times.reduce((a, b) => Math.max(a, b)),
      );
    if (unsettled(series).length === 0) return;
  }
  await ask(series, test);
}
