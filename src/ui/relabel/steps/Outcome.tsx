import { Button } from '@mantine/core';
import { Fragment, type ReactNode } from 'react';
import {
  formatLabelName,
  formatLabels,
  labelEntries,
  labelsKey,
  type Labels,
} from '../../../model/labels/labels';
import { quote } from '../../../model/text/strings';
import type { Report } from '../../../relabel/inputs/input';
import type { Stage } from '../../../relabel/rule';
import type { Fate } from '../../../relabel/run/stage';
import type { Setup } from '../../../relabel/setup';
import type { StageTrace } from '../../../relabel/steps/trace';
import { verdictOf } from '../../../relabel/steps/verdict';
import { CopyIcon } from '../../shared/CopyIcon';
import { EmptyState, LoadingState } from '../../shared/States';
import { Prose } from '../Prose';
import { useCase } from '../state/store';
import type { Analysis } from '../state/use-analysis';
import classes from './Outcome.module.css';

const TERMS: Record<Stage, string> = { target: 'Target', metric: 'Stored', write: 'Sent' };

function Pairs({ labels }: { labels: Labels }) {
  if (labels.length === 0) return <p className="dim">No labels are left.</p>;
  return (
    <p className={classes.pairs}>
      {labelEntries(labels).map(([name, value]) => (
        <Fragment key={name}>
          <code>
            <span className={classes.name}>{formatLabelName(name)}</span>=
            <span className={classes.value}>{quote(value)}</span>
          </code>{' '}
        </Fragment>
      ))}
      <CopyIcon text={formatLabels(labels)} what="labels" />
    </p>
  );
}

function Ending({ trace: { stage, fate, steps }, setup }: { trace: StageTrace; setup: Setup }) {
  if (fate.kind === 'kept') {
    const url = steps.flatMap((step) => (step.kind === 'implicit' && step.url) || []).at(0);
    return (
      <>
        <Pairs labels={fate.labels} />
        {url && (
          <p className="dim">
            Scraped at <code>{url}</code>
          </p>
        )}
      </>
    );
  }
  const stop = steps.find(({ effect }) => effect === 'stopped');
  return (
    <>
      <p className={classes.verdict}>{verdictOf(setup, stage, fate)}</p>
      <p>
        {fate.kind === 'blocked'
          ? setup.lists[stage].entries[fate.rule].problems[0].message
          : stop && <Prose phrase={stop.sentence} />}
      </p>
      {fate.kind === 'rejected' && <Pairs labels={fate.labels} />}
    </>
  );
}

function compareWithServer({ labels }: Report, fate: Fate): string {
  if (!labels) return fate.kind === 'kept' ? 'The server drops it.' : 'The server drops it too.';
  if (fate.kind !== 'kept') return 'The server scrapes it.';
  return labelsKey(labels) === labelsKey(fate.labels)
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

/** Stands in for every result while the text gives no rules to run. */
export function Refusal() {
  const problem = useCase((state) => state.config.problems.at(0));
  return (
    <section aria-label="Outcome">
      <EmptyState title="The rules cannot be read">{problem?.message}</EmptyState>
    </section>
  );
}

export function Outcome({ analysis: { setup, traces, runs, unscraped } }: { analysis: Analysis }) {
  const { items, index } = runs.targets;
  const report = items.at(index)?.report;
  const problem = useCase(({ typed }) => typed.targets.problem ?? typed.series.problem);
  if (traces.length === 0 && runs.series.loading) return <LoadingState label="Fetching the series…" />;
  if (traces.length === 0) {
    return (
      <section aria-label="Outcome">
        <EmptyState title={problem ? 'The labels cannot be read' : 'There are no labels to relabel'}>
          {problem?.message ??
            'Type or paste a target or a series, or connect to a server and load its targets.'}
        </EmptyState>
      </section>
    );
  }
  return (
    <section aria-label="Outcome" aria-live="polite" className={classes.outcome}>
      {traces.map((trace) => (
        <Row
          key={trace.stage}
          term={setup.plan.rulesOnly && trace.stage === 'target' ? 'Result' : TERMS[trace.stage]}
          tone={trace.fate.kind === 'kept' ? 'good' : 'bad'}
        >
          <Ending trace={trace} setup={setup} />
          {report && trace.stage === 'target' && (
            <p className="dim">{compareWithServer(report, trace.fate)}</p>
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
