import {
  describeWindow,
  explainWindow,
  rateSteps,
  seriesInWindow,
  type Windowed,
  type WindowSeries,
} from '../../explain/nodes/window';
import { isCall } from '../../explain/syntax';
import { namesIn } from '../../model/labels/label-sets';
import type { Labels } from '../../model/labels/labels';
import type { Call } from '../../promql/ast';
import { printExpr } from '../../promql/print';
import { Callout } from '../shared/Callout';
import { Sentence } from '../shared/Sentence';
import { SampleChart } from './charts/SampleChart';
import { agrees, Disagreement, NoInput, Pending, Steps, useUnitOf } from './common';
import { SeriesChoice } from './SeriesChoice';
import { useQuerier } from './use-querier';

interface Props {
  window: Windowed;
  /** The function that is applied to the window, if that is the node to explain. */
  call?: Call;
  time: number;
}

/** Functions whose result is a level of the series itself, and so has a place on its axis. */
const GIVES_LEVEL = /^(avg|min|max|quantile|first|last)_over_time$|^double_exponential_smoothing$/;

function OneSeries(props: Props & { labels: Labels; siblings: readonly Labels[] }) {
  const { labels, siblings, window, call, time } = props;
  const unit = useUnitOf()(window);
  const subject = ['window', printExpr(call ?? window), labels, namesIn(siblings)] as const;
  const { value: explanation, failure } = useQuerier(subject, time, (querier) =>
    explainWindow(window, call, labels, siblings, querier),
  );
  if (!explanation) return <Pending failure={failure} />;
  const { samples, values, range, calculation, result } = explanation;
  const theirs = result && (result.histogram?.count ?? result.value);
  const used = window.kind === 'vectorSelector' ? 1 : isCall(call, 'irate', 'idelta') ? 2 : undefined;
  return (
    <>
      {samples && (
        <SampleChart
          times={samples.times}
          {...{ values, range, calculation, used }}
          unit={samples.histograms || calculation ? 'none' : unit}
          level={call && GIVES_LEVEL.test(call.name) ? theirs : undefined}
        />
      )}
      {samples?.histograms && (
        <Callout level="info">
          The samples are native histograms, shown here by their counts.
          {calculation && ' Each bucket is scaled alike.'}
        </Callout>
      )}
      {calculation && theirs !== undefined && !agrees(calculation.value, theirs) && (
        <Disagreement theirs={theirs} />
      )}
      {call && calculation && result ? (
        <Steps steps={rateSteps(call.name, calculation, explanation)} />
      ) : (
        <p>
          <Sentence prose={describeWindow(window, call, explanation)} />
        </p>
      )}
    </>
  );
}

function resetRemark({ hasReset }: WindowSeries): string {
  return hasReset ? ' has a reset' : '';
}

/** One series' samples in a window, and what a function makes of them. */
export function WindowView(props: Props) {
  const { window, call, time } = props;
  const { value, failure } = useQuerier(['series in window', printExpr(call ?? window)], time, (querier) =>
    seriesInWindow(window, call, querier),
  );
  if (!value) return <Pending failure={failure} />;
  if (value.series.length === 0) return <NoInput />;
  const siblings = value.series.map(({ labels }) => labels);
  return (
    <SeriesChoice items={value.series} total={value.total} noun="Series" remarkOn={resetRemark}>
      {({ labels }) => <OneSeries {...props} labels={labels} siblings={siblings} />}
    </SeriesChoice>
  );
}
