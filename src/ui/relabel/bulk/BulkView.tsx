import { Button } from '@mantine/core';
import { formatCount, plural } from '../../../model/text/strings';
import { OUTCOME_CODES, type StageReport } from '../../../relabel/bulk/report';
import { ruleName, type Setup } from '../../../relabel/setup';
import { DiagnosticView } from '../../shared/Diagnostic';
import { EmptyState, ErrorState, LoadingState } from '../../shared/States';
import type { Subject } from '../state/case';
import { choose, openGroup } from '../state/store';
import type { Analysis } from '../state/use-analysis';
import { Unscraped } from '../steps/OutcomeView';
import classes from './bulk.module.css';
import { Listings } from './Listings';
import { RuleTallies, Shards } from './RuleTallies';
import type { BulkResult } from './use-bulk';

const KEPT_AS = { target: 'kept', metric: 'stored', write: 'sent' };

function Totals({ result: { report, inputs, request } }: { result: BulkResult }) {
  const sum = (countOf: (stage: StageReport) => number) =>
    report.stages.reduce((total, stage) => total + countOf(stage), 0);
  const duplicates = sum((stage) => stage.duplicates);
  const isSeries = request.subject === 'series';
  const figures = [
    [inputs.length, isSeries ? 'series' : inputs.length === 1 ? 'target' : 'targets'],
    ...report.stages.map(
      (stage) => [stage.distinct + (isSeries ? 0 : stage.duplicates), KEPT_AS[stage.stage]] as const,
    ),
    [sum((stage) => stage.dropped), 'dropped'],
    ...(duplicates > 0
      ? [[duplicates, isSeries ? 'lost to collisions' : 'with the labels of another'] as const]
      : []),
  ] as const;
  return (
    <p className={classes.totals} role="status">
      {figures.map(([figure, word]) => (
        <span key={word}>
          <b>{formatCount(figure)}</b> {word}{' '}
        </span>
      ))}
    </p>
  );
}

function Rejected({ subject, stage: { rejected } }: { subject: Subject; stage: StageReport }) {
  if (rejected.count === 0) return null;
  const show = (
    <Button variant="default" size="compact-xs" onClick={() => openGroup(subject, 'not valid', rejected)}>
      Show why
    </Button>
  );
  const message =
    subject === 'targets'
      ? `Prometheus cannot scrape ${plural(rejected.count, 'target')} as the rules leave them.`
      : `${plural(rejected.count, 'series is', 'series are')} not valid after the rules, so Prometheus would fail the whole scrape.`;
  return (
    <DiagnosticView
      diagnostic={{ id: 'invalid-after-relabeling', severity: 'error', message }}
      actions={show}
    />
  );
}

/** No count means anything while inputs stop at a rule that cannot run. */
function blockingRule(setup: Setup, { report, request }: BulkResult): string | undefined {
  if (!report.outcomes.includes(OUTCOME_CODES.blocked)) return undefined;
  const places = report.stages.map(({ stage }) => ({
    stage,
    index: request.plan.rules[stage].indexOf('invalid'),
  }));
  const place = places.find(({ index }) => index >= 0);
  return place && ruleName(setup, place);
}

/** A bare list of rules runs on targets or on series, never on both. */
function OtherSubject({ subject }: { subject: Subject }) {
  return (
    <EmptyState title={`These rules are run on ${subject === 'targets' ? 'series' : 'targets'}`}>
      <Button
        variant="default"
        onClick={() => choose({ stage: subject === 'targets' ? 'target' : 'metric' })}
      >
        Run them on {subject}
      </Button>
    </EmptyState>
  );
}

export function BulkView({ analysis, subject }: { analysis: Analysis; subject: Subject }) {
  const { setup, runs, unscraped } = analysis;
  const { items, bulk, pools, loading } = runs[subject];
  const { result, current, error } = bulk;
  if (setup.listStage && (setup.listStage === 'target') !== (subject === 'targets'))
    return <OtherSubject subject={subject} />;
  if (loading) return <LoadingState label="Fetching the series…" />;
  if (items.length === 0) {
    return (
      <EmptyState title={`There are no ${subject} to run`}>
        {subject === 'targets'
          ? 'Type or paste some, open a saved targets reply, or connect to a server and load its targets.'
          : 'Open a scrape or paste one under Series. For a file or a server, check the selector there.'}
      </EmptyState>
    );
  }
  if (subject === 'series' && unscraped) {
    return (
      <EmptyState title="The chosen target is not scraped">
        <Unscraped />
      </EmptyState>
    );
  }
  if (error) return <ErrorState title="The rules could not be run" error={error} onRetry={bulk.retry} />;
  if (!result) return <LoadingState label="Running the rules…" />;
  const blocking = blockingRule(setup, result);
  if (blocking)
    return (
      <EmptyState title={`Prometheus would refuse ${blocking}`}>
        Fix it, or switch it off under Steps.
      </EmptyState>
    );
  return (
    <div className={classes.view} aria-busy={!current}>
      <Totals result={result} />
      <Rejected subject={subject} stage={result.report.stages[0]} />
      <RuleTallies setup={setup} result={result} />
      <Shards setup={setup} result={result} />
      <Listings setup={setup} result={result} pools={pools} />
    </div>
  );
}
