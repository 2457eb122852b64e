import { compareLabels, labelsKey, type Labels } from '../../model/labels/labels';
import { MAX_COLLISIONS, MAX_ROW_MEMBERS, MAX_SHARDS } from '../limits';
import { matchesOnlyUnanchored } from '../patterns';
import { matchesNames, usesRegex, type RelabelRule, type Stage } from '../rule';
import { sourceValue } from '../run/actions';
import type { LabelSet } from '../run/label-set';
import {
  compileStage,
  type Outcome,
  type Observer,
  type Plan,
  type PlannedRule,
  type RunStage,
} from '../run/stage';
import {
  addMember,
  emptyGroup,
  type Collision,
  type Group,
  type RuleTally,
  type StageReport,
} from './report';

interface Duplicate extends Group {
  readonly labels: Labels;
}

interface Seen {
  readonly labels: Labels;
  readonly first: number;
  /** Another set with the same hash. */
  readonly next: Seen | undefined;
  duplicate?: Duplicate;
}

/** FNV-1a over the values, cut to a small integer. A joined string as the key took a fifth of a run. */
function hashLabels(labels: Labels): number {
  let hash = 0x811c9dc5;
  for (let i = 1; i < labels.length; i += 2) {
    const value = labels[i];
    const name = labels[i - 1];
    hash = Math.imul(hash ^ (name.length << 16) ^ name.charCodeAt(name.length - 1), 0x01000193);
    for (let at = 0; at < value.length; at++) hash = Math.imul(hash ^ value.charCodeAt(at), 0x01000193);
  }
  return hash >> 2;
}

/** Tells label sets apart, and gathers the inputs that share one. */
class DistinctSets {
  size = 0;
  /** The sets that came more than once. */
  readonly repeated: Duplicate[] = [];
  private readonly byHash = new Map<number, Seen>();

  /** Says whether the set is new. */
  add(labels: Labels, index: number): boolean {
    const hash = hashLabels(labels);
    const next = this.byHash.get(hash);
    let seen = next;
    while (seen && compareLabels(seen.labels, labels) !== 0) seen = seen.next;
    if (!seen) {
      this.byHash.set(hash, { labels, first: index, next });
      this.size++;
      return true;
    }
    if (!seen.duplicate) this.repeated.push((seen.duplicate = { labels, count: 1, members: [seen.first] }));
    addMember(seen.duplicate, index);
    return false;
  }
}

/** A regex that matches nothing is tried unanchored on the values of this many inputs, spread over all. */
const NEAR_MISS_INPUTS = 300;

function newTally(rule: PlannedRule): RuleTally {
  const tally = { reached: 0, matched: 0, changed: 0, dropped: 0, members: [] };
  if (typeof rule === 'string' || rule.action !== 'hashmod') return tally;
  const shards = Array.from({ length: Math.min(Number(rule.modulus), MAX_SHARDS) }, emptyGroup);
  return { ...tally, sharding: { shards, modulus: rule.modulus } };
}

/** Runs one stage on many inputs and counts what happens. */
export class StageCounter implements Observer {
  private readonly stage: Stage;
  private readonly rules: readonly PlannedRule[];
  private readonly runStage: RunStage;
  private readonly tallies: RuleTally[];
  private readonly outputs = new DistinctSets();
  private readonly rejected = emptyGroup();
  private entered = 0;
  private current = 0;

  constructor(plan: Plan, stage: Stage, target: Labels | undefined) {
    this.stage = stage;
    this.rules = plan.rules[stage];
    this.runStage = compileStage(plan, stage, target);
    this.tallies = this.rules.map(newTally);
  }

  run(input: Labels, index: number): Outcome {
    this.current = index;
    this.entered++;
    const outcome = this.runStage(input, this);
    if (outcome.kind === 'rejected') addMember(this.rejected, index);
    if (outcome.kind === 'dropped') this.recordAffected(this.tallies[outcome.rule]).dropped++;
    return outcome;
  }

  rule(index: number, labels: LabelSet, matched: boolean, changed: boolean): void {
    const tally = this.tallies[index];
    if (tally.reached++ < MAX_ROW_MEMBERS && tally.changed + tally.dropped === 0)
      tally.members.push(this.current);
    if (matched) tally.matched++;
    if (changed) this.recordAffected(tally).changed++;
    if (!tally.sharding) return;
    const shard = tally.sharding.shards.at(
      Number(labels.get((this.rules[index] as RelabelRule).targetLabel)),
    );
    if (shard) addMember(shard, this.current);
  }

  /** Records what the last input came out as, and says whether it is the first to. */
  isFirstWith(labels: Labels): boolean {
    return this.outputs.add(labels, this.current);
  }

  /** `inputAt` gives an input as it entered this stage, if it did. */
  report(inputAt: (index: number) => Labels | undefined, total: number): StageReport {
    this.findNearMisses(inputAt, total);
    const groups = this.outputs.repeated.toSorted((a, b) => b.count - a.count);
    const blame = (group: Duplicate): Collision => ({
      ...group,
      rule: this.mergingRule(inputAt(group.members[0]), inputAt(group.members[1])),
    });
    return {
      stage: this.stage,
      rules: this.tallies,
      entered: this.entered,
      dropped: this.tallies.reduce((sum, { dropped }) => sum + dropped, 0),
      rejected: this.rejected,
      distinct: this.outputs.size,
      duplicates: groups.reduce((sum, { count }) => sum + count - 1, 0),
      collisionCount: groups.length,
      collisions: groups.slice(0, MAX_COLLISIONS).map(blame),
    };
  }

  /** The first input that a rule changes or drops displaces those that only reached it. */
  private recordAffected(tally: RuleTally): RuleTally {
    if (tally.changed + tally.dropped === 0) tally.members = [];
    if (tally.members.length < MAX_ROW_MEMBERS && tally.members.at(-1) !== this.current)
      tally.members.push(this.current);
    return tally;
  }

  private mergingRule(first: Labels | undefined, second: Labels | undefined): number | undefined {
    if (!first || !second || labelsKey(first) === labelsKey(second)) return undefined;
    const [one, other] = [first, second].map((input) => {
      const keys = new Map<number, string>();
      this.runStage(input, { rule: (index, labels) => keys.set(index, labelsKey(labels.toLabels())) });
      return keys;
    });
    return [...one].find(([index, key]) => other.get(index) === key)?.[0];
  }

  private findNearMisses(inputAt: (index: number) => Labels | undefined, total: number): void {
    const tried = this.rules.map((rule, i) =>
      typeof rule !== 'string' && usesRegex(rule) && this.tallies[i].matched === 0
        ? { rule, texts: new Set<string>() }
        : undefined,
    );
    if (!tried.some(Boolean)) return;
    const collect: Observer = {
      rule(index, labels) {
        const idle = tried[index];
        if (!idle) return;
        for (const text of matchesNames(idle.rule) ? labels.names : [sourceValue(idle.rule, labels)])
          idle.texts.add(text);
      },
    };
    for (let index = 0; index < total; index += Math.ceil(total / NEAR_MISS_INPUTS)) {
      const input = inputAt(index);
      if (input) this.runStage(input, collect);
    }
    tried.forEach((idle, i) => {
      if (idle)
        this.tallies[i].nearMiss = [...idle.texts].find((text) =>
          matchesOnlyUnanchored(idle.rule.regex, text),
        );
    });
  }
}
