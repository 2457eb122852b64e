import { Select } from '@mantine/core';
import { useMemo, useState, type ReactNode } from 'react';
import { varyingLabels } from '../../model/labels/label-sets';
import { formatSeries, keepLabels, labelsKey, type Labels } from '../../model/labels/labels';
import { formatCount } from '../../model/text/strings';
import { SeriesName } from '../shared/SeriesName';
import classes from './Explain.module.css';

const MAX_OPTIONS = 100;

interface Props<Item> {
  /** At least one. */
  items: readonly Item[];
  total: number;
  /** What the items are, such as "Series". */
  noun: string;
  remarkOn?: (item: Item) => string;
  children: (item: Item) => ReactNode;
}

/** Lets the user pick the one series that a drawing is about. The choice lasts through a change of time. */
export function SeriesChoice<Item extends { readonly labels: Labels }>({
  items,
  total,
  noun,
  remarkOn,
  children,
}: Props<Item>) {
  const [key, setKey] = useState<string>();
  const at = Math.max(
    items.findIndex(({ labels }) => labelsKey(labels) === key),
    0,
  );
  const options = useMemo(() => {
    // What all have in common would push what tells them apart out of sight.
    const telling = varyingLabels(items.map(({ labels }) => labels));
    return items.map((item, i) => ({
      value: String(i),
      label: formatSeries(keepLabels(item.labels, telling)) + (remarkOn?.(item) ?? ''),
    }));
  }, [items, remarkOn]);
  const count = formatCount(total);
  return (
    <>
      {items.length === 1 ? (
        items[0].labels.length > 0 && (
          <p>
            <SeriesName labels={items[0].labels} />
          </p>
        )
      ) : (
        <Select
          classNames={{
            root: classes.choice,
            label: classes.choiceLabel,
            wrapper: classes.choiceBox,
            input: classes.choiceText,
            option: classes.choiceText,
          }}
          label={
            total > items.length ? `${noun} (${formatCount(items.length)} of ${count})` : `${noun} (${count})`
          }
          data={options}
          value={String(at)}
          onChange={(value) => setKey(labelsKey(items[Number(value)].labels))}
          onFocus={(event) => event.currentTarget.select()}
          limit={MAX_OPTIONS}
          allowDeselect={false}
          nothingFoundMessage="None has that text"
          searchable
        />
      )}
      {children(items[at])}
    </>
  );
}
