import { withoutEmptyBuckets } from '../../src/model/histogram/arithmetic';
import { CUSTOM_BUCKETS_SCHEMA, EMPTY_HISTOGRAM } from '../../src/model/histogram/histogram';
import { getLabel, labelsKey, METRIC_NAME, metricName, withLabel } from '../../src/model/labels/labels';
import { parseFloatText } from '../../src/model/text/numbers';
import type { Store } from '../../src/store/store';
import type { ScriptSeries } from './script';

/** `parts` maps each bound, and `count` and `sum`, to a value. */
function customBucketHistogram(parts) {
  const customValues = [...parts.keys()].filter(Number.isFinite).sort((a, b) => a - b);
  const count = parts.get('count') ?? parts.get(Infinity) ?? parts.get(customValues.at(-1)) ?? 0;
  const cumulative = [...customValues.map((bound) => parts.get(bound)), parts.get(Infinity) ?? count];
  const counts = cumulative.map((total, i) => total - (cumulative[i - 1] ?? 0));
  if (counts.some((own) => own < 0) || cumulative.at(-1) !== count) {
    throw new Error('load_with_nhcb needs cumulative buckets that end at the count');
  }
  return withoutEmptyBuckets({
    ...EMPTY_HISTOGRAM,
    schema: CUSTOM_BUCKETS_SCHEMA,
    count,
    sum: parts.get('sum') ?? 0,
    customValues,
    positive: { indexes: [...counts.keys()], counts },
  });
}

/** For `load_with_nhcb`: each classic histogram again, as a native one with custom buckets. */
function asNativeHistograms(series: ScriptSeries[]): ScriptSeries[] {
  const families = new Map();
  for (const { labels, points } of series) {
    const [, name, suffix] = /^(.*)_(bucket|count|sum)$/.exec(metricName(labels)) ?? [];
    const part = suffix === 'bucket' ? parseFloatText(getLabel(labels, 'le')) : suffix;
    if (part === undefined || Number.isNaN(part)) continue;
    const base = withLabel(withLabel(labels, 'le', ''), METRIC_NAME, name);
    if (!families.has(labelsKey(base))) families.set(labelsKey(base), { labels: base, moments: [] });
    const { moments } = families.get(labelsKey(base));
    points.forEach((point, i) => {
      if (point.type === 'float' && !moments[i]?.has(part)) (moments[i] ??= new Map()).set(part, point.value);
    });
  }
  return [...families.values()].map(({ labels, moments }) => ({
    labels,
    points: Array.from(moments, (parts) =>
      parts ? { type: 'histogram', histogram: customBucketHistogram(parts) } : { type: 'missing' },
    ),
  }));
}

export function loadSeries(store: Store, { series, step, withNhcb }) {
  // Of two lines for one series in a block, the later one counts.
  const distinct = [...new Map(series.map((one) => [labelsKey(one.labels), one])).values()];
  for (const { labels, points, startOffsets } of withNhcb
    ? [...distinct, ...asNativeHistograms(distinct)]
    : distinct) {
    const ref = store.series(labels);
    points.forEach((point, i) => {
      const time = i * step;
      const startTime = startOffsets?.[i] === undefined ? undefined : time + startOffsets[i];
      if (point.type === 'float') store.float(ref, time, point.value, startTime);
      else if (point.type === 'histogram') store.histogram(ref, time, point.histogram, startTime);
      else if (point.type === 'stale') store.stale(ref, time);
    });
  }
}
