import { labelsKey, type Labels } from '../../model/labels/labels';
import type { MetricMetadata, MetricType } from '../../model/metadata';
import { formatFloatFixed } from '../../model/text/numbers';
import { quote } from '../../model/text/strings';
import { MINUTE } from '../../model/time/duration';
import { NO_TIME } from '../batch';
import type { ReadContext } from '../context';
import { LineError } from '../errors';
import { addComposite, type Composite } from '../histograms/expand';
import { ResourceLabels, toExemplar, translateMetricName, translateUnit } from './labels';
import {
  DELTA,
  UNSPECIFIED,
  type Metric,
  type NumberDataPoint,
  type OtlpExemplar,
  type ResourceMetrics,
} from './messages';
import { addPoint, fromExplicit, fromExponential, type Point } from './points';
import { OtlpPass } from './second-pass';

const NO_RECORDED_VALUE = 1;
/** Half of PromQL's lookback, so that `target_info` is there whenever the resource's series are. */
const TARGET_INFO_INTERVAL = 2.5 * MINUTE;

type DataPoint = Pick<NumberDataPoint, 'attributes' | 'flags' | 'timeUnixNano' | 'startTimeUnixNano'> & {
  readonly exemplars?: readonly OtlpExemplar[];
};

/** What a data point of any kind has, in Prometheus's terms. */
type Common = Omit<Point, 'value' | 'classic'> & { readonly stale: boolean };

function typeOf({ sum, summary, gauge }: Metric): MetricType {
  if (sum) return sum.isMonotonic ? 'counter' : 'gauge';
  return summary ? 'summary' : gauge ? 'gauge' : 'histogram';
}

function numberOf({ asDouble, asInt }: NumberDataPoint): number {
  const value = asDouble ?? asInt;
  if (value === undefined) throw new LineError('missing-value', 'A point has no value.');
  return value;
}

/** Translates resources as Prometheus's OTLP receiver does. */
export class Translator {
  private readonly context: ReadContext;
  private readonly secondPass: OtlpPass;
  private readonly targetInfoWritten = new Set<string>();
  /** Of the resource being translated: its points' times, and the keys of its series. */
  private times = new Set<number>();
  private series = new Set<string>();

  constructor(context: ReadContext) {
    this.context = context;
    context.secondPass = this.secondPass = new OtlpPass(context);
  }

  add({ resource, scopeMetrics, instrumentationLibraryMetrics }: ResourceMetrics): void {
    const labels = new ResourceLabels(resource.attributes, this.context.options);
    this.times = new Set();
    this.series = this.secondPass.seriesOf(labels.untranslated());
    for (const scope of [...scopeMetrics, ...instrumentationLibraryMetrics]) {
      labels.enterScope(scope);
      for (const metric of scope.metrics) this.orSkip(metric, () => this.addMetric(metric, labels));
    }
    const targetInfo = labels.targetInfo();
    if (targetInfo && this.times.size > 0) this.addTargetInfo(targetInfo);
  }

  private get place() {
    return { line: this.context.batch.line || undefined };
  }

  private orSkip({ name }: Metric, work: () => void): void {
    try {
      work();
    } catch (error) {
      this.context.skip(error, this.place, quote(name));
    }
  }

