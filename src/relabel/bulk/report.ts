import type { Labels } from '../../model/labels/labels';
import { MAX_ROW_MEMBERS } from '../limits';
import type { Stage } from '../rule';

/** Some of the inputs: how many, and the positions of the first of them. */
export interface Group {
  count: number;
  readonly members: number[];
}

export function emptyGroup(): Group {
  return { count: 0, members: [] };
}

export function addMember(group: Group, index: number): void {
  if (group.count++ < MAX_ROW_MEMBERS) group.members.push(index);
}

export interface Sharding {
  /** One for each shard, or for the first of very many. */
  readonly shards: readonly Group[];
  readonly modulus: bigint;
}

export interface RuleTally {
  reached: number;
  matched: number;
  changed: number;
  dropped: number;
  /** The first inputs that it dropped or changed; if there are none, the first that reached it. */
  members: number[];
  /** For a regex that matched nothing: a text that it would match, were it not anchored. */
  nearMiss?: string;
  sharding?: Sharding;
}

/** Inputs that end up with the same labels. */
export interface Collision extends Group {
  readonly labels: Labels;
  /** The rule that made the first two alike; absent when no rule did. */
  readonly rule: number | undefined;
}

export interface StageReport {
  readonly stage: Stage;
  readonly rules: readonly RuleTally[];
  readonly entered: number;
  readonly dropped: number;
  /** Passed the rules, but cannot be used. */
  readonly rejected: Group;
  /** Distinct label sets that came out. */
  readonly distinct: number;
  /** Inputs that came out with the labels of an earlier one. */
  readonly duplicates: number;
  readonly collisionCount: number;
  /** The largest first. */
  readonly collisions: readonly Collision[];
}

export interface MetricRow {
  readonly name: string;
  readonly before: number;
  /** Distinct series of this name after each stage. */
  readonly after: readonly number[];
  /** The inputs that had this name, or got it. */
  readonly group: Group;
}

/** How an input ended, in `BulkReport.outcomes`. */
export const OUTCOME_CODES = { kept: 0, dropped: 1, rejected: 2, blocked: 3 } as const;

export interface BulkReport {
  readonly stages: readonly StageReport[];
  readonly outcomes: Uint8Array;
  /** For series: those that lose most first. */
  readonly metrics: readonly MetricRow[];
  readonly inputNames: ReadonlySet<string>;
}
