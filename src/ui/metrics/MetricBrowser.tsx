import { Button } from '@mantine/core';
import { useDebouncedValue } from '@mantine/hooks';
import { useMemo, useState } from 'react';
import { familyNamed, type MetricFamily } from '../../metrics/families';
import { MAX_LISTED } from '../../metrics/limits';
import { formatCount } from '../../model/text/strings';
import { Callout } from '../shared/Callout';
import { useActiveSource } from '../shared/source/active-source';
import { retryFailed } from '../shared/source/use-answers';
import { EmptyState, ErrorState, LoadingState } from '../shared/States';
import { Overview } from './cardinality/Overview';
import { MetricList } from './catalogue/MetricList';
import { useCatalogue, useFound, type Catalogue } from './catalogue/use-catalogue';
import { LabelDetail } from './detail/LabelDetail';
import { MetricDetail, type PickerActions } from './detail/MetricDetail';
import classes from './MetricBrowser.module.css';
import { NOTHING_OPEN, type ChangeView, type MetricsView } from './view';

interface Props {
  view: MetricsView;
  change: ChangeView;
  picker?: PickerActions;
}

/** The treemap follows the search once typing pauses, so that it never holds a keystroke up. */
const TREEMAP_DELAY = 400;

function Panes({
  families,
  catalogue,
  view,
  change,
  picker,
}: Props & { families: readonly MetricFamily[]; catalogue: Catalogue }) {
  const { statistics, metadataFailure } = catalogue;
  const found = useFound(families, view);
  const [settledSearch] = useDebouncedValue(view.search, TREEMAP_DELAY);
  const [drawn, setDrawn] = useState(found);
  if (settledSearch === view.search && drawn !== found) setDrawn(found);
  const family = useMemo(
    () => (view.metric ? familyNamed(families, view.metric) : undefined),
    [families, view.metric],
  );
  const back = (
    <Button variant="default" onClick={() => change(NOTHING_OPEN)}>
      Back to the overview
    </Button>
  );
  return (
    <div className={classes.panes} data-open={view.metric !== '' || view.label !== '' || undefined}>
      <div className={`panel ${classes.list}`}>
        {catalogue.truncated && (
          <Callout level="warning">Only the first {formatCount(MAX_LISTED)} names are listed.</Callout>
        )}
        <MetricList
          families={families}
          found={found}
          selected={family}
          takesFocus={picker !== undefined}
          countsSettled={!!(statistics.value ?? statistics.failure)}
          view={view}
          change={change}
        />
        {metadataFailure && (
          <details className={`caption ${classes.missing}`}>
            <summary>No help texts, and types are guessed</summary>
            <p>
              {metadataFailure.message} {metadataFailure.remedy}
            </p>
          </details>
        )}
      </div>
      <div key={family?.name ?? view.label} className={classes.main}>
        {family ? (
          <MetricDetail family={family} families={families} view={view} change={change} picker={picker} />
        ) : view.metric ? (
          <EmptyState title={`This source has no metric named “${view.metric}”`} actions={back}>
            The link may be about another source.
          </EmptyState>
        ) : view.label ? (
          <LabelDetail label={view.label} matchers={view.matchers} change={change} />
        ) : (
          <Overview found={drawn} statistics={statistics} prefix={view.prefix} change={change} />
        )}
      </div>
    </div>
  );
}

/** The metrics of the active source, beside either its cardinality or the one that is open. It fills its parent. */
export function MetricBrowser(props: Props) {
  const { info, serial } = useActiveSource();
  const catalogue = useCatalogue();
  const { families, failure } = catalogue;
  if (failure)
    return <ErrorState title="The metrics could not be listed" error={failure} onRetry={retryFailed} />;
  if (!families) return <LoadingState label="Listing the metrics…" />;
  if (families.length > 0) return <Panes key={serial} {...props} families={families} catalogue={catalogue} />;
  return (
    <EmptyState title="There are no metrics">
      {info.remote ? 'The server has had no samples in the last hour.' : 'This source has no samples yet.'}{' '}
      Open a file or choose another source.
    </EmptyState>
  );
}
