import { CloseButton } from '@mantine/core';
import type { ReactNode } from 'react';
import type { Column, Heatmap } from '../../distribution/heatmap';
import { getLabel, METRIC_NAME, withLabel } from '../../model/labels/labels';
import { SeriesName } from '../shared/SeriesName';
import { useTimeZone } from '../shared/settings';
import { formatPeriod } from './describe';
import classes from './details/Details.module.css';

/** The value that one of several small multiples stands for. */
export function PanelName({ heatmap, split }: { heatmap: Heatmap | undefined; split: string | undefined }) {
  return heatmap && split !== undefined && <SeriesName labels={[split, getLabel(heatmap.labels, split)]} />;
}

export function ColumnName({ column }: { column: Column }) {
  const zone = useTimeZone();
  if (!column.labels) return formatPeriod(column, zone);
  const own = withLabel(column.labels, METRIC_NAME, '');
  return <SeriesName labels={own.length > 0 ? own : column.labels} />;
}

interface Props {
  title: string;
  /** What the panel describes. */
  children: ReactNode;
  /** Goes back to the whole. */
  onClear?: () => void;
}

export function PanelHeading({ title, children, onClear }: Props) {
  return (
    <div className={classes.heading}>
      <div>
        <h3>{title}</h3>
        <div className={`caption ${classes.subject}`}>{children}</div>
      </div>
      {onClear && <CloseButton size="sm" aria-label="Clear the selection" onClick={onClear} />}
    </div>
  );
}
