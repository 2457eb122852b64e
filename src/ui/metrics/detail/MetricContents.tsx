import { Button } from '@mantine/core';
import { useState } from 'react';
import { plural } from '../../../model/text/strings';
import { useActiveSource } from '../../shared/source/active-source';
import { EmptyState } from '../../shared/States';
import type { MatchingByName } from '../cardinality/counting';
import { useWeighedLabels } from '../cardinality/use-counts';
import type { MetricFamily } from '../catalogue/families';
import { MAX_SERIES_UNASKED } from '../limits';
import { Panel } from '../Panel';
import panels from '../panels.module.css';
import type { ChangeView, MetricsView } from '../view';
import { Labels } from './Labels';
import { Preview } from './Preview';
import { StarterList } from './StarterList';
import { chooseSplit, startersFor, type Subject } from './starters';

interface Props {
  family: MetricFamily;
  families: readonly MetricFamily[];
  matching: MatchingByName;
  view: MetricsView;
  change: ChangeView;
  onQuery?: (query: string) => void;
}

/** The preview, starter queries and labels of a metric that has series. */
export function MetricContents({ family, families, matching, view, change, onQuery }: Props) {
  const { info } = useActiveSource();
  const weighed = useWeighedLabels(matching);
  const { labels, isRanked, error } = weighed;
  const [isAsked, setAsked] = useState(false);
  // Without metadata, only its samples tell a native histogram from a gauge.
  const isNative = family.type === 'unknown' && matching.hasNativeHistograms;
  const subject: Subject = {
    family: isNative ? { ...family, type: 'histogram' } : family,
    matchers: view.matchers,
    info,
    splitBy: labels && isRanked ? chooseSplit(labels) : undefined,
    hasVmrange: labels?.some(({ name }) => name === 'vmrange') ?? false,
  };
  const starters = startersFor(subject);
  const mayQuery = isAsked || !info.remote || matching.total <= MAX_SERIES_UNASKED;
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
              title={`A preview would read ${plural(matching.total, 'series', 'series')}`}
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
          mayQuery={mayQuery && labels !== undefined}
          onQuery={onQuery}
        />
      </div>
      <Labels matching={matching} weighed={weighed} view={view} change={change} />
    </>
  );
}
