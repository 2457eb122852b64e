import { Button } from '@mantine/core';
import { useState } from 'react';
import { METRIC_NAME } from '../../../model/labels';
import { nameMatcher } from '../../../model/matchers';
import { formatCount, plural } from '../../../model/strings';
import { unitOf } from '../../../model/units';
import { printSelector } from '../../../promql/print';
import { CopyIcon } from '../../shared/CopyIcon';
import { linkTo } from '../../shared/route';
import { useActiveSource } from '../../shared/source/active-source';
import { EmptyState, ErrorState, LoadingState } from '../../shared/States';
import { namesMatcher, type Selection } from '../cardinality/counting';
import {
  isOutdated,
  useSelection,
  useValues,
  useWeighedLabels,
  type WeighedLabel,
} from '../cardinality/use-counts';
import { isHistogram, type MetricFamily } from '../catalogue/families';
import { MOST_SERIES_UNASKED } from '../limits';
import { Panel } from '../Panel';
import panels from '../panels.module.css';
import { TypeBadge } from '../TypeBadge';
import type { ChangeView, MetricsView } from '../view';
import classes from './detail.module.css';
import { Heading } from './Heading';
import { Labels } from './Labels';
import { MatcherBar } from './MatcherBar';
import { Preview } from './Preview';
import { startersFor, STRUCTURAL_LABELS } from './starters';
import { StarterList } from './StarterList';

/** What the editor's picker does with a choice. */
export interface PickerActions {
  onInsert: (selector: string) => void;
  onReplace: (query: string) => void;
}

interface Props {
  family: MetricFamily;
  families: readonly MetricFamily[];
  view: MetricsView;
  change: ChangeView;
  picker?: PickerActions;
}

const MOST_SPLIT_VALUES = 12;

/** The label with the fewest values above one, preferring `job`. */
function chooseSplit(labels: readonly WeighedLabel[]): string | undefined {
  const valuesOf = ({ weight }: WeighedLabel) => weight?.values ?? 0;
  const few = labels.filter(
    (label) =>
      valuesOf(label) > 1 && valuesOf(label) <= MOST_SPLIT_VALUES && !STRUCTURAL_LABELS.includes(label.name),
  );
  return (few.find(({ name }) => name === 'job') ?? few.toSorted((a, b) => valuesOf(a) - valuesOf(b))[0])
    ?.name;
}

function Members({ family, selection }: { family: MetricFamily; selection: Selection }) {
  const { data } = useValues(selection, METRIC_NAME);
  const own = isHistogram(family) ? 'native' : family.type === 'summary' ? 'quantiles' : family.name;
  const parts = data?.counts.map(
    ({ name, count }) => `${formatCount(count)} ${name.replace(family.name, '') || own}`,
  );
  return parts && <span className="dim"> ({parts.join(', ')})</span>;
}

function Contents({
  family: declared,
  families,
  view,
  change,
  picker,
  selection,
}: Props & { selection: Selection }) {
  const { info } = useActiveSource();
  const { labels, error } = useWeighedLabels(selection);
  const [isAsked, setAsked] = useState(false);
  // Without metadata, only its samples tell a native histogram from a gauge.
  const isNative = declared.type === 'unknown' && selection.series?.some(({ histogram }) => histogram);
  const family: MetricFamily = isNative ? { ...declared, type: 'histogram' } : declared;
  const isRanked = labels?.every(({ weight }) => weight) ?? false;
  const subject = {
    family,
    matchers: view.matchers,
    info,
    splitBy: labels && isRanked ? chooseSplit(labels) : undefined,
  };
  const starters = startersFor(subject);
  const mayQuery = isAsked || !info.remote || selection.total <= MOST_SERIES_UNASKED;
  const ask = (
    <Button variant="default" onClick={() => setAsked(true)}>
      Preview anyway
    </Button>
  );
  return (
    <>
      <div className={panels.pair}>
        {!mayQuery && (
          <Panel title="Preview">
            <EmptyState
              title={`A preview would read ${plural(selection.total, 'series', 'series')}`}
              actions={ask}
            >
              Add a matcher to spare the server.
            </EmptyState>
          </Panel>
        )}
        {mayQuery && starters.length > 0 && (labels !== undefined || !!error) && (
          <Preview subject={subject} starter={starters[0]} />
        )}
        <StarterList
          subject={subject}
          starters={starters}
          families={families}
          mayQuery={mayQuery}
          onQuery={picker?.onReplace}
        />
      </div>
      <Labels selection={selection} labels={labels} error={error} view={view} change={change} />
    </>
  );
}

export function MetricDetail(props: Props) {
  const { family, view, change, picker } = props;
  const { remote } = useActiveSource().info;
  const matchers = [namesMatcher(family.members), ...view.matchers];
  const { data, error, refetch } = useSelection(matchers);
  const main = family.members.find((name) => name === family.name) ?? family.members[0];
  const selector = printSelector([nameMatcher(main), ...view.matchers]);
  const unit = family.unit || unitOf(family.name);
  return (
    <div className={panels.stack} aria-busy={isOutdated(data, matchers)}>
      <div>
        <Heading name={family.name} change={change}>
          <CopyIcon text={selector} what="the selector" />
          <TypeBadge type={family.type} isGuessed={family.isGuessed} />
          {unit !== 'none' && <span className={classes.unit}>{unit}</span>}
          {picker ? (
            <Button ml="auto" onClick={() => picker.onInsert(selector)}>
              Insert the selector
            </Button>
          ) : (
            <Button
              ml="auto"
              variant="default"
              component="a"
              href={linkTo('query', { 'g0.expr': selector, 'g0.tab': 'table' })}
            >
              Query its series
            </Button>
          )}
        </Heading>
        {family.help && <p className={panels.lead}>{family.help}</p>}
      </div>
      <MatcherBar matchers={view.matchers} change={change}>
        <p role="status" className={classes.total}>
          {data && <b>{plural(data.total, 'series', 'series')}</b>}
          {data && remote && ' active now'}
          {data && data.total > 0 && family.members.length > 1 && (
            <Members family={family} selection={data} />
          )}
        </p>
      </MatcherBar>
      {error ? (
        <ErrorState title="Its series could not be counted" error={error} onRetry={() => void refetch()} />
      ) : !data ? (
        <LoadingState label="Counting series…" />
      ) : data.total === 0 ? (
        <EmptyState title="No series">
          {view.matchers.length > 0
            ? 'None passes all the matchers. Remove one to see more.'
            : 'It had series in the last hour, but has none now.'}
        </EmptyState>
      ) : (
        <Contents {...props} selection={data} />
      )}
    </div>
  );
}
