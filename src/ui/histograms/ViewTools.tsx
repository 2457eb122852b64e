import { Button, Checkbox, SegmentedControl } from '@mantine/core';
import { IconArrowsDiff } from '@tabler/icons-react';
import type { HistogramView } from '../../distribution/load/view';
import { formatDuration } from '../../model/duration';
import { parseStep } from '../../model/time';
import { CommittedInput } from '../shared/CommittedInput';
import { updateParams } from '../shared/route';
import { useActiveSource } from '../shared/source/active-source';
import { focusParams } from './focus-params';
import { periodText, type Comparison, type ViewState } from './view-params';

interface Props {
  view: HistogramView;
  state: ViewState;
}

interface ToolsProps extends Props {
  /** The compared range that the next drag sets. */
  next: keyof Comparison;
  onNext: (next: keyof Comparison) => void;
}

const ACROSS = [
  { value: 'time', label: 'Over time' },
  { value: 'series', label: 'By series' },
];

const RANGES = [
  { value: 'a', label: 'Drag sets A' },
  { value: 'b', label: 'Drag sets B' },
] as const;

export function ViewTools({ view, state, next, onNext }: ToolsProps) {
  const { info } = useActiveSource();
  const [{ start, end }] = view.heatmaps;
  const overTime = view.method !== 'series';
  const middle = (start + end) / 2;
  const toggleComparison = () => {
    onNext('a');
    const halves = { a: periodText({ start, end: middle }), b: periodText({ start: middle, end }) };
    updateParams(state.comparison ? { a: undefined, b: undefined } : { ...halves, at: undefined });
  };
  const setAcross = (across: string) =>
    updateParams({
      across: across === 'series' ? across : undefined,
      columns: undefined,
      ...focusParams({}),
    });
  return (
    <>
      {!info.singleScrape && (overTime || state.acrossSeries) ? (
        <SegmentedControl
          aria-label="Columns"
          data={ACROSS}
          value={state.acrossSeries ? 'series' : 'time'}
          onChange={setAcross}
        />
      ) : (
        <span className="dim">One scrape{!view.summed && ', so a column for each series'}</span>
      )}
      {overTime && (
        <Button
          variant={state.comparison ? 'light' : 'default'}
          aria-pressed={state.comparison !== undefined}
          leftSection={<IconArrowsDiff size={14} aria-hidden />}
          onClick={toggleComparison}
        >
          Compare
        </Button>
      )}
      {overTime && state.comparison && (
        <SegmentedControl aria-label="Range to set" data={[...RANGES]} value={next} onChange={onNext} />
      )}
    </>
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
              view.method === 'steps' ? formatDuration(view.recipe.over?.window ?? 0) : 'Scrape by scrape'
            }
            onCommit={commitWindow}
          />
        </>
      )}
    </>
  );
}
