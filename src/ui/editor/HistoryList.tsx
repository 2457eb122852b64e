import { Button, Combobox, TextInput, useCombobox } from '@mantine/core';
import { IconSearch } from '@tabler/icons-react';
import { useState } from 'react';
import { formatQuantity } from '../../model/text/units';
import { clearHistory, loadHistory } from './history';
import classes from './HistoryList.module.css';

/** More of a query than fits in its row. */
const SHOWN_CHARACTERS = 400;

function age(time: number): string {
  const seconds = (Date.now() - time) / 1000;
  return seconds < 60 ? 'just now' : `${formatQuantity(seconds, 'seconds', 1)} ago`;
}

export default function HistoryList({ onPick }: { onPick: (query: string) => void }) {
  const [history, setHistory] = useState(loadHistory);
  const [filter, setFilter] = useState('');
  const combobox = useCombobox({ opened: true });
  const words = filter.toLowerCase().split(/\s+/);
  const shown = history.filter(({ query }) => words.every((word) => query.toLowerCase().includes(word)));
  const clear = () => {
    clearHistory();
    setHistory([]);
  };
  return (
    <Combobox store={combobox} onOptionSubmit={(index) => onPick(shown[Number(index)].query)}>
      <div className={classes.header}>
        <Combobox.EventsTarget withExpandedAttribute>
          <TextInput
            autoFocus
            flex={1}
            aria-label="Search the history"
            placeholder="Search the history"
            leftSection={<IconSearch size={14} aria-hidden />}
            value={filter}
            onChange={(event) => {
              setFilter(event.currentTarget.value);
              combobox.resetSelectedOption();
            }}
          />
        </Combobox.EventsTarget>
        <Button variant="default" disabled={history.length === 0} onClick={clear}>
          Clear history
        </Button>
      </div>
      <Combobox.Options
        aria-label="Past queries"
        className={classes.list}
        tabIndex={shown.length > 0 ? 0 : -1}
      >
        {shown.map(({ query, time }, i) => (
          <Combobox.Option key={query} value={String(i)} className={classes.entry}>
            <code>{query.slice(0, SHOWN_CHARACTERS)}</code>
            <span className={`caption ${classes.age}`}>{age(time)}</span>
          </Combobox.Option>
        ))}
      </Combobox.Options>
      {shown.length === 0 && (
        <p className={classes.empty}>
          {history.length > 0
            ? 'No past query has these words.'
            : 'The queries that you run will be kept here, in this browser.'}
        </p>
      )}
    </Combobox>
  );
}
