import { Button } from '@mantine/core';
import { Fragment, type ReactNode } from 'react';
import {
  formatLabelName,
  formatLabels,
  labelEntries,
  labelsKey,
  type Labels,
} from '../../../model/labels/labels';
import type { Prose } from '../../../model/text/prose';
import { quote } from '../../../model/text/strings';
import type { ReportedTarget } from '../../../relabel/inputs/input';
import type { Stage } from '../../../relabel/rule';
import type { Outcome } from '../../../relabel/run/stage';
import type { Setup } from '../../../relabel/setup';
import { verdictOf } from '../../../relabel/steps/summary';
import type { StageTrace } from '../../../relabel/steps/trace';
import syntax from '../../editor/code.module.css';
import { CopyIcon } from '../../shared/CopyIcon';
import { Sentence } from '../../shared/Sentence';
import { EmptyState, LoadingState } from '../../shared/States';
import { useCase } from '../state/store';
import type { Analysis } from '../state/use-analysis';
import classes from './OutcomeView.module.css';

const TERMS: Record<Stage, string> = { target: 'Target', metric: 'Stored', write: 'Sent' };

function Pairs({ labels }: { labels: Labels }) {
  if (labels.length === 0) return <p className="dim">No labels are left.</p>;
  return (
    <p className={classes.pairs}>
      {labelEntries(labels).map(([name, value]) => (
        <Fragment key={name}>
          <code>
            <span className={syntax.label}>{formatLabelName(name)}</span>=
            <span className={syntax.string}>{quote(value)}</span>
          </code>{' '}
        </Fragment>
      ))}
      <CopyIcon text={formatLabels(labels)} what="labels" />
    </p>
  );
}

function StageOutcome({ trace: { stage, outcome, steps }, setup }: { trace: StageTrace; setup: Setup }) {
  if (outcome.kind === 'kept') {
    const url = steps.flatMap((step) => (step.kind === 'implicit' && step.url) || []).at(0);
    return (
      <>
        <Pairs labels={outcome.labels} />
        {url && (
          <p className="dim">
            Scraped at <code>{url}</code>
          </p>
        )}
      </>
    );
  }
  const why =
    outcome.kind === 'blocked'
      ? setup.lists[stage].entries[outcome.rule].errors[0].message
      : steps.find(({ effect }) => effect === 'stopped')?.sentence;
  return (
    <>
      <p className={classes.verdict}>{verdictOf(setup, stage, outcome)}</p>
      <p>{why && <Sentence prose={why} />}</p>
      {outcome.kind === 'rejected' && <Pairs labels={outcome.labels} />}
    </>
  );
}

function compareWithServer({ labels }: ReportedTarget, outcome: Outcome): string {
  if (!labels) return outcome.kind === 'kept' ? 'The server drops it.' : 'The server drops it too.';
  if (outcome.kind !== 'kept') return 'The server scrapes it.';
  return labelsKey(labels) === labelsKey(outcome.labels)
    ? 'The server gives it the same labels.'
    : 'The server gives it other labels.';
}

function Row({ term, tone, children }: { term: string; tone: 'good' | 'bad' | 'none'; children: ReactNode }) {
  return (
    <div className={classes.row} data-tone={tone}>
      <h3>{term}</h3>
      <div>{children}</div>
    </div>
  );
}

export function Unscraped() {
  return (
    <p className="dim">
      Nothing is scraped from this target.{' '}
      <Button variant="subtle" size="compact-xs" onClick={() => useCase.setState({ attach: false })}>
        Run the series without it
      </Button>
    </p>
  );
}

function NoOutcome({ title, why }: { title: string; why: Prose | undefined }) {
  return (
    <section aria-label="Outcome">
      <EmptyState title={title}>{why && <Sentence prose={why} />}</EmptyState>
    </section>
  );
}

/** Stands in for every result while the text gives no rules to run. */
export function UnreadableRules() {
  const error = useCase((state) => state.config.errors.at(0));
  return <NoOutcome title="The rules cannot be read" why={error?.message} />;
}

export function OutcomeView({ analysis: { setup, traces, runs, unscraped } }: { analysis: Analysis }) {
  const { items, index } = runs.targets;
  const report = items.at(index)?.report;
  const error = useCase(({ typed }) => typed.targets.error ?? typed.series.error);
  if (traces.length === 0) {
    if (runs.series.loading) return <LoadingState label="Fetching the series…" />;
    if (error) return <NoOutcome title="The labels cannot be read" why={error.message} />;
    const why = 'Type or paste a target or a series, or connect to a server and load its targets.';
    return <NoOutcome title="There are no labels to relabel" why={why} />;
  }
  return (
    <section aria-label="Outcome" aria-live="polite" className={classes.outcome}>
      {traces.map((trace) => (
        <Row
          key={trace.stage}
          term={setup.plan.rulesOnly && trace.stage === 'target' ? 'Result' : TERMS[trace.stage]}
          tone={trace.outcome.kind === 'kept' ? 'good' : 'bad'}
        >
          <StageOutcome trace={trace} setup={setup} />
          {report && trace.stage === 'target' && (
            <p className="dim">{compareWithServer(report, trace.outcome)}</p>
          )}
        </Row>
      ))}
      {unscraped && (
        <Row term={TERMS.metric} tone="none">
          <Unscraped />
        </Row>
      )}
    </section>
  );
}
