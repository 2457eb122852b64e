import { Button } from '@mantine/core';
import { IconZoomReset } from '@tabler/icons-react';
import { useRef, type ReactNode } from 'react';
import type { Column, Heatmap } from '../../distribution/heatmap';
import { getLabel } from '../../model/labels';
import { SeriesName } from '../shared/SeriesName';
import { DisplayControls } from './DisplayControls';
import { CsvButton, PngButton } from './Downloads';
import classes from './Heatmap.module.css';
import { InteractiveHeatmap } from './InteractiveHeatmap';
import { Legend } from './Legend';
import type { Display, Scene } from './scene';

/** What the panels beside the heatmaps describe: all of them, one of them, or one of its columns. */
export interface Focus {
  readonly heatmap?: Heatmap;
  readonly column?: Column;
}

interface Props {
  scene: Scene;
  name: string;
  /** The label that the heatmaps are split by. */
  split: string | undefined;
  display: Display;
  onDisplay: (changes: Display) => void;
  focus: Focus;
  onFocus: (focus: Focus) => void;
  /** A drag across time. */
  onSweep?: (start: number, end: number) => void;
  /** Undoes a zoom in time, when there is one. */
  onResetTime?: () => void;
  /** What starts the toolbar, what the menu ends with, what ends the legend, and what lies over each heatmap. */
  tools?: ReactNode;
  settings?: ReactNode;
  legend?: ReactNode;
  overlay?: (heatmap: Heatmap) => ReactNode;
}

function Figure({ heatmap, board, single }: { heatmap: Heatmap; board: Props; single: boolean }) {
  const { scene, name, focus, onFocus, onDisplay } = board;
  const focused = focus.heatmap?.labels === heatmap.labels;
  const sweepSeries = (start: number, end: number) =>
    onDisplay({ columns: { lower: Math.floor(start + 1e-6), upper: Math.ceil(end - 1e-6) } });
  return (
    <InteractiveHeatmap
      {...{ heatmap, scene, name }}
      size={single ? 'full' : 'small'}
      selected={focused ? focus.column : undefined}
      onSelect={(column) =>
        onFocus(column && !(focused && column === focus.column) ? { heatmap, column } : {})
      }
      onSweep={heatmap.across === 'time' ? board.onSweep : single ? sweepSeries : undefined}
      onSweepValues={(values) => onDisplay({ values })}
    >
      {board.overlay?.(heatmap)}
    </InteractiveHeatmap>
  );
}

export function PanelName({ heatmap, split }: { heatmap: Heatmap; split: string }) {
  return <SeriesName labels={[split, getLabel(heatmap.labels, split)]} />;
}

function Multiple({ heatmap, split, board }: { heatmap: Heatmap; split: string; board: Props }) {
  const { scene, name, focus, onFocus } = board;
  const holder = useRef<HTMLDivElement>(null);
  const focused = focus.heatmap?.labels === heatmap.labels;
  return (
    <div ref={holder} className={classes.multiple} data-multiple data-focused={focused || undefined}>
      <div className={classes.multipleHead}>
        <button type="button" aria-pressed={focused} onClick={() => onFocus(focused ? {} : { heatmap })}>
          <PanelName heatmap={heatmap} split={split} />
        </button>
        <CsvButton {...{ heatmap, name }} />
        <PngButton {...{ heatmap, name, scene, holder }} />
      </div>
      <Figure heatmap={heatmap} board={board} single={false} />
    </div>
  );
}

/** One heatmap, or small multiples on shared scales, between a toolbar and a legend. */
export function HeatmapBoard(board: Props) {
  const { scene, name, split, display, onDisplay, onResetTime } = board;
  const holder = useRef<HTMLDivElement>(null);
  const [heatmap] = scene.heatmaps;
  const zoomed = display.values ?? display.columns;
  const resetZoom = zoomed ? () => onDisplay({ values: undefined, columns: undefined }) : onResetTime;
  return (
    <div ref={holder} className={classes.board}>
      <div className={classes.toolbar}>
        {board.tools}
        <div className={classes.toolbarEnd}>
          {resetZoom && (
            <Button
              variant="subtle"
              leftSection={<IconZoomReset size={14} aria-hidden />}
              onClick={resetZoom}
            >
              Reset zoom
            </Button>
          )}
          <DisplayControls scene={scene} onChange={onDisplay}>
            {board.settings}
          </DisplayControls>
          {split === undefined && <CsvButton {...{ heatmap, name }} />}
          {split === undefined && <PngButton {...{ heatmap, name, scene, holder }} />}
        </div>
      </div>
      {split === undefined ? (
        <Figure heatmap={heatmap} board={board} single />
      ) : (
        <div className={classes.multiples}>
          {scene.heatmaps.map((each) => (
            <Multiple key={getLabel(each.labels, split)} heatmap={each} split={split} board={board} />
          ))}
        </div>
      )}
      <Legend scene={scene}>{board.legend}</Legend>
    </div>
  );
}
