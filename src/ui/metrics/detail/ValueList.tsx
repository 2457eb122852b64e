import { useMemo, useState, type ReactNode } from 'react';
import { valuesRequest } from '../../../metrics/cardinality';
import { MAX_LISTED } from '../../../metrics/limits';
import { revealed, formatCount } from '../../../model/text/strings';
import type { CountedSeries } from '../../../sources/source';
import { retryFailed, useAnswer } from '../../shared/source/use-answers';
import { EmptyState, ErrorState, LoadingState } from '../../shared/States';
import { Bar } from '../cardinality/LabelTable';
import { Panel } from '../Panel';
import { Matched, SearchList } from '../SearchList';

interface Props {
  title: string;
  /** What a click does. */
  subtitle: string;
  counted: CountedSeries;
  label: string;
  controls?: ReactNode;
  onPick: (value: string) => void;
}

/** A label's values with their series counts, largest first. Give it a `key` of the label. */
export function ValueList({ title, subtitle, counted, label, controls, onPick }: Props) {
  const [search, setSearch] = useState('');
  const { value, failure, outdated } = useAnswer(valuesRequest(counted, label), { keepPrevious: true });
  const found = useMemo(() => value?.index.search(search) ?? [], [value, search]);
  const counts = value?.counts ?? [];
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
          {outdated ? '…' : formatCount(count)} <span className="dim">series</span>
          <Bar part={outdated ? 0 : count} whole={counts[0].count} />
        </span>
      </>
    );
  };
  const failed = failure && (
    <ErrorState title="The values could not be counted" error={failure} onRetry={retryFailed} />
  );
  return (
    <Panel
      isList
      title={title}
      subtitle={
        counts.length >= MAX_LISTED ? `Only the ${formatCount(MAX_LISTED)} largest. ${subtitle}` : subtitle
      }
    >
      <SearchList
        label={title.replace(/^./, (first) => first.toLowerCase())}
        placeholder="Search"
        search={search}
        onSearch={setSearch}
        controls={controls}
        empty={
          failed ||
          (value && !outdated ? <EmptyState title="Nothing matches" /> : <LoadingState label="Counting…" />)
        }
        rowsKey={JSON.stringify([search, counted.matchers])}
        count={found.length}
        rowHeight={26}
        renderRow={renderRow}
        onPick={(row) => onPick(counts[found[row]].name)}
      />
    </Panel>
  );
}
