import { Button } from '@mantine/core';
import { useDebouncedValue } from '@mantine/hooks';
import { useMemo, useState } from 'react';
import { formatCount } from '../../model/text/strings';
import { Callout } from '../shared/Callout';
import { useActiveSource } from '../shared/source/active-source';
import { MAX_LISTED } from '../shared/source/listings';
import { EmptyState, ErrorState, LoadingState } from '../shared/States';
import { Overview } from './cardinality/Overview';
import { familyNamed, type MetricFamily } from './catalogue/families';
import { MetricList } from './catalogue/MetricList';
import { MissingMetadata } from './catalogue/MissingMetadata';
import { useCatalogue, type Catalogue } from './catalogue/use-catalogue';
import { useFound } from './catalogue/use-rows';
import { LabelDetail } from './detail/LabelDetail';
import { MetricDetail, type PickerActions } from './detail/MetricDetail';
import classes from './MetricBrowser.module.css';
import { NOTHING_OPEN, type ChangeView, type MetricsView } from './view';

interface Props {
  view: MetricsView;
  change: ChangeView;
  picker?: PickerActions;
}

/** The picture follows the search once typing pauses, so that it never holds a keystroke up. */
const PICTURE_DELAY = 400;

function Panes({
  families,
  catalogue,
  view,
  change,
  picker,
}: Props & { families: readonly MetricFamily[]; catalogue: Catalogue }) {
  const { statistics } = catalogue;
  const found = useFound(families, view);
  const [settledSearch] = useDebouncedValue(view.search, PICTURE_DELAY);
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
          countsSettled={!!(statistics.data ?? statistics.error)}
          view={view}
          change={change}
        />
        {!!catalogue.metadataError && <MissingMetadata error={catalogue.metadataError} />}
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
  const { info, key } = useActiveSource();
  const catalogue = useCatalogue();
  const { families, error, retry } = catalogue;
  if (error) return <ErrorState title="The metrics could not be listed" error={error} onRetry={retry} />;
  if (!families) return <LoadingState label="Listing the metrics…" />;
  if (families.length > 0) return <Panes key={key[0]} {...props} families={families} catalogue={catalogue} />;
  return (
    <EmptyState title="There are no metrics">
      {info.remote ? 'The server has had no samples in the last hour.' : 'This source has no samples yet.'}{' '}
      Open a file or choose another source.
    </EmptyState>
  );
}
