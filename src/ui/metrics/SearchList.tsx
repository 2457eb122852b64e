import { CloseButton, TextInput } from '@mantine/core';
import { IconSearch } from '@tabler/icons-react';
import { useVirtualizer } from '@tanstack/react-virtual';
import {
  Fragment,
  useEffect,
  useId,
  useLayoutEffect,
  useRef,
  useState,
  type KeyboardEvent,
  type ReactNode,
} from 'react';
import { matchedSpans } from '../../model/text/search';
import classes from './SearchList.module.css';

/** Text with the parts that a search matched in bold. */
export function Matched({ text, search }: { text: string; search: string }) {
  const spans = matchedSpans(text, search);
  return (
    <>
      {spans.map(({ from, to }, i) => (
        <Fragment key={from}>
          {text.slice(spans[i - 1]?.to ?? 0, from)}
          <b>{text.slice(from, to)}</b>
        </Fragment>
      ))}
      {text.slice(spans.at(-1)?.to ?? 0)}
    </>
  );
}

interface Props {
  /** What the rows are: "metrics". */
  label: string;
  placeholder: string;
  search: string;
  onSearch: (search: string) => void;
  takesFocus?: boolean;
  /** Beside the search field. */
  controls?: ReactNode;
  /** Between the search field and the rows. */
  children?: ReactNode;
  /** Stands in for the rows when there are none. */
  empty: ReactNode;
  /** Changes when the rows are other rows, which takes the list back to its top. */
  rowsKey: string;
  count: number;
  rowHeight: number;
  renderRow: (index: number) => ReactNode;
  isSelected?: (index: number) => boolean;
  onPick: (index: number) => void;
  onShown?: (first: number, last: number) => void;
}

const MOVES = new Map([
  ['ArrowDown', 1],
  ['ArrowUp', -1],
  ['PageDown', 10],
  ['PageUp', -10],
]);

/** A search field over a list of any length. The arrow keys and Enter work from the field as from the list. */
export function SearchList(props: Props) {
  const { label, search, onSearch, rowsKey, count, rowHeight, onPick, onShown } = props;
  const id = useId();
  const scroller = useRef<HTMLDivElement>(null);
  const [cursor, setCursor] = useState({ rowsKey, index: -1 });
  const active = cursor.rowsKey === rowsKey ? Math.min(cursor.index, count - 1) : -1;
  const rows = useVirtualizer({
    count,
    getScrollElement: () => scroller.current,
    estimateSize: () => rowHeight,
    overscan: 6,
  });
  const items = rows.getVirtualItems();
  const [first, last] = [items[0]?.index ?? 0, items.at(-1)?.index ?? -1];
  useEffect(() => onShown?.(first, last), [onShown, first, last]);
  useLayoutEffect(() => {
    if (scroller.current) scroller.current.scrollTop = 0;
  }, [rowsKey]);

  const onKeyDown = (event: KeyboardEvent) => {
    const move = MOVES.get(event.key);
    if (count === 0 || (!move && event.key !== 'Enter')) return;
    event.preventDefault();
    const index = Math.max(0, Math.min(count - 1, active + (move ?? 0)));
    setCursor({ rowsKey, index });
    rows.scrollToIndex(index);
    if (!move) onPick(index);
  };
  const activeId = active >= first && active <= last ? `${id}-${active}` : undefined;
  return (
    <div className={classes.searchList}>
      <div className={classes.header}>
        <TextInput
          autoFocus={props.takesFocus}
          data-autofocus={props.takesFocus || undefined}
          flex={1}
          role="combobox"
          aria-label={`Search ${label}`}
          aria-controls={id}
          aria-expanded={count > 0}
          aria-activedescendant={activeId}
          placeholder={props.placeholder}
          spellCheck={false}
          autoComplete="off"
          leftSection={<IconSearch size={14} aria-hidden />}
          rightSection={
            search && <CloseButton size="sm" aria-label="Clear the search" onClick={() => onSearch('')} />
          }
          value={search}
          onChange={(event) => onSearch(event.currentTarget.value)}
          onKeyDown={onKeyDown}
        />
        {props.controls}
      </div>
      {props.children}
      {count === 0 && props.empty}
      <div
        ref={scroller}
        id={id}
        role="listbox"
        aria-label={label}
        aria-activedescendant={activeId}
        tabIndex={count > 0 ? 0 : -1}
        className={classes.rows}
        onKeyDown={onKeyDown}
      >
        <div style={{ height: rows.getTotalSize(), paddingTop: items[0]?.start }}>
          {items.map(({ index }) => (
            <div
              key={index}
              id={`${id}-${index}`}
              role="option"
              aria-selected={props.isSelected?.(index) ?? false}
              aria-posinset={index + 1}
              aria-setsize={count}
              data-active={index === active || undefined}
              className={classes.row}
              style={{ height: rowHeight }}
              onClick={() => onPick(index)}
            >
              {props.renderRow(index)}
            </div>
          ))}
        </div>
      </div>
    </div>
  );
}
