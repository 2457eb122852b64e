import { useMemo } from 'react';
import { endingFinder } from '../../../relabel/bulk/endings';
import { FATES } from '../../../relabel/bulk/report';
import { targetName } from '../../../relabel/inputs/input';
import { labelSearch } from '../../../relabel/inputs/search';
import { quoted } from '../../../relabel/phrase';
import type { Setup } from '../../../relabel/setup';
import { verdictOf } from '../../../relabel/steps/verdict';
import { SeriesName } from '../../shared/SeriesName';
import { pick } from '../state/store';
import classes from './bulk.module.css';
import { RowTable, type Column } from './RowTable';
import type { BulkResult } from './use-bulk';

export type FateFilter = 'all' | 'kept' | 'dropped';

interface Props {
  setup: Setup;
  result: BulkResult;
  fate: FateFilter;
  search: string;
}

export function InputTable({ setup, result, fate: wanted, search }: Props) {
  const { inputs, report, request } = result;
  const { subject } = request;
  const endingOf = useMemo(() => endingFinder(request), [request]);
  const rows = useMemo(() => {
    const found = labelSearch(search);
    const fits = (index: number) =>
      wanted === 'all' || (report.fates[index] === FATES.kept) === (wanted === 'kept');
    return [...inputs.keys()].filter(
      (index) => fits(index) && (search === '' || found(inputs[index].labels)),
    );
  }, [inputs, report, wanted, search]);

  const name = (index: number) => {
    const { labels } = inputs[index];
    return subject === 'targets' ? (
      <code title={targetName(labels)}>{targetName(labels)}</code>
    ) : (
      <SeriesName labels={labels} />
    );
  };
  const ending = (index: number) => {
    const { labels, report: reported } = inputs[index];
    const { stage, fate, droppedOn } = endingOf(labels);
    const differs = reported && (reported.labels !== undefined) !== (fate.kind === 'kept');
    return (
      <>
        {differs && (
          <span className={classes.differs}>{reported.labels ? 'server keeps it' : 'server drops it'} </span>
        )}
        {fate.kind === 'kept' ? (
          <SeriesName labels={fate.labels} />
        ) : (
          <span className={classes.bad}>
            {fate.kind === 'dropped' ? verdictOf(setup, stage, fate) : 'Not valid'}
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
    { title: subject === 'targets' ? 'Target' : 'Series', width: '50%', cell: name },
    { title: 'Result', cell: ending },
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
