import { useMemo, useState, type ReactNode } from 'react';
import { revealed, formatCount } from '../../../model/text/strings';
import { MAX_LISTED } from '../../shared/source/listings';
import { EmptyState, ErrorState, LoadingState } from '../../shared/States';
import { Bar } from '../Bar';
import type { Matching } from '../cardinality/counting';
import { isOutdated, useValues } from '../cardinality/use-counts';
import { Matched } from '../Matched';
import { Panel } from '../Panel';
import { SearchList } from '../SearchList';

interface Props {
  title: string;
  /** What a click does. */
  note: string;
  matching: Matching;
  label: string;
  controls?: ReactNode;
  onPick: (value: string) => void;
}

/** A label's values with their series counts, largest first. Give it a `key` of the label. */
export function ValueList({ title, note, matching, label, controls, onPick }: Props) {
  const [search, setSearch] = useState('');
  const { data, error, refetch } = useValues(matching, label);
  const isStale = isOutdated(data, matching.matchers);
  const found = useMemo(() => data?.index.search(search) ?? [], [data, search]);
  const counts = data?.counts ?? [];
  const renderRow = (row: number) => {
    const { name, count } = counts[found[row]];
    return (
      <>
        {name === '' ? (
          <i className="dim">not set</i>
        ) : (
          <code title={name}>
            <Matched text={revealed(name)} search={search} />
          </code>
        )}
        <span className="quantity">
          {isStale ? '…' : formatCount(count)} <span className="dim">series</span>
          <Bar part={count} whole={counts[0].count} />
        </span>
      </>
    );
  };
  const failure = error && (
    <ErrorState title="The values could not be counted" error={error} onRetry={() => void refetch()} />
  );
  return (
    <Panel
      isList
      title={title}
      note={counts.length >= MAX_LISTED ? `Only the ${formatCount(MAX_LISTED)} largest. ${note}` : note}
    >
      <SearchList
        label={title.replace(/^./, (first) => first.toLowerCase())}
        placeholder="Search"
        search={search}
        onSearch={setSearch}
        controls={controls}
        empty={
          failure || (data ? <EmptyState title="Nothing matches" /> : <LoadingState label="Counting…" />)
        }
        rowsKey={JSON.stringify([search, matching.matchers])}
        count={error ? 0 : found.length}
        rowHeight={26}
        renderRow={renderRow}
        onPick={(row) => onPick(counts[found[row]].name)}
      />
    </Panel>
  );
}
