import { getLabel, labelsFrom, METRIC_NAME, NO_LABELS, type Labels } from '../../../model/labels/labels';
import { compareStrings } from '../../../model/text/strings';
import { labelSortKey, SERIES_KEY } from './sorting';

export interface Column {
  /** As `sort` names it in a link. */
  readonly key: string;
  readonly title: string;
  /** Both are absent for the column that shows the whole series. */
  readonly label?: string;
  readonly width?: number;
}

interface LabelColumn extends Required<Column> {
  /** The value, when every series has the same. */
  readonly shared: string | undefined;
}

interface Layout {
  readonly columns: readonly Column[];
  /** Stated once above the table, and in no column. */
  readonly shared: Labels;
}

const CHARACTER_WIDTH = 7.6;
const PADDING = 18;
/** In characters. A longer value wraps. */
const MAX_COLUMN_WIDTH = 40;

const WHOLE_SERIES: Layout = { columns: [{ key: SERIES_KEY, title: 'Series' }], shared: NO_LABELS };

export function labelColumns(series: readonly { labels: Labels }[]): LabelColumn[] {
  const lengths = new Map<string, number>();
  for (const { labels } of series) {
    for (let i = 0; i < labels.length; i += 2)
      lengths.set(labels[i], Math.max(lengths.get(labels[i]) ?? 0, labels[i + 1].length));
  }
  const nameFirst = (a: string, b: string) =>
    Number(b === METRIC_NAME) - Number(a === METRIC_NAME) || compareStrings(a, b);
  return [...lengths.keys()].sort(nameFirst).map((label) => {
    const title = label === METRIC_NAME ? 'Metric' : label;
    const length = Math.min(Math.max(lengths.get(label) ?? 0, title.length + 2), MAX_COLUMN_WIDTH);
    const first = getLabel(series[0].labels, label);
    const shared = series.every(({ labels }) => getLabel(labels, label) === first) ? first : undefined;
    return {
      key: labelSortKey(label),
      title,
      label,
      width: Math.ceil(length * CHARACTER_WIDTH) + PADDING,
      shared,
    };
  });
}

/**
 * Shows every label in `room` pixels, since rows that differ only out of sight would look the same: a column a label,
 * or else a column for each label that differs, or else one for the whole series.
 */
export function layOut(all: readonly LabelColumn[], room: number): Layout {
  const fit = (columns: readonly LabelColumn[]) =>
    columns.length > 0 && columns.reduce((sum, { width }) => sum + width, 0) <= room;
  if (fit(all)) return { columns: all, shared: NO_LABELS };
  const columns = all.filter(({ shared }) => shared === undefined);
  if (!fit(columns)) return WHOLE_SERIES;
  return {
    columns,
    shared: labelsFrom(
      all.flatMap(({ label, shared }) => (shared === undefined ? [] : [[label, shared] as const])),
    ),
  };
}
