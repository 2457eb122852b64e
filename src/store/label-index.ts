import { HASH_MASK } from '../model/labels/hash';
import { compareLabels, getLabel, type Labels } from '../model/labels/labels';
import { compileMatcher, type Matcher } from '../model/labels/matchers';
import { compileRegex } from '../model/labels/regex';
import { seededRandom } from '../model/math/random';
import type { Pacer } from '../model/pacer';
import type { SeriesRef } from '../model/sink';
import { detached } from '../model/text/strings';
import { Series } from './series';

/** One label with one value, and the series that have it, oldest first. */
interface Posting {
  readonly value: string;
  /** Random-looking, so that the sum over a series' postings is a hash of its labels. */
  readonly hash: number;
  series: Series[];
}

interface LabelPostings {
  readonly name: string;
  readonly byValue: Map<string, Posting>;
}

interface Lookup {
  readonly name: string;
  readonly value: string;
  readonly label: LabelPostings;
  readonly posting: Posting;
}

/** An RE2 match costs far more a character than the samples that a pacer counts in. */
const WORK_PER_REGEX_CHARACTER = 20;

/** The only values that a matcher accepts, when they can be listed and all need the label to be there. */
function acceptedValues({ op, value }: Matcher): readonly string[] | undefined {
  const values = op === '=' ? [value] : op === '=~' ? compileRegex(value).literals : undefined;
  return values?.includes('') ? undefined : values;
}

async function filterSeries(series: readonly Series[], matcher: Matcher, pacer: Pacer): Promise<Series[]> {
  const test = compileMatcher(matcher);
  const verdicts = new Map<string, boolean>();
  const kept: Series[] = [];
  for (const candidate of series) {
    const value = getLabel(candidate.labels, matcher.name);
    let verdict = verdicts.get(value);
    const work = verdict === undefined ? WORK_PER_REGEX_CHARACTER * (value.length + 1) : 1;
    if (verdict === undefined) verdicts.set(value, (verdict = test(value)));
    if (verdict) kept.push(candidate);
    if (pacer.due(work)) await pacer.pause();
  }
  return kept;
}

/** Finds series by their labels. Each name and value is held once, however many series have it. */
export class LabelIndex {
  private readonly byName = new Map<string, LabelPostings>();
  /** Open addressing: a series whose hash is taken has the next free one. */
  private readonly byHash = new Map<number, Series>();
  private readonly byRef: (Series | undefined)[] = [];
  private readonly random = seededRandom(1);
  /** By position: a series mostly has the labels of the one before. */
  private latestLookups: (Lookup | undefined)[] = [];
  private everySeries: Series[] = [];

  /** Oldest first. */
  get all(): readonly Series[] {
    return this.everySeries;
  }

  get(ref: SeriesRef): Series | undefined {
    return this.byRef[ref];
  }

  findOrAdd(labels: Labels): Series {
    const slot = this.slotOf(labels);
    return this.byHash.get(slot) ?? this.add(labels, slot);
  }

  /** The series that every matcher accepts, oldest first. */
  async select(matchers: readonly Matcher[], pacer: Pacer): Promise<Series[]> {
    const { series, matcher: satisfied } = this.narrowest(matchers);
    let selected = series;
    for (const matcher of matchers) {
      if (matcher !== satisfied) selected = await filterSeries(selected, matcher, pacer);
    }
    return selected;
  }

  /** Each label name, with how many series have each of its values. */
  *postings(): Generator<[name: string, byValue: ReadonlyMap<string, { series: readonly Series[] }>]> {
    for (const { name, byValue } of this.byName.values()) yield [name, byValue];
  }

  retain(keep: (series: Series) => boolean): void {
    const kept = this.everySeries.filter(keep);
    if (kept.length === this.everySeries.length) return;
    for (const series of this.everySeries) if (!keep(series)) this.byRef[series.ref] = undefined;
    this.everySeries = kept;
    for (const { name, byValue } of this.byName.values()) {
      for (const posting of byValue.values()) {
        posting.series = posting.series.filter(keep);
        if (posting.series.length === 0) byValue.delete(posting.value);
      }
      if (byValue.size === 0) this.byName.delete(name);
    }
    this.byHash.clear();
    this.latestLookups = [];
    for (const series of kept) this.byHash.set(this.slotOf(series.labels), series);
  }

  private narrowest(matchers: readonly Matcher[]): { series: Series[]; matcher?: Matcher } {
    let best = { lists: [this.everySeries], size: Infinity, matcher: undefined as Matcher | undefined };
    for (const matcher of matchers) {
      const byValue = this.byName.get(matcher.name)?.byValue;
      const lists = acceptedValues(matcher)?.map((value) => byValue?.get(value)?.series ?? []);
      const size = lists?.reduce((sum, list) => sum + list.length, 0) ?? Infinity;
      if (lists && size < best.size) best = { lists, size, matcher };
    }
    const { lists, matcher } = best;
    return {
      matcher,
      series: lists.length === 1 ? lists[0].slice() : lists.flat().sort((a, b) => a.ref - b.ref),
    };
  }

  private slotOf(labels: Labels): number {
    let slot = 0;
    for (let i = 0; i < labels.length; i += 2) {
      slot = (slot + this.lookUp(labels, i).posting.hash) & HASH_MASK;
    }
    for (; ; slot = (slot + 1) & HASH_MASK) {
      const occupant = this.byHash.get(slot);
      if (!occupant || compareLabels(occupant.labels, labels) === 0) return slot;
    }
  }

  private add(labels: Labels, slot: number): Series {
    const shared = labels.slice();
    const series = new Series(this.byRef.length, shared);
    for (let i = 0; i < labels.length; i += 2) {
      const { label, posting } = this.lookUp(labels, i);
      shared[i] = label.name;
      shared[i + 1] = posting.value;
      // A first push would reserve seventeen slots, and many values have one series.
      if (posting.series.length === 0) posting.series = [series];
      else posting.series.push(series);
    }
    this.byHash.set(slot, series);
    this.byRef.push(series);
    this.everySeries.push(series);
    return series;
  }

  private lookUp(labels: Labels, i: number): Lookup {
    const [name, value, latest] = [labels[i], labels[i + 1], this.latestLookups[i / 2]];
    if (latest?.value === value && latest.name === name) return latest;
    const label = this.label(name);
    return (this.latestLookups[i / 2] = { name, value, label, posting: this.posting(label, value) });
  }

  private label(name: string): LabelPostings {
    let label = this.byName.get(name);
    if (!label) {
      label = { name: detached(name), byValue: new Map() };
      this.byName.set(label.name, label);
    }
    return label;
  }

  private posting({ byValue }: LabelPostings, value: string): Posting {
    let posting = byValue.get(value);
    if (!posting) {
      posting = { value: detached(value), hash: (this.random() * HASH_MASK) | 0, series: [] };
      byValue.set(posting.value, posting);
    }
    return posting;
  }
}
