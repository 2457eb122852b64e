import { Checkbox, SegmentedControl } from '@mantine/core';
import type { HistogramView } from '../../distribution/load/view';
import { formatDuration } from '../../model/time/duration';
import { parseStep } from '../../model/time/time';
import { OTHER_SERIES } from '../heatmap/heatmap-params';
import { CommittedInput } from '../shared/CommittedInput';
import { updateParams } from '../shared/route';
import { useActiveSource } from '../shared/source/active-source';
import type { ViewState } from './view-params';

interface Props {
  view: HistogramView;
  state: ViewState;
}

const ACROSS = [
  { value: 'time', label: 'Over time' },
  { value: 'series', label: 'By series' },
];

/** What a column is. */
export function ViewTools({ view, state }: Props) {
  const { info } = useActiveSource();
  if (info.singleScrape || (view.method === 'series' && !state.acrossSeries))
    return <span className="dim">One scrape{!view.summed && ', so a column for each series'}</span>;
  const setAcross = (across: string) =>
    updateParams({ across: across === 'series' ? across : undefined, lifetime: undefined, ...OTHER_SERIES });
  return (
    <SegmentedControl
      aria-label="Columns"
      data={ACROSS}
      value={state.acrossSeries ? 'series' : 'time'}
      onChange={setAcross}
    />
  );
}

/** The settings that few need. */
export function ViewSettings({ view, state }: Props) {
  const setFlag = (name: string, on: boolean) => updateParams({ [name]: on ? '1' : '0' }, { replace: true });
  const commitWindow = (text: string) => {
    if (text !== '' && !((parseStep(text) ?? 0) > 0)) return 'Write a duration, such as 30s or 5m.';
    updateParams({ window: text || undefined });
    return undefined;
  };
  return (
    <>
      <Checkbox
        label="Show exemplars"
        checked={state.exemplars}
        onChange={(event) => setFlag('exemplars', event.currentTarget.checked)}
      />
      {state.acrossSeries && !view.gauge && (
        <Checkbox
          label="Since each began counting"
          description="Rather than in the time range."
          checked={state.lifetime}
          onChange={(event) => setFlag('lifetime', event.currentTarget.checked)}
        />
      )}
      {view.method !== 'series' && (
        <>
          <Checkbox
            label="Gauge histogram"
            description="Counts are drawn as they stand, with no rate."
            checked={state.gauge ?? view.gauge}
            onChange={(event) => setFlag('gauge', event.currentTarget.checked)}
          />
          <CommittedInput
            label={view.gauge ? 'Look back for a sample' : 'Rate window'}
            value={state.window === undefined ? '' : formatDuration(state.window)}
            placeholder={
              view.method === 'steps' ? formatDuration(view.query.over?.window ?? 0) : 'Scrape by scrape'
            }
            onCommit={commitWindow}
          />
        </>
      )}
    </>
  );
}
