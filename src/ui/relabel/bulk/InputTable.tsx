import { useMemo } from 'react';
import { OUTCOME_CODES } from '../../../relabel/bulk/report';
import { outcomeFinder } from '../../../relabel/bulk/run-bulk';
import { labelSearch, targetName } from '../../../relabel/inputs/input';
import type { Setup } from '../../../relabel/setup';
import { verdictOf } from '../../../relabel/steps/summary';
import { quoted } from '../../../relabel/wording';
import { SeriesName } from '../../shared/SeriesName';
import { pick } from '../state/store';
import classes from './bulk.module.css';
import { RowTable, type Column } from './RowTable';
import type { BulkResult } from './use-bulk';

export type OutcomeFilter = 'all' | 'kept' | 'dropped';

interface Props {
  setup: Setup;
  result: BulkResult;
  outcome: OutcomeFilter;
  search: string;
}

export function InputTable({ setup, result, outcome: wanted, search }: Props) {
  const { inputs, report, request } = result;
  const { subject } = request;
  const outcomeOf = useMemo(() => outcomeFinder(request), [request]);
  const rows = useMemo(() => {
    const found = labelSearch(search);
    const fits = (index: number) =>
      wanted === 'all' || (report.outcomes[index] === OUTCOME_CODES.kept) === (wanted === 'kept');
    return [...inputs.keys()].filter(
      (index) => fits(index) && (search === '' || found(inputs[index].labels)),
    );
  }, [inputs, report, wanted, search]);

  const nameCell = (index: number) => {
    const { labels } = inputs[index];
    return subject === 'targets' ? (
      <code title={targetName(labels)}>{targetName(labels)}</code>
    ) : (
      <SeriesName labels={labels} />
    );
  };
  const resultCell = (index: number) => {
    const { labels, report: reported } = inputs[index];
    const { stage, outcome, droppedOn } = outcomeOf(labels);
    const differs = reported && (reported.labels !== undefined) !== (outcome.kind === 'kept');
    return (
      <>
        {differs && (
          <span className={classes.differs}>{reported.labels ? 'server keeps it' : 'server drops it'} </span>
        )}
        {outcome.kind === 'kept' ? (
          <SeriesName labels={outcome.labels} />
        ) : (
          <span className={classes.bad}>
            {outcome.kind === 'dropped' ? verdictOf(setup, stage, outcome) : 'Not valid'}
          </span>
        )}
        {droppedOn !== undefined && (
          <span className="dim">
            {' '}
            on <code>{quoted(droppedOn)}</code>
          </span>
        )}
      </>
    );
  };
  const columns: Column<number>[] = [
    { title: subject === 'targets' ? 'Target' : 'Series', width: '50%', cell: nameCell },
    { title: 'Result', cell: resultCell },
  ];
  const walk =
    rows.length < inputs.length
      ? { title: wanted === 'all' ? 'found' : wanted, count: rows.length, members: rows }
      : undefined;
  return (
    <RowTable
      label={subject === 'targets' ? 'Targets' : 'Series'}
      rows={rows}
      columns={columns}
      onOpen={(index) => pick(subject, { index, walk })}
      empty={search === '' ? `None is ${wanted}.` : 'None here has that in its labels.'}
    />
  );
}
