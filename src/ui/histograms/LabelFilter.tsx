import { Button, CheckIcon, Combobox, useCombobox } from '@mantine/core';
import { IconChevronDown } from '@tabler/icons-react';
import { useState } from 'react';
import { labelValuesRequest } from '../../distribution/load/catalogue';
import type { Matcher } from '../../model/labels/matchers';
import type { TimeRange } from '../../model/time/time';
import { useAnswer } from '../shared/source/use-answers';
import classes from './Histograms.module.css';

interface Props {
  label: string;
  chosen: readonly string[];
  /** The series whose values to offer. */
  matchers: readonly Matcher[];
  range: TimeRange;
  onChange: (values: string[]) => void;
}

const MAX_SHOWN = 100;

/** Options are told apart from the entry that clears them all by this prefix, which any value can follow. */
const VALUE = '=';

export function LabelFilter({ label, chosen, matchers, range, onChange }: Props) {
  const [search, setSearch] = useState('');
  const combobox = useCombobox({
    onDropdownOpen: () => combobox.focusSearchInput(),
    onDropdownClose() {
      setSearch('');
      combobox.resetSelectedOption();
      combobox.focusTarget();
    },
  });
  const { value: listing, failure } = useAnswer(
    combobox.dropdownOpened && labelValuesRequest(label, matchers, range),
  );
  const known = [...new Set([...(listing?.result ?? []), ...chosen])];
  const matching = known.filter((value) => value.toLowerCase().includes(search.toLowerCase()));
  // A value beyond those that were listed can still be typed.
  if (listing?.truncated && search !== '' && !known.includes(search)) matching.unshift(search);
  const toggle = (option: string) => {
    const value = option.slice(VALUE.length);
    if (!option.startsWith(VALUE)) onChange([]);
    else onChange(chosen.includes(value) ? chosen.filter((other) => other !== value) : [...chosen, value]);
  };
  const remark = () => {
    if (failure) return failure.message;
    if (!listing) return 'Loading…';
    if (matching.length === 0) return 'No such value';
    return matching.length > MAX_SHOWN || listing.truncated ? 'Type to find more' : undefined;
  };
  const option = (value: string, text: string, active: boolean) => (
    <Combobox.Option key={value} value={value} active={active} className={classes.option}>
      <CheckIcon size={10} opacity={active ? 1 : 0} aria-hidden />
      <span>{text}</span>
    </Combobox.Option>
  );
  return (
    <Combobox
      store={combobox}
      size="xs"
      width={280}
      position="bottom-start"
      keepMounted={false}
      onOptionSubmit={toggle}
    >
      <Combobox.Target withAriaAttributes={false} withKeyboardNavigation={false}>
        <Button
          variant={chosen.length > 0 ? 'light' : 'default'}
          className={classes.filter}
          aria-haspopup="listbox"
          aria-expanded={combobox.dropdownOpened}
          rightSection={<IconChevronDown size={12} aria-hidden />}
          onClick={() => combobox.toggleDropdown()}
        >
          <span>
            <span className="dim">{label}</span>{' '}
            {chosen.length > 0 ? chosen.map((value) => value || '(none)').join(', ') : 'all'}
          </span>
        </Button>
      </Combobox.Target>
      <Combobox.Dropdown>
        <Combobox.Search
          aria-label={`Search the values of ${label}`}
          placeholder="Search"
          value={search}
          onChange={(event) => {
            setSearch(event.currentTarget.value);
            combobox.resetSelectedOption();
          }}
        />
        <Combobox.Options className={classes.options} aria-label={label} aria-multiselectable>
          {search === '' && option('all', 'All', chosen.length === 0)}
          {matching
            .slice(0, MAX_SHOWN)
            .map((value) => option(VALUE + value, value || '(none)', chosen.includes(value)))}
        </Combobox.Options>
        {remark() && <Combobox.Empty>{remark()}</Combobox.Empty>}
      </Combobox.Dropdown>
    </Combobox>
  );
}