  private addMetric(metric: Metric, labels: ResourceLabels): void {
    const { gauge, sum, histogram, exponentialHistogram, summary } = metric;
    const { batch, options, diagnostics } = this.context;
    const type = typeOf(metric);
    const name = options.keepOtlpNames ? metric.name : translateMetricName(metric);
    if (name === '') throw new LineError('missing-name', 'The metric has no name that Prometheus could use.');
    const aggregated = sum ?? histogram ?? exponentialHistogram;
    if (!aggregated && !gauge && !summary)
      return diagnostics.warnOnce('no-samples', `${quote(metric.name)} has no data.`, this.place);
    if (aggregated?.aggregationTemporality === UNSPECIFIED) {
      diagnostics.warnOnce(
        'missing-temporality',
        `${quote(metric.name)} does not say whether it is cumulative or delta; it was read as cumulative.`,
        this.place,
      );
    }
    this.describe(name, { type, help: metric.description, unit: translateUnit(metric.unit) });

    const each = <Data extends DataPoint>(
      data: { dataPoints: readonly Data[] } | undefined,
      add: (point: Data, common: Common) => void,
    ) => {
      for (const point of data?.dataPoints ?? [])
        this.orSkip(metric, () => add(point, this.common(point, labels.of(name, point.attributes))));
    };
    const put = (common: Common, read: () => Pick<Point, 'value' | 'classic'>) => {
      if (common.stale) batch.addLabelled(common.labels, common.time, 'stale');
      else if (aggregated?.aggregationTemporality !== DELTA) addPoint(batch, { ...common, ...read() });
      else if (Number.isNaN(common.time)) throw new LineError('missing-timestamp', 'A delta has no time.');
      else this.secondPass.addDelta({ ...common, ...read() });
    };
    const putComposite = (common: Common, composite: Composite) => {
      const { parts, sum: total } = composite;
      const ended = {
        parts: parts.map(({ bound }) => ({ bound, value: 'stale' as const })),
        count: 'stale',
        sum: total === undefined ? total : 'stale',
      } as const;
      addComposite(
        batch,
        common.labels,
        { ...composite, ...(common.stale && ended), formatBound: formatFloatFixed },
        common,
      );
    };

    each(gauge ?? sum, (point, common) => put(common, () => ({ value: numberOf(point) })));
    each(exponentialHistogram, (point, common) => put(common, () => ({ value: fromExponential(point) })));
    each(histogram, (point, common) => {
      if (!common.stale)
        return put(common, () => ({
          value: fromExplicit(point),
          classic: { hasSum: point.sum !== undefined },
        }));
      const parts = [...point.explicitBounds, Infinity].map((bound) => ({ bound, value: 0 }));
      putComposite(common, { label: 'le', parts, count: 0, sum: 0 });
    });
    each(summary, ({ quantileValues, count, sum: total = 0 }, common) => {
      const parts = quantileValues.map(({ quantile, value }) => ({ bound: quantile, value }));
      putComposite(common, { label: 'quantile', parts, count, sum: total });
    });
  }

  private common(
    { timeUnixNano, startTimeUnixNano, flags, exemplars = [] }: DataPoint,
    labels: Labels,
  ): Common {
    if (timeUnixNano !== 0) this.times.add(timeUnixNano);
    this.series.add(labelsKey(labels));
    return {
      labels,
      time: timeUnixNano || NO_TIME,
      startTime: startTimeUnixNano,
      exemplars: exemplars.map(toExemplar),
      stale: (flags & NO_RECORDED_VALUE) !== 0,
    };
  }

  private describe(name: string, metadata: MetricMetadata): void {
    const { batch, diagnostics } = this.context;
    const first = batch.families.get(name) ?? metadata;
    for (const field of ['type', 'unit', 'help'] as const) {
      if (first[field] === metadata[field] || first[field] === '' || metadata[field] === '') continue;
      const both = `${quote(first[field])} and ${quote(metadata[field])}`;
      diagnostics.warnOnce(
        'conflicting-metadata',
        `${quote(name)} has a conflicting ${field}: ${both}. The first is shown; all samples are kept.`,
        this.place,
      );
    }
    batch.families.set(name, {
      type: first.type,
      help: first.help || metadata.help,
      unit: first.unit || metadata.unit,
    });
  }

  private addTargetInfo(labels: Labels): void {
    const { batch } = this.context;
    const series = batch.table.idOf(labels);
    const times = [...this.times].sort((a, b) => a - b);
    const steps = times.map((time) => time - ((time - times[0]) % TARGET_INFO_INTERVAL));
    for (const time of [...steps, ...times.slice(-1)]) {
      const key = `${series} ${time}`;
      if (!this.targetInfoWritten.has(key)) batch.add(series, time, 1);
      this.targetInfoWritten.add(key);
    }
    if (!batch.families.has('target_info'))
      batch.families.set('target_info', { type: 'gauge', help: 'Target metadata', unit: '' });
  }
}
