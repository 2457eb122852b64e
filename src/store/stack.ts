import { countBelow, countUpTo } from '../model/collections';
import { labelsKey, type Labels } from '../model/labels/labels';
import type { Matcher } from '../model/labels/matchers';
import { pacedMap, type Pacer } from '../model/pacer';
import type { TimeRange } from '../model/time/time';
import { Columns } from './columns';
import { medianInterval } from './statistics';
import {
  ALL_TIME,
  SampleReader,
  type ReadOptions,
  type Samples,
  type SeriesSet,
  type Storage,
} from './storage';
import { Store } from './store';

/** A merged series is a copy, so a batch of them is cut at about a megabyte. */
const MAX_BATCH_SAMPLES = 60_000;
/** Handling a series costs about as much as this many of its samples. */
const SAMPLES_PER_SERIES = 50;

function mergeSamples(layers: readonly Samples[], { start, end }: TimeRange): Samples {
  const sampledAbove = (layer: number, time: number) =>
    layers.slice(0, layer).some(({ times, length }) => times[countUpTo(times, time, length) - 1] === time);
  const stale = new Set(
    layers.flatMap(({ staleTimes = [] }, layer) => staleTimes.filter((time) => !sampledAbove(layer, time))),
  );
  const next = layers.map(({ times, length }) => countBelow(times, start, length));
  const ends = layers.map(({ times, length }) => countUpTo(times, end, length));
  const merged = new Columns(ends.reduce((sum, to, layer) => sum + Math.max(to - next[layer], 0), 0));
  const staleTimes = (merged.staleTimes = [...stale].sort((a, b) => a - b));
  for (let latest = -Infinity; ;) {
    const due = layers.map(({ times }, layer) => (next[layer] < ends[layer] ? times[next[layer]] : Infinity));
    const time = Math.min(...due);
    if (time === Infinity) return merged;
    const layer = due.indexOf(time);
    const from = next[layer]++;
    if (time === latest || stale.has(time)) continue;
    // Blocks seldom overlap, so a layer is copied for as long as it is ahead of the others.
    const until = Math.min(...due.with(layer, staleTimes[countUpTo(staleTimes, time)] ?? Infinity));
    next[layer] = Math.max(from + 1, countBelow(layers[layer].times, until, ends[layer]));
    merged.pushFrom(layers[layer], from, next[layer]);
    latest = merged.times[merged.length - 1];
  }
}

interface StackedSeries {
  readonly labels: Labels;
  /** The layers that have it, first to last, with its index in the set of each. */
  readonly places: [layer: number, index: number][];
}

async function* loadMerged(wanted: StackedSeries[], sets: SeriesSet[], range: TimeRange, pacer: Pacer) {
  const indexes = sets.map((): number[] => []);
  await pacedMap(wanted, pacer, ({ places }) => places.map(([layer, index]) => indexes[layer].push(index)));
  const readers = sets.map((set, layer) => new SampleReader(set, indexes[layer]));
  const positions = sets.map(() => 0);
  const batch: Samples[] = [];
  let size = 0;
  for (const { places } of wanted) {
    const layers: Samples[] = [];
    for (const [layer] of places) {
      const position = positions[layer]++;
      let samples;
      while ((samples = readers[layer].read(position)) instanceof Promise) await samples;
      layers.push(samples);
    }
    batch.push(layers.length === 1 ? layers[0] : mergeSamples(layers, range));
    const work = batch[batch.length - 1].length + SAMPLES_PER_SERIES;
    if (pacer.due(work)) await pacer.pause();
    if ((size += work) < MAX_BATCH_SAMPLES) continue;
    size = 0;
    yield batch.splice(0);
  }
  yield batch;
}

/** Several storages as one. Equal label sets are one series, and an earlier layer wins over a later one. */
export class StorageStack implements Storage {
  private readonly layers: readonly Storage[];
  private readonly precedence: 'sample' | 'series';

  /**
   * By `sample`, a series has the samples and stale markers of every layer, and of two at one time the earlier
   * layer's. By `series`, it comes whole from the first layer that has it at any time, whatever range is asked for.
   */
  constructor(layers: readonly Storage[], precedence: 'sample' | 'series') {
    this.layers = layers;
    this.precedence = precedence;
  }

  get span(): TimeRange | undefined {
    const times = this.layers.flatMap(({ span }) => (span ? [span.start, span.end] : []));
    return times.length === 0 ? undefined : { start: Math.min(...times), end: Math.max(...times) };
  }

  get families() {
    return new Map(this.layers.toReversed().flatMap(({ families }) => [...families]));
  }

  async sampleInterval(options: ReadOptions): Promise<number | undefined> {
    for (const layer of this.layers) {
      const interval = await layer.sampleInterval(options);
      if (interval !== undefined) return interval;
    }
    // Each layer is a single scrape, but together they may be more.
    const set = await this.select([], ALL_TIME, options);
    for await (const batch of set.load([...set.series.keys()])) {
      const interval = medianInterval(batch);
      if (interval !== undefined) return interval;
    }
    return undefined;
  }

  async select(matchers: readonly Matcher[], range: TimeRange, options: ReadOptions) {
    const { pacer } = options;
    const sets: SeriesSet[] = [];
    const byLabels = new Map<string, StackedSeries>();
    for (const [layer, storage] of this.layers.entries()) {
      const set = (sets[layer] = await storage.select(matchers, range, options));
      const hidden = set.series.length > 0 ? await this.hiddenIn(layer, matchers, options) : undefined;
      await pacedMap(set.series, pacer, ({ labels }, index) => {
        const key = labelsKey(labels);
        if (hidden?.has(key)) return;
        const known = byLabels.get(key);
        if (known) known.places.push([layer, index]);
        else byLabels.set(key, { labels, places: [[layer, index]] });
      });
    }
    const series = [...byLabels.values()];
    return {
      series,
      sampleCount: sets.reduce((sum, set) => sum + set.sampleCount, 0),
      load: (indexes: readonly number[]) =>
        loadMerged(
          indexes.map((index) => series[index]),
          sets,
          range,
          pacer,
        ),
    };
  }

  /** Those of every layer, once each, whatever the precedence. */
  async exemplars(matchers: readonly Matcher[], range: TimeRange, options: ReadOptions) {
    const all = new Store();
    for (const layer of this.layers) {
      for (const { labels, exemplars } of (await layer.exemplars?.(matchers, range, options)) ?? []) {
        for (const exemplar of exemplars) all.exemplar(all.series(labels), exemplar);
      }
    }
    return all.exemplars([], range, options);
  }

  private async hiddenIn(layer: number, matchers: readonly Matcher[], { pacer, signal }: ReadOptions) {
    const keys = new Set<string>();
    for (const above of this.precedence === 'series' ? this.layers.slice(0, layer) : []) {
      const { series } = await above.select(matchers, ALL_TIME, { pacer, signal, labelsOnly: true });
      await pacedMap(series, pacer, ({ labels }) => keys.add(labelsKey(labels)));
    }
    return keys;
  }
}
