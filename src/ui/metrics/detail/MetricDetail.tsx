import { Button } from '@mantine/core';
import { seriesRequest, valuesRequest } from '../../../metrics/cardinality';
import { isHistogram, type MetricFamily } from '../../../metrics/families';
import { METRIC_NAME } from '../../../model/labels/labels';
import { nameMatcher, oneOf } from '../../../model/labels/matchers';
import { formatCount, plural } from '../../../model/text/strings';
import { unitOf } from '../../../model/text/units';
import { printSelector } from '../../../promql/print';
import type { NamedCount } from '../../../model/results';
import { CopyIcon } from '../../shared/CopyIcon';
import { linkTo } from '../../shared/route';
import { useActiveSource } from '../../shared/source/active-source';
import { retryFailed, useAnswer } from '../../shared/source/use-answers';
import { EmptyState, ErrorState, LoadingState } from '../../shared/States';
import { CountedAt } from '../CountedAt';
import panels from '../panels.module.css';
import { TypeBadge } from '../TypeBadge';
import type { ChangeView, MetricsView } from '../view';
import classes from './detail.module.css';
import { Heading } from './Heading';
import { MatcherBar } from './MatcherBar';
import { MetricContents } from './MetricContents';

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

/** `168 _bucket, 14 _count, 14 _sum` */
function describeMembers(family: MetricFamily, counts: readonly NamedCount[]): string {
  const own = isHistogram(family) ? 'native' : family.type === 'summary' ? 'quantiles' : family.name;
  return counts
    .map(({ name, count }) => `${formatCount(count)} ${name.replace(family.name, '') || own}`)
    .join(', ');
}

export function MetricDetail({ family, families, view, change, picker }: Props) {
  const { info, now } = useActiveSource();
  const counted = { matchers: [oneOf(METRIC_NAME, family.members), ...view.matchers], time: now };
  const {
    value: selected,
    failure,
    outdated = false,
  } = useAnswer(seriesRequest(counted), { keepPrevious: true });
  const byName =
    useAnswer(family.members.length > 1 && valuesRequest(counted, METRIC_NAME)).value?.counts ?? [];
  const main = family.members.find((name) => name === family.name) ?? family.members[0];
  const selector = printSelector([nameMatcher(main), ...view.matchers]);
  const unit = family.unit || unitOf(family.name);
  return (
    <div className={panels.stack} aria-busy={outdated}>
      <div>
        <Heading name={family.name} change={change}>
          <CopyIcon text={selector} what="the selector" />
          <TypeBadge type={family.type} isGuessed={family.isGuessed} />
          {unit !== 'none' && <span className="caption">{unit}</span>}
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
          {outdated && 'Counting…'}
          {selected && !outdated && (
            <>
              <strong>{plural(selected.total, 'series', 'series')}</strong>
              {info.remote && ' active'}
              {byName.length > 0 && <span className="dim"> ({describeMembers(family, byName)})</span>}{' '}
              <CountedAt time={selected.time} />
            </>
          )}
        </p>
      </MatcherBar>
      {failure ? (
        <ErrorState title="Its series could not be counted" error={failure} onRetry={retryFailed} />
      ) : !selected || (outdated && selected.total === 0) ? (
        <LoadingState label="Counting series…" />
      ) : selected.total === 0 ? (
        <EmptyState title="No series">
          {view.matchers.length > 0
            ? 'None passes all the matchers. Remove one to see more.'
            : 'The server knows its name, but none of its series is active now.'}
        </EmptyState>
      ) : (
        <MetricContents
          family={family}
          families={families}
          counted={counted}
          selected={selected}
          outdated={outdated}
          view={view}
          change={change}
          onQuery={picker?.onReplace}
        />
      )}
    </div>
  );
}
