import { metricName, NO_LABELS, type Labels } from '../../model/labels/labels';
import { Pacer } from '../../model/pacer';
import { compareStrings } from '../../model/text/strings';
import type { Stage } from '../rule';
import { sourceValue } from '../run/actions';
import { compileStage, type Outcome, type Plan } from '../run/stage';
import { addMember, emptyGroup, OUTCOME_CODES, type BulkReport, type Group, type MetricRow } from './report';
import { StageCounter } from './stage-counter';

interface FinalOutcome {
  /** The last stage that the input reached. */
  readonly stage: Stage;
  readonly outcome: Outcome;
  /** The source value on which a rule dropped it. */
  readonly droppedOn: string | undefined;
}

/** Only the rows in sight need to say how they ended, so that is worked out on demand and is in no report. */
export function outcomeFinder(request: BulkRequest): (input: Labels) => FinalOutcome {
  const { plan, target } = request;
  const runs = stagesOf(request).map((stage) => {
    const run = compileStage(plan, stage, target);
    return (input: Labels): FinalOutcome => {
      const values: (string | undefined)[] = [];
      const outcome = run(input, {
        rule(index, labels, _, changed) {
          const rule = plan.rules[stage][index];
          if (typeof rule !== 'string' && !changed) values[index] = sourceValue(rule, labels);
        },
      });
      return { stage, outcome, droppedOn: outcome.kind === 'dropped' ? values[outcome.rule] : undefined };
    };
  });
  return (input) => {
    const first = runs[0](input);
    return runs.length > 1 && first.outcome.kind === 'kept' ? runs[1](first.outcome.labels) : first;
  };
}

export interface BulkRequest {
  readonly plan: Plan;
  readonly subject: 'targets' | 'series';
  /** The final labels of the target that the series come from. */
  readonly target?: Labels;
}

function stagesOf({ plan, subject }: BulkRequest): Stage[] {
  if (subject === 'targets') return ['target'];
  return plan.sends ? ['metric', 'write'] : ['metric'];
}

class MetricCounter {
  private readonly rows = new Map<string, { before: number; after: number[]; group: Group; last: number }>();
  private readonly stageCount: number;

  constructor(stageCount: number) {
    this.stageCount = stageCount;
  }

  countInput(labels: Labels, index: number): void {
    const row = this.rowFor(labels);
    row.before++;
    addMember(row.group, index);
    row.last = index;
  }

  countOutput(labels: Labels, stage: number, index: number): void {
    const row = this.rowFor(labels);
    row.after[stage]++;
    // A series that was renamed belongs to both rows.
    if (row.last !== index) addMember(row.group, index);
    row.last = index;
  }

  report(): MetricRow[] {
    const loss = ({ before, after }: MetricRow) => Math.abs(before - after[after.length - 1]);
    return [...this.rows]
      .map(([name, { before, after, group }]) => ({ name, before, after, group }))
      .sort((a, b) => loss(b) - loss(a) || b.before - a.before || compareStrings(a.name, b.name));
  }

  private rowFor(labels: Labels) {
    const name = metricName(labels);
    let row = this.rows.get(name);
    if (!row)
      this.rows.set(
        name,
        (row = { before: 0, after: Array<number>(this.stageCount).fill(0), group: emptyGroup(), last: -1 }),
      );
    return row;
  }
}

/** Runs the rules over every input. Pauses now and then, so that a newer run can abort it. */
export async function runBulk(
  request: BulkRequest,
  inputs: readonly Labels[],
  signal?: AbortSignal,
): Promise<BulkReport> {
  const { plan, subject, target } = request;
  const stages = stagesOf(request);
  const counters = stages.map((stage) => new StageCounter(plan, stage, target));
  const metrics = subject === 'series' ? new MetricCounter(stages.length) : undefined;
  const outcomes = new Uint8Array(inputs.length);
  const inputNames = new Set<string>();
  const pacer = new Pacer(signal);

  for (let index = 0; index < inputs.length; index++) {
    let labels = inputs[index];
    const previous = index > 0 ? inputs[index - 1] : NO_LABELS;
    for (let i = 0; i < labels.length; i += 2) if (labels[i] !== previous[i]) inputNames.add(labels[i]);
    metrics?.countInput(labels, index);
    for (let stage = 0; stage < counters.length; stage++) {
      const outcome = counters[stage].run(labels, index);
      outcomes[index] = OUTCOME_CODES[outcome.kind];
      if (outcome.kind !== 'kept') break;
      labels = outcome.labels;
      // A duplicate is not stored, so it is not sent either.
      if (!counters[stage].isFirstWith(labels)) break;
      metrics?.countOutput(labels, stage, index);
    }
    if (pacer.due(100)) await pacer.pause();
  }

  const runFirst = compileStage(plan, stages[0], target);
  const stored = (index: number) => {
    const outcome = runFirst(inputs[index]);
    return outcome.kind === 'kept' ? outcome.labels : undefined;
  };
  const reports = counters.map((counter, i) =>
    counter.report(i === 0 ? (index) => inputs[index] : stored, inputs.length),
  );
  return { stages: reports, outcomes, metrics: metrics?.report() ?? [], inputNames };
}
