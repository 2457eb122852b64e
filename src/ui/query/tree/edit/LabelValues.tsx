import { TextInput } from '@mantine/core';
import { useState } from 'react';
import { addMatcher, selectorsToNarrow } from '../../../../explain/tree/edits/matchers';
import { formatMatcher } from '../../../../model/labels/matchers';
import { plural, quote } from '../../../../model/text/strings';
import classes from './Edit.module.css';
import type { Editing } from './editing';

const MAX_VALUES = 20;
const SEARCH_FROM = 8;

/** A label's values, each of which can become a matcher on the selectors under the node. */
export function LabelValues({
  editing: { node, text, labelsOf, offer },
  name,
}: {
  editing: Editing;
  name: string;
}) {
  const [search, setSearch] = useState('');
  const labels = labelsOf(node);
  if (!labels) return <span className="dim">Waiting for its series…</span>;
  const values = labels.find((label) => label.name === name)?.values ?? [];
  const found = values.filter((value) => value.name.toLowerCase().includes(search.toLowerCase()));
  const filterButton = (op: '=' | '!=', value: string) => {
    const matcher = { name, op, value };
    const selectors = selectorsToNarrow(node, matcher, labelsOf);
    const { title, ...button } = offer(selectors.flatMap((selector) => addMatcher(selector, matcher, text)));
    const action = `Add ${formatMatcher(matcher)}`;
    const reach =
      selectors.length > 0
        ? `${action} to ${plural(selectors.length, 'selector')}`
        : 'No selector has this value';
    return (
      <button type="button" className={classes.toggle} aria-label={action} title={title ?? reach} {...button}>
        {op}
      </button>
    );
  };
  return (
    <>
      <div>
        <code>{name}</code> <span className="dim">has {plural(values.length, 'value')}</span>
      </div>
      {values.length >= SEARCH_FROM && (
        <TextInput
          aria-label="Find a value"
          placeholder="Find a value"
          value={search}
          onChange={(event) => setSearch(event.currentTarget.value)}
        />
      )}
      <div className={classes.list}>
        {found.slice(0, MAX_VALUES).map(({ name: value, count }) => (
          <div key={value} className={classes.value}>
            <code>{quote(value)}</code> <span>{plural(count, 'series', 'series')}</span>
            {filterButton('=', value)}
            {filterButton('!=', value)}
          </div>
        ))}
        {found.length > MAX_VALUES && (
          <p>Search to see the other {plural(found.length - MAX_VALUES, 'value')}.</p>
        )}
        {found.length === 0 && <p>No value contains that.</p>}
      </div>
    </>
  );
}
