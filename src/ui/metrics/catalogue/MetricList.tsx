import { Button, NativeSelect } from '@mantine/core';
import { useDebouncedValue } from '@mantine/hooks';
import { IconChevronRight, IconFolders, IconSortDescending } from '@tabler/icons-react';
import { useCallback, useMemo, useState } from 'react';
import { activeSeriesRequest } from '../../../metrics/cardinality';
import { withActiveCounts, type MetricFamily, type SeriesCount } from '../../../metrics/families';
import { prefixRows, type PrefixGroup } from '../../../metrics/prefixes';
import { formatCount, plural } from '../../../model/text/strings';
import { unitOf } from '../../../model/text/units';
import { IconButton } from '../../shared/IconButton';
import { useActiveSource } from '../../shared/source/active-source';
import { useAnswer } from '../../shared/source/use-answers';
import { EmptyState } from '../../shared/States';
import { formatSeriesCount } from '../figures';
import { Matched, SearchList } from '../SearchList';
import { TypeBadge } from '../TypeBadge';
import { NOTHING_OPEN, type ChangeView, type MetricsView } from '../view';
import classes from './MetricList.module.css';
import { PrefixTrail } from './PrefixTrail';

interface Props {
  families: readonly MetricFamily[];
  found: readonly MetricFamily[];
  selected: MetricFamily | undefined;
  /** Whether the source's statistics have answered, so that what is still uncounted needs a query. */
  countsSettled: boolean;
  takesFocus: boolean;
  view: MetricsView;
  change: ChangeView;
}

const SCROLL_PAUSE = 300;

/** Counts the metrics in sight that a server's statistics left out, with one query once scrolling pauses. */
function useLateCounts(shown: readonly (MetricFamily | PrefixGroup)[], enabled: boolean) {
  const { now } = useActiveSource();
  const lacking = shown.flatMap((row) => ('members' in row && !row.isCounted ? row.members : []));
  const [settled] = useDebouncedValue(JSON.stringify(lacking), SCROLL_PAUSE);
  const names: string[] = JSON.parse(settled);
  // The counts are by name, so those of the last rows cannot be taken for others'.
  const { value } = useAnswer(enabled && names.length > 0 && activeSeriesRequest(names, now), {
    priority: 'background',
    keepPrevious: true,
  });
  return (family: MetricFamily) => (value ? withActiveCounts(family, value) : family);
}

function Count({ of }: { of: SeriesCount }) {
  // Only a count of a server's active series can be zero: the metric has had others.
  const isIdle = of.isCounted && of.series === 0;
  const count = formatSeriesCount(of);
  return (
    <span className={classes.count}>
      {!isIdle && count} <span className="dim">{isIdle ? 'none active' : count && 'series'}</span>
    </span>
  );
}

function FamilyRow({ family, search }: { family: MetricFamily; search: string }) {
  const unit = family.unit || unitOf(family.name);
  return (
    <>
      <code title={family.name}>
        <Matched text={family.name} search={search} />
      </code>
      <Count of={family} />
      <span className={`caption ${classes.about}`}>
        <TypeBadge type={family.type} isGuessed={family.isGuessed} />
        {unit !== 'none' && ` · ${unit}`}
        {family.help && ` · ${family.help}`}
      </span>
    </>
  );
}

function GroupRow({ group }: { group: PrefixGroup }) {
  return (
    <>
      <code className={classes.group}>{group.prefix}…</code>
      <Count of={group} />
      <span className={`caption ${classes.about}`}>
        {plural(group.families.length, 'metric')} <IconChevronRight size={12} aria-hidden />
      </span>
    </>
  );
}

function Toggle({ on, ...props }: { on: boolean } & Parameters<typeof IconButton>[0]) {
  return (
    <IconButton
      size={30}
      aria-pressed={on}
      variant={on ? 'light' : 'subtle'}
      color={on ? 'accent' : 'gray'}
      {...props}
    />
  );
}

export function MetricList({ families, found, selected, countsSettled, takesFocus, view, change }: Props) {
  const { search, type, prefix, grouped, bySeries } = view;
  const rows = useMemo(() => (grouped ? prefixRows(found, bySeries) : found), [found, grouped, bySeries]);
  const [shown, setShown] = useState([0, 0]);
  const withCount = useLateCounts(rows.slice(...shown), countsSettled);
  const types = useMemo(() => [...new Set(families.map((family) => family.type))].sort(), [families]);
  const pick = (index: number) => {
    const row = rows[index];
    change('members' in row ? { ...NOTHING_OPEN, metric: row.name } : { prefix: row.prefix });
  };
  const renderRow = (index: number) => {
    const row = rows[index];
    return 'members' in row ? (
      <FamilyRow family={withCount(row)} search={search} />
    ) : (
      <GroupRow group={row} />
    );
  };
  const controls = (
    <>
      <NativeSelect
        aria-label="Type"
        data={[{ value: '', label: 'All types' }, ...new Set([...types, ...(type ? [type] : [])])]}
        value={type}
        onChange={(event) => change({ type: event.currentTarget.value })}
      />
      <Toggle
        label="Group by prefix"
        icon={IconFolders}
        on={grouped}
        onClick={() => change({ grouped: !grouped })}
      />
      <Toggle
        label="Most series first"
        icon={IconSortDescending}
        on={bySeries}
        onClick={() => change({ bySeries: !bySeries })}
      />
    </>
  );
  const showAll = (
    <Button variant="default" onClick={() => change({ search: '', type: '', prefix: '' })}>
      Show all metrics
    </Button>
  );
  return (
    <SearchList
      label="metrics"
      placeholder="Search names and help"
      search={search}
      onSearch={(text) => change({ search: text })}
      takesFocus={takesFocus}
      controls={controls}
      empty={
        <EmptyState title="No metric matches" actions={showAll}>
          Try fewer words, or a part of a name.
        </EmptyState>
      }
      rowsKey={JSON.stringify([search, type, prefix, grouped, bySeries])}
      count={rows.length}
      rowHeight={46}
      renderRow={renderRow}
      isSelected={(index) => rows[index] === selected}
      onPick={pick}
      onShown={useCallback((first: number, last: number) => setShown([first, last + 1]), [])}
    >
      <div className={`caption ${classes.summary}`}>
        <span role="status">
          {found.length < families.length && `${formatCount(found.length)} of `}
          {plural(families.length, 'metric')}
        </span>
        {prefix && <PrefixTrail label="Prefix of the list" prefix={prefix} change={change} />}
      </div>
    </SearchList>
  );
}
