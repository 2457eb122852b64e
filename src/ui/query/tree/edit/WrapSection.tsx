import { TextInput } from '@mantine/core';
import { useState } from 'react';
import { wrap, wrappersFor } from '../../../../explain/tree/edits/wrap';
import classes from './Edit.module.css';
import type { Editing } from './editing';

/** Each is tried before it is offered, which on a long query takes too long for the whole catalogue. */
const MAX_TRIED = 12;

export function WrapSection({ editing: { node, offer } }: { editing: Editing }) {
  const [search, setSearch] = useState('');
  const wrappers = wrappersFor(node);
  if (wrappers.length === 0) return null;
  const wanted = search.trim().toLowerCase();
  const found = wrappers
    .filter(({ name }) => name.includes(wanted))
    .sort((a, b) => Number(b.name === wanted) - Number(a.name === wanted));
  const offers = found
    .slice(0, MAX_TRIED)
    .map((signature) => ({ signature, ...offer(wrap(node, signature)) }));
  return (
    <section>
      <h3>Wrap in</h3>
      <TextInput
        flex={1}
        aria-label="Find a function or aggregation"
        placeholder={`Search ${wrappers.length} functions`}
        value={search}
        onChange={(event) => setSearch(event.currentTarget.value)}
        onKeyDown={(event) => {
          if (event.key !== 'Enter') return;
          event.preventDefault();
          offers.find(({ disabled }) => !disabled)?.onClick();
        }}
      />
      <div className={classes.list}>
        {offers.map(({ signature: { name, description }, title, ...button }) => (
          <button
            key={name}
            type="button"
            className={classes.wrapper}
            aria-label={`Wrap in ${name}`}
            title={title ?? description}
            {...button}
          >
            <code>{name}</code> <span>{description}</span>
          </button>
        ))}
        {found.length === 0 && <p>No function of that name takes this subexpression.</p>}
      </div>
    </section>
  );
}
