import { formatLabels, getLabel, labelsKey, NO_LABELS, type Labels } from '../../model/labels/labels';
import {
  ALL_LABELS,
  chosenLabels,
  hasIdentity,
  joinedLabels,
  matchKey,
  type LabelChoice,
} from '../../model/labels/matching';
import { pacedMap } from '../../model/pacer';
import { QueryError } from '../../model/query-error';
import { compareStrings } from '../../model/text/strings';
import type { Binary } from '../../promql/ast';
import { constantScalar, type Context } from '../context';
import { Marks, Table, toTable } from '../vectors/table';
import {
  anyPresent,
  newRow,
  visitRows,
  withSeries,
  type Row,
  type SeriesLabels,
  type Vector,
} from '../vectors/vector';
import { applyToRows, operandOf, PairOperator, type Operand } from './pairs';

/** Delayed name removal delays only what `bool` drops; arithmetic between vectors drops the name at once. */
function joinedSeries(many: Labels, one: Labels, node: Binary, delayed: boolean): SeriesLabels {
  const dropsName = delayed && node.returnsBool;
  return { labels: joinedLabels(many, one, dropsName ? { ...node, returnsBool: false } : node), dropsName };
}

/** Whether a series keeps all its labels through a group modifier. Series that do stay distinct. */
function onlyGains(labels: Labels, copied: readonly string[]): boolean {
  return !hasIdentity(labels) && copied.every((name) => getLabel(labels, name) === '');
}

/**
 * The usual join, where the labels alone show that each series has at most one partner and that no two results can
 * clash. Nothing then needs checking at each step, and results are not held. Gives `undefined` for any other join.
 */
async function simpleJoin(
  node: Binary,
  many: Vector,
  one: Table,
  context: Context,
): Promise<Vector | undefined> {
  const { matching = ALL_LABELS, group } = node;
  const { pacer, options } = context;
  if (node.fillLeft !== undefined || node.fillRight !== undefined) return undefined;
  const byKey = new Map<string, number>();
  await pacedMap(one.series, pacer, ({ labels }, index) => byKey.set(matchKey(labels, matching), index));
  if (byKey.size < one.series.length) return undefined;

  const partners = await pacedMap(
    many.series,
    pacer,
    ({ labels }) => byKey.get(matchKey(labels, matching)) ?? -1,
  );
  let mayClash = false;
  const series = await pacedMap(many.series, pacer, ({ labels }, index) => {
    mayClash ||= !group || !onlyGains(labels, group.labels);
    return joinedSeries(
      labels,
      one.series[partners[index]]?.labels ?? NO_LABELS,
      node,
      options.delayedNameRemoval,
    );
  });
  if (mayClash) {
    const results = new Set<string | number>();
    let pairs = 0;
    await pacedMap(partners, pacer, (partner, index) => {
      if (partner < 0) return;
      pairs++;
      results.add(labelsKey(series[index].labels));
      if (!group) results.add(partner);
    });
    if (results.size < (group ? pairs : 2 * pairs)) return undefined;
  }

  const partnerOf = (row: Row, index: number, from: number, to: number) => {
    const partner = partners[index];
    const { present } = row;
    const { present: partnerPresent, steps } = one;
    const offset = partner * steps;
    if (partner < 0) present.fill(0, from, to);
    else for (let step = from; step < to; step++) present[step] &= partnerPresent[offset + step];
    return partner < 0 ? operandOf(row.values) : operandOf(one.values, offset, one.histograms[partner]);
  };
  const swapped = group?.keyword === 'group_right';
  return withSeries(applyToRows(new PairOperator(node), many, partnerOf, swapped, context), series);
}

/** One half of a pair. */
interface Side {
  readonly labels: Labels;
  readonly operand: Operand;
}

/**
 * Matches two vectors. The "one" side is held and indexed by match key; the "many" side streams past it. In a
 * one-to-one match the left is the "many" side, and may use each key once a step.
 */
class Join {
  readonly output: Table;

  private readonly node: Binary;
  private readonly matching: LabelChoice;
  private readonly one: Table;
  private readonly swapped: boolean;
  private readonly delayed: boolean;
  readonly operator: PairOperator;
  private readonly result: Row;
  /** By match key: the series of the "one" side that has it at each step, counted from 1. */
  private readonly partners: Marks<string>;
  /** By match key: the steps at which it has been paired. */
  private readonly usedKeys: Marks<string>;
  /** With a group modifier, by result series and match key: the steps at which they have been paired. */
  private readonly usedResults: Marks<string>;
  /** By step: two series of the "one" side with one key. It is an error only if there is something to match. */
  private readonly duplicates = new Map<number, [Labels, Labels]>();

  constructor(node: Binary, one: Table, expectedSeries: number, context: Context) {
    this.node = node;
    this.matching = node.matching ?? ALL_LABELS;
    this.one = one;
    this.swapped = node.group?.keyword === 'group_right';
    this.delayed = context.options.delayedNameRemoval;
    this.output = new Table(context, expectedSeries);
    this.operator = new PairOperator(node);
    this.result = newRow(context);
    this.partners = new Marks(context);
    this.usedKeys = new Marks(context);
    this.usedResults = new Marks(context);
  }

  indexOne(index: number, { present }: Row, from: number, to: number): void {
    const { series } = this.one;
    const offset = this.partners.offsetOf(matchKey(series[index].labels, this.matching));
    const { cells } = this.partners;
    for (let step = from; step < to; step++) {
      if (present[step] === 0) continue;
      const rival = cells[offset + step];
      if (rival === 0) cells[offset + step] = index + 1;
      else if (!this.duplicates.has(step))
        this.duplicates.set(step, [series[index].labels, series[rival - 1].labels]);
    }
  }

