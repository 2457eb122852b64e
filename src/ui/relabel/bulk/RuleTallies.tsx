import { formatCount } from '../../../model/text/strings';
import type { RuleTally } from '../../../relabel/bulk/report';
import { ruleName, type RulePlace, type Setup } from '../../../relabel/setup';
import { summarizeRule } from '../../../relabel/steps/summary';
import { openGroup } from '../state/store';
import { RuleSwitch } from '../steps/StageSteps';
import classes from './bulk.module.css';
import { count, RowTable, type Column } from './RowTable';
import type { BulkResult } from './use-bulk';

interface Props {
  setup: Setup;
  result: BulkResult;
}

type Row = RuleTally & RulePlace;

function rowsOf({ report }: BulkResult): Row[] {
  return report.stages.flatMap(({ stage, rules }) =>
    rules.map((tally, index) => ({ ...tally, stage, index })),
  );
}

export function RuleTallies({ setup, result }: Props) {
  const rows = rowsOf(result);
  if (rows.length === 0) return null;
  const describe = ({ stage, index }: Row) => {
    const rule = setup.lists[stage].entries.at(index)?.rule;
    return (
      <>
        <span className={classes.number}>
          {stage === 'write' && 'write '}
          {index + 1}
        </span>{' '}
        <b>{rule?.action ?? 'invalid'}</b> <code className="dim">{rule && summarizeRule(rule)}</code>
      </>
    );
  };
  const columns: Column<Row>[] = [
    { title: 'Rule', cell: describe },
    { title: 'Reached', minor: true, width: '72px', numeric: true, cell: ({ reached }) => count(reached) },
    { title: 'Changed', width: '72px', numeric: true, cell: ({ changed }) => count(changed) },
    {
      title: 'Dropped',
      width: '72px',
      numeric: true,
      cell: ({ dropped }) => <span className={classes.bad}>{count(dropped)}</span>,
    },
    { title: 'On', width: '48px', cell: (place) => <RuleSwitch setup={setup} place={place} /> },
  ];
  const open = (row: Row) => {
    const { changed, dropped, reached, members } = row;
    const verb = changed > 0 ? 'changed by' : dropped > 0 ? 'dropped by' : 'reaching';
    openGroup(result.request.subject, `${verb} rule ${row.index + 1}`, {
      count: changed || dropped || reached,
      members,
    });
  };
  return <RowTable label="Rules" rows={rows} columns={columns} onOpen={open} className={classes.rules} />;
}

/** For each `hashmod` rule, how the inputs spread over its shards. */
export function Shards({ setup, result }: Props) {
  return rowsOf(result).map(({ sharding, reached, ...place }) => {
    if (!sharding || reached === 0) return null;
    const { shards, modulus } = sharding;
    const largest = Math.max(1, ...shards.map((shard) => shard.count));
    const title = `Shards of ${ruleName(setup, place)}`;
    return (
      <section key={title} aria-label={title}>
        <h3 className="caption">
          {title}
          {shards.length < modulus && `: the first ${shards.length} of ${modulus}`}
        </h3>
        <div className={classes.shards}>
          {shards.map((shard, i) => (
            <button
              key={i}
              type="button"
              disabled={shard.count === 0}
              onClick={() => openGroup(result.request.subject, `in shard ${i}`, shard)}
            >
              <span className="dim">Shard {i}</span> <b>{formatCount(shard.count)}</b>{' '}
              <span className="dim">{Math.round((100 * shard.count) / reached)}%</span>
              <span className={classes.bar} style={{ width: `${(100 * shard.count) / largest}%` }} />
            </button>
          ))}
        </div>
      </section>
    );
  });
}
