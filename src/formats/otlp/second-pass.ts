import { addHistograms } from '../../model/histogram/arithmetic';
import { areCompatible, haveDifferentBounds } from '../../model/histogram/layout';
import { varyingLabels } from '../../model/labels/label-sets';
import { formatSeries, labelsKey, type Labels } from '../../model/labels/labels';
import { quote } from '../../model/text/strings';
import type { ReadContext, SecondPass } from '../context';
import { pastLimit } from '../errors';
import { MAX_SAMPLES } from '../limits';
import { addPoint, type Point } from './points';

/** One resource in one file. */
interface Resource {
  /** Under their OTLP names. */
  readonly attributes: Labels;
  readonly line: number | undefined;
  /** The keys of its series' labels. */
  readonly series: Set<string>;
}

const MAX_ATTRIBUTES_NAMED = 3;

/**
 * Without `service.instance.id`, two replicas give the same series. Their counters then take turns in it, and every
 * turn looks like a reset.
 */
function warnOfMixedResources(files: readonly OtlpPass[]): void {
  const firstOwners = new Map<string, Resource>();
  for (const { resources, context } of files) {
    for (const resource of resources.values()) {
      const rivals = new Set<Resource>();
      for (const series of resource.series) {
        const owner = firstOwners.get(series);
        if (owner) rivals.add(owner);
        else firstOwners.set(series, resource);
      }
      for (const rival of rivals) {
        const differing = varyingLabels([rival.attributes, resource.attributes]);
        if (differing.length === 0) continue;
        const names = differing.slice(0, MAX_ATTRIBUTES_NAMED).map(quote).join(', ');
        context.diagnostics.warnOnce(
          'mixed-resources',
          `Resources that differ in ${names} give the same series, so their points are mixed. Promote such an attribute to keep them apart.`,
          { line: resource.line },
        );
      }
    }
  }
}

/** `undefined` when the two cannot be added without losing bounds. */
function plus(total: Point['value'], delta: Point['value']): Point['value'] | undefined {
  if (typeof total === 'number' || typeof delta === 'number') {
    return typeof total === 'number' && typeof delta === 'number' ? total + delta : undefined;
  }
  return areCompatible(total, delta) && !haveDifferentBounds(total, delta)
    ? addHistograms(total, delta)
    : undefined;
}

/** Turns the deltas of one target's files into running totals, each written to the file it came from. */
async function accumulateDeltas(files: readonly OtlpPass[]): Promise<void> {
  const all = files.flatMap(({ context, deltas }) => deltas.map((delta) => ({ context, delta })));
  all.sort((a, b) => a.delta.time - b.delta.time || a.delta.startTime - b.delta.startTime);
  const latest = new Map<string, { readonly delta: Point; readonly total: Point }>();
  for (const { context, delta } of all) {
    const { batch, notes, pacer, diagnostics } = context;
    if (pacer.due(10)) await pacer.pause();
    const key = labelsKey(delta.labels);
    const before = latest.get(key);
    if (before?.delta.time === delta.time && before.delta.startTime === delta.startTime) {
      diagnostics.warnOnce(
        'duplicate-delta',
        `${formatSeries(delta.labels)} has two deltas for one interval; only the first is counted.`,
      );
      continue;
    }
    const value = before && plus(before.total.value, delta.value);
    if (before && value === undefined) {
      diagnostics.warnOnce(
        'delta-buckets-change',
        `The buckets of ${formatSeries(delta.labels)} change, so its totals start again there.`,
      );
    }
    const total =
      before && value !== undefined ? { ...delta, value, startTime: before.total.startTime } : delta;
    latest.set(key, { delta, total });
    batch.line = 0;
    addPoint(batch, total);
    notes.add('Deltas were added up into running totals.');
  }
}

/** Until it is added up, a delta takes the memory of about this many floats. */
const DELTA_COST = 10;

/** What one file of OTLP leaves for later: deltas add up across a target's files, and resources mix across them. */
export class OtlpPass implements SecondPass {
  readonly kind = 'otlp';
  readonly context: ReadContext;
  readonly deltas: Point[] = [];
  /** By the key of their attributes. */
  readonly resources = new Map<string, Resource>();

  constructor(context: ReadContext) {
    this.context = context;
  }

  get pending(): number {
    return this.deltas.length;
  }

  addDelta(delta: Point): void {
    if (this.deltas.push(delta) * DELTA_COST > this.context.batch.maxSamples)
      throw pastLimit(MAX_SAMPLES, "floats' worth of samples");
  }

  /** Where to list the series of a resource. */
  seriesOf(attributes: Labels): Set<string> {
    const key = labelsKey(attributes);
    const line = this.context.batch.line || undefined;
    const resource = this.resources.get(key) ?? { attributes, line, series: new Set() };
    this.resources.set(key, resource);
    return resource.series;
  }

  run(files: readonly OtlpPass[]): Promise<void> {
    warnOfMixedResources(files);
    return accumulateDeltas(files);
  }
}
