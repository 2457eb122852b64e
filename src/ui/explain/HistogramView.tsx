import {
  explainHistograms,
  fractionSteps,
  quantileSteps,
  type ExplainedHistogram,
} from '../../explain/nodes/quantile';
import { observedUnit } from '../../explain/tree/unit';
import { formatQuantity, type Unit } from '../../model/text/units';
import type { Call } from '../../promql/ast';
import { printExpr } from '../../promql/print';
import { useMetadata } from '../shared/source/use-metadata';
import { EmptyState } from '../shared/States';
import { BucketChart } from './charts/BucketChart';
import { InterpolationChart } from './charts/InterpolationChart';
import { agrees, Disagreement, Pending, SourceFeedback, Steps } from './common';
import classes from './Explain.module.css';
import { SeriesChoice } from './SeriesChoice';
import { useQuerier } from './use-querier';

const KINDS = {
  classic: 'A classic histogram',
  exponential: 'A native histogram with exponential buckets',
  custom: 'A native histogram with custom buckets',
};

interface CalculationProps {
  histogram: ExplainedHistogram;
  unit: Unit;
}

function SourceAnswer({ ours, histogram: { results }, unit }: CalculationProps & { ours: number }) {
  const differs = results.length > 0 && !results.some(({ value }) => agrees(ours, value));
  return differs && <Disagreement theirs={results[0].value} unit={unit} />;
}

function QuantileView({ histogram, unit, quantile }: CalculationProps & { quantile: number }) {
  const calculation = histogram.quantile(quantile);
  const { bucket, method, rank, value } = calculation;
  const marks = bucket ? [{ rank, label: formatQuantity(value, unit, 4) }] : [];
  return (
    <>
      <div className={classes.charts}>
        <BucketChart
          title={KINDS[histogram.kind]}
          buckets={histogram.buckets}
          shaded={[0, bucket ? rank : 0]}
          marks={marks}
          unit={unit}
        />
        {bucket && Number.isFinite(value) && (method === 'linear' || method === 'exponential') && (
          <InterpolationChart {...{ bucket, rank, value, unit }} spread={method} />
        )}
      </div>
      <SourceAnswer ours={value} {...{ histogram, unit }} />
      <Steps steps={quantileSteps(quantile, calculation, unit)} />
    </>
  );
}

function FractionView({ histogram, unit, limits }: CalculationProps & { limits: readonly number[] }) {
  const calculation = histogram.fraction(limits[0], limits[1]);
  const ranks = [calculation.lower?.rank ?? 0, calculation.upper?.rank ?? 0] as const;
  const marks = calculation.lower
    ? ranks.flatMap((rank, i) =>
        Number.isFinite(limits[i]) && rank > 0 ? { rank, label: formatQuantity(limits[i], unit) } : [],
      )
    : [];
  return (
    <>
      <BucketChart
        title={KINDS[histogram.kind]}
        buckets={histogram.buckets}
        shaded={ranks}
        marks={marks}
        unit={unit}
      />
      <SourceAnswer ours={calculation.value} histogram={histogram} unit="none" />
      <Steps steps={fractionSteps(limits, calculation, unit)} />
    </>
  );
}

/** The buckets behind a quantile or a fraction, and the estimate that is made from them. */
export function HistogramView({ call, time }: { call: Call; time: number }) {
  const unit = observedUnit(call, useMetadata().metadata);
  const { value, failure } = useQuerier(['buckets', printExpr(call)], time, (querier) =>
    explainHistograms(call, querier),
  );
  if (!value) return <Pending failure={failure} />;
  const { histograms, total, parameters, ...feedback } = value;
  return (
    <>
      <SourceFeedback {...feedback} />
      {histograms.length === 0 ? (
        <EmptyState title="No histogram comes in">
          The input needs native histograms, or series with an <code>le</code> label.
        </EmptyState>
      ) : (
        <SeriesChoice items={histograms} total={total} noun="Histogram">
          {(histogram) =>
            call.name === 'histogram_fraction' ? (
              <FractionView {...{ histogram, unit }} limits={parameters} />
            ) : (
              parameters.map((quantile, i) => <QuantileView key={i} {...{ histogram, unit, quantile }} />)
            )
          }
        </SeriesChoice>
      )}
    </>
  );
}
