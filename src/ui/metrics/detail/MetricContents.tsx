import { Button } from '@mantine/core';
import { useState } from 'react';
import { readLabels, type SelectedSeries } from '../../../metrics/cardinality';
import { isHistogram, type MetricFamily } from '../../../metrics/families';
import { MAX_SERIES_UNASKED } from '../../../metrics/limits';
import { starterContext, startersFor } from '../../../metrics/starters';
import { plural } from '../../../model/text/strings';
import type { CountedSeries } from '../../../sources/source';
import { useActiveSource } from '../../shared/source/active-source';
import { useAnswers } from '../../shared/source/use-answers';
import { EmptyState, LoadingState } from '../../shared/States';
import { Panel } from '../Panel';
import panels from '../panels.module.css';
import type { ChangeView, MetricsView } from '../view';
import classes from './detail.module.css';
import { Labels } from './Labels';
import { Preview } from './Preview';
import { StarterList } from './StarterList';

interface Props {
  family: MetricFamily;
  families: readonly MetricFamily[];
  counted: CountedSeries;
  selected: SelectedSeries;
  /** `selected` is still that of the last matchers. */
  outdated: boolean;
  view: MetricsView;
  change: ChangeView;
  onQuery?: (query: string) => void;
}

/** A server's count creeps up between refreshes, which should not take a preview away. */
const ROOM_TO_GROW = 1.1;

/** The preview, starter queries and labels of a metric that has series. */
export function MetricContents({
  family,
  families,
  counted,
  selected,
  outdated,
  view,
  change,
  onQuery,
}: Props) {
  const { info } = useActiveSource();
  const { value: labels } = useAnswers((ask) => readLabels(ask, counted));
  const context = starterContext(family, view.matchers, info, selected, labels);
  const starters = startersFor(context);
  // Consent is to read so many series, so it does not hold for more.
  const [maxSeries, setMaxSeries] = useState(info.remote ? MAX_SERIES_UNASKED : Infinity);
  const isTooLarge = !outdated && selected.total > maxSeries;
  // The labels decide what a graph is split by, and it should be asked for once.
  const isSplitKnown =
    isHistogram(context.family) || (!labels.outdated && (labels.isRanked || !!labels.failure));
  const mayQuery = !outdated && !isTooLarge && isSplitKnown;
  const ask = (
    <Button variant="default" onClick={() => setMaxSeries(selected.total * ROOM_TO_GROW)}>
      Preview anyway
    </Button>
  );
  return (
    <>
      <div className={panels.pair}>
        {isTooLarge && (
          <Panel title="Preview">
            <EmptyState
              title={`A preview would read ${plural(selected.total, 'series', 'series')}`}
              actions={ask}
            >
              Add a matcher to spare the server.
            </EmptyState>
          </Panel>
        )}
        {!isTooLarge &&
          starters.length > 0 &&
          (mayQuery ? (
            <Preview context={context} starter={starters[0]} />
          ) : (
            <Panel title="Preview">
              <div className={classes.preview}>
                <LoadingState />
              </div>
            </Panel>
          ))}
        <StarterList
          context={context}
          starters={starters}
          families={families}
          mayQuery={mayQuery}
          onQuery={onQuery}
        />
      </div>
      <Labels counted={counted} labels={labels} view={view} change={change} />
    </>
  );
}