  refuseDuplicates(matters: (step: number) => boolean): void {
    for (const [step, pair] of this.duplicates) {
      if (!matters(step)) continue;
      const group = formatLabels(chosenLabels(pair[0], this.matching));
      throw this.failure(
        `found duplicate series for the match group ${group} on the ${this.swapped ? 'left' : 'right'} hand-side of ` +
          `the operation: [${pair.map(formatLabels).sort(compareStrings).join(', ')}];many-to-many matching not allowed: matching labels ` +
          'must be unique on one side',
      );
    }
  }

  /** Pairs a series of the "many" side with each partner that it has over time, and with `filler` where it has none. */
  matchMany(labels: Labels, row: Row, from: number, to: number, filler: Operand | undefined): void {
    if (this.duplicates.size > 0)
      this.refuseDuplicates((step) => step >= from && step < to && row.present[step] !== 0);
    const key = matchKey(labels, this.matching);
    const offset = this.partners.find(key);
    if (offset === undefined && !filler) return;
    const { cells } = this.partners;
    const many = { labels, operand: operandOf(row.values, 0, row.histograms) };
    for (let start = from, end = from + 1; start < to; start = end++) {
      const partner = offset === undefined ? 0 : cells[offset + start];
      if (offset === undefined) end = to;
      else while (end < to && cells[offset + end] === partner) end++;
      const one = partner > 0 ? this.sideOf(partner - 1) : filler && this.fillingFor(labels, filler);
      if (one) this.pair(key, many, one, row.present, start, end);
    }
  }

  /** Pairs a series of the "one" side with `filler` at the steps where nothing matched it. */
  fillMany(index: number, { present }: Row, from: number, to: number, filler: Operand): void {
    const one = this.sideOf(index);
    const key = matchKey(one.labels, this.matching);
    const offset = this.usedKeys.offsetOf(key);
    for (let step = from; step < to; step++) if (this.usedKeys.cells[offset + step] !== 0) present[step] = 0;
    this.pair(key, this.fillingFor(one.labels, filler), one, present, from, to);
  }

  private sideOf(index: number): Side {
    const { series, values, steps, histograms } = this.one;
    return { labels: series[index].labels, operand: operandOf(values, index * steps, histograms[index]) };
  }

  private fillingFor(labels: Labels, operand: Operand): Side {
    return { labels: chosenLabels(labels, this.matching), operand };
  }

  private pair(key: string, many: Side, one: Side, paired: Uint8Array, from: number, to: number): void {
    if (!anyPresent(paired, from, to)) return;
    const { node, result, swapped, delayed } = this;
    this.operator.apply(
      (swapped ? one : many).operand,
      (swapped ? many : one).operand,
      paired,
      result,
      from,
      to,
    );
    const outIndex = this.output.findOrAdd(joinedSeries(many.labels, one.labels, node, delayed));
    if (!node.group) {
      if (claim(this.usedKeys, key, paired, from, to)) {
        throw this.failure(
          'multiple matches for labels: many-to-one matching must be explicit (group_left/group_right)',
        );
      }
    } else {
      if (node.fillLeft !== undefined) claim(this.usedKeys, key, paired, from, to);
      if (claim(this.usedResults, `${outIndex} ${key}`, paired, from, to)) {
        throw this.failure('multiple matches for labels: grouping labels must ensure unique matches');
      }
    }
    this.output.merge(outIndex, result, from, to, node);
  }

  private failure(message: string): QueryError {
    return new QueryError('execution', message, this.node);
  }
}

/** Marks the paired steps, and says whether any was marked already. */
function claim(marks: Marks<string>, key: string, paired: Uint8Array, from: number, to: number): boolean {
  const offset = marks.offsetOf(key);
  const { cells } = marks;
  let clashes = 0;
  for (let step = from; step < to; step++) {
    clashes |= cells[offset + step] & paired[step];
    cells[offset + step] |= paired[step];
  }
  return clashes !== 0;
}

/** An arithmetic or comparison operator between two vectors. */
export async function join(node: Binary, left: Vector, right: Vector, context: Context): Promise<Vector> {
  const [many, other] = node.group?.keyword === 'group_right' ? [right, left] : [left, right];
  const one = await toTable(other, context);
  const streamed = await simpleJoin(node, many, one, context);
  if (streamed) return streamed;
  const matcher = new Join(node, one, many.series.length, context);
  // As in Prometheus, `fill_left` stands in for the "many" side and `fill_right` for the "one" side, wherever they are.
  const [manyFiller, oneFiller] = [node.fillLeft, node.fillRight].map((value) =>
    value === undefined ? undefined : operandOf(constantScalar(value, context)),
  );
  await visitRows(one, context, (row, index, from, to) => matcher.indexOne(index, row, from, to));
  if (manyFiller || oneFiller) matcher.refuseDuplicates(() => true);
  await visitRows(many, context, (row, index, from, to) =>
    matcher.matchMany(many.series[index].labels, row, from, to, oneFiller),
  );
  if (manyFiller) {
    await visitRows(one, context, (row, index, from, to) =>
      matcher.fillMany(index, row, from, to, manyFiller),
    );
  }
  matcher.operator.finish(context.annotations);
  return matcher.output;
}
