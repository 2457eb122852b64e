import { Button, SegmentedControl } from '@mantine/core';
import { useMediaQuery } from '@mantine/hooks';
import { IconArrowsDiff, IconZoomReset } from '@tabler/icons-react';
import { useRef, type ReactNode } from 'react';
import type { Heatmap } from '../../distribution/heatmap';
import { getLabel } from '../../model/labels/labels';
import { DisplayControls } from './DisplayControls';
import { CsvButton, PngButton } from './Downloads';
import { PanelName } from './Headings';
import classes from './Heatmap.module.css';
import { InteractiveHeatmap } from './InteractiveHeatmap';
import { Legend } from './Legend';
import { ExemplarDots, ExemplarKey, type Exemplars } from './overlays/ExemplarDots';
import { ComparedRanges, ThresholdLine } from './overlays/Markers';
import type { Viewer } from './use-viewer';

const RANGES = [
  { value: 'a', label: 'Drag sets A' },
  { value: 'b', label: 'Drag sets B' },
] as const;

function CompareTools({ ranges, next, setNext, toggle }: Viewer['comparing']) {
  return (
    <>
      <Button
        variant={ranges ? 'light' : 'default'}
        aria-pressed={ranges !== undefined}
        leftSection={<IconArrowsDiff size={14} aria-hidden />}
        onClick={toggle}
      >
        Compare
      </Button>
      {ranges && (
        <SegmentedControl aria-label="Range to set" data={[...RANGES]} value={next} onChange={setNext} />
      )}
    </>
  );
}

interface Props {
  viewer: Viewer;
  /** What they are heatmaps of. It also names the downloads. */
  name: string;
  exemplars: Exemplars;
  onZoomTime: (start: number, end: number) => void;
  /** Undoes a zoom in time, when there is one. */
  onResetTime?: () => void;
  /** What starts the toolbar, and what the menu ends with. */
  tools?: ReactNode;
  settings?: ReactNode;
}

/** What a drag across a heatmap does. Small multiples of series have no columns in common to zoom to. */
function sweepAction({ viewer, onZoomTime }: Props, { across }: Heatmap) {
  const { split, comparing, setDisplay } = viewer;
  if (comparing.ranges) return (start: number, end: number) => comparing.mark({ start, end });
  if (across === 'time') return onZoomTime;
  if (split !== undefined) return undefined;
  return (start: number, end: number) =>
    setDisplay({ columns: { lower: Math.floor(start + 1e-6), upper: Math.ceil(end - 1e-6) } });
}

function Figure({ heatmap, board }: { heatmap: Heatmap; board: Props }) {
  const { scene, split, focus, setFocus, setDisplay, comparing, slo } = board.viewer;
  const narrow = useMediaQuery('(max-width: 600px)', false, { getInitialValueInEffect: false });
  const selected = focus.heatmap === heatmap ? focus.column : undefined;
  return (
    <InteractiveHeatmap
      {...{ heatmap, scene, selected }}
      name={board.name}
      size={split !== undefined ? 'multiple' : narrow ? 'narrow' : 'full'}
      onSelect={(column) => setFocus(column && column !== selected ? { heatmap, column } : {})}
      onSweep={sweepAction(board, heatmap)}
      onSweepValues={(values) => setDisplay({ values })}
    >
      {comparing.ranges && <ComparedRanges heatmap={heatmap} comparison={comparing.ranges} />}
      <ThresholdLine scene={scene} slo={slo} />
      <ExemplarDots heatmap={heatmap} scene={scene} exemplars={board.exemplars.byHeatmap.get(heatmap)} />
    </InteractiveHeatmap>
  );
}

function Multiple({ heatmap, board }: { heatmap: Heatmap; board: Props }) {
  const { viewer, name } = board;
  const { split, focus, setFocus } = viewer;
  const holder = useRef<HTMLDivElement>(null);
  const focused = focus.heatmap === heatmap;
  return (
    <div ref={holder} className={classes.multiple} data-multiple data-focused={focused || undefined}>
      <div className={classes.multipleTitle}>
        <button type="button" aria-pressed={focused} onClick={() => setFocus(focused ? {} : { heatmap })}>
          <PanelName heatmap={heatmap} split={split} />
        </button>
        <CsvButton {...{ heatmap, name }} />
        <PngButton {...{ heatmap, name, viewer, holder }} />
      </div>
      <Figure heatmap={heatmap} board={board} />
    </div>
  );
}

/** One heatmap, or small multiples on shared scales, between a toolbar and a legend. */
export function HeatmapBoard(board: Props) {
  const { viewer, name, onResetTime } = board;
  const { scene, split, display, setDisplay, comparing } = viewer;
  const holder = useRef<HTMLDivElement>(null);
  const [heatmap] = scene.heatmaps;
  const zoomed = display.values ?? display.columns;
  const resetZoom = zoomed ? () => setDisplay({ values: undefined, columns: undefined }) : onResetTime;
  return (
    <div ref={holder} className={classes.board}>
      <div className="cluster">
        {board.tools}
        {heatmap.across === 'time' && <CompareTools {...comparing} />}
        <div className={`cluster ${classes.toolbarEnd}`}>
          {resetZoom && (
            <Button
              variant="subtle"
              leftSection={<IconZoomReset size={14} aria-hidden />}
              onClick={resetZoom}
            >
              Reset zoom
            </Button>
          )}
          <DisplayControls scene={scene} onChange={setDisplay}>
            {board.settings}
          </DisplayControls>
          {split === undefined && <CsvButton {...{ heatmap, name }} />}
          {split === undefined && <PngButton {...{ heatmap, name, viewer, holder }} />}
        </div>
      </div>
      {split === undefined ? (
        <Figure heatmap={heatmap} board={board} />
      ) : (
        <div className={classes.multiples}>
          {scene.heatmaps.map((each) => (
            <Multiple key={getLabel(each.labels, split)} heatmap={each} board={board} />
          ))}
        </div>
      )}
      <Legend scene={scene}>
        <ExemplarKey {...board.exemplars} />
        {!comparing.ranges && <span className={classes.usage}>Drag to zoom</span>}
      </Legend>
    </div>
  );
}
