import { columnIndexAt, type Column, type Heatmap } from '../../../distribution/heatmap';
import { formatLabels, getLabel, METRIC_NAME, withLabel } from '../../../model/labels/labels';
import { SECOND } from '../../../model/time/duration';
import { parseTime } from '../../../model/time/time';
import type { ParamChanges } from '../../shared/link';

/** What the panels beside the heatmaps describe: all of them, one of them, or one of its columns. */
export interface Focus {
  readonly heatmap?: Heatmap;
  readonly column?: Column;
}

function columnText({ labels, end }: Column): string {
  return labels ? formatLabels(withLabel(labels, METRIC_NAME, '')) : String(end / SECOND);
}

function findColumn({ across, columns }: Heatmap, text: string): Column | undefined {
  if (across === 'series') return columns.find((column) => columnText(column) === text);
  return columns[columnIndexAt(columns, parseTime(text) ?? NaN)];
}

/** `panel` is a value of the label that the view is split by, and `at` a time or a series. */
export function readFocus(
  params: URLSearchParams,
  heatmaps: readonly Heatmap[],
  split: string | undefined,
): Focus {
  const heatmap = heatmaps.find(
    ({ labels }) => split === undefined || getLabel(labels, split) === params.get('panel'),
  );
  const at = params.get('at');
  const column = heatmap && at !== null ? findColumn(heatmap, at) : undefined;
  return column || split !== undefined ? { heatmap, column } : {};
}

export function focusParams({ heatmap, column }: Focus, split?: string): ParamChanges {
  return {
    panel: heatmap && split !== undefined ? getLabel(heatmap.labels, split) : undefined,
    at: column && columnText(column),
  };
}

/** What was selected or zoomed to among the series means nothing among others. */
export const OTHER_SERIES: ParamChanges = { ...focusParams({}), columns: undefined };
