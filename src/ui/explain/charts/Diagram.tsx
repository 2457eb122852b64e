import { useElementSize } from '@mantine/hooks';
import type { ReactNode } from 'react';
import type { Unit } from '../../../model/text/units';
import { extentOf } from '../../graph/plotted-series';
import { axisRange, axisTicks, tickLabels } from '../../graph/value-axis';
import classes from './Diagram.module.css';

export type Scale = (value: number) => number;

export function linearScale([low, high]: readonly number[], [from, to]: readonly number[]): Scale {
  return (value) => (high === low ? (from + to) / 2 : from + ((value - low) / (high - low)) * (to - from));
}

interface Axis {
  readonly extent: readonly number[];
  readonly ticks: readonly number[];
  readonly labels: readonly string[];
}

const MAX_TICKS = 5;

/** An axis that holds these values, laid out as the graph's is. */
export function axisFor(values: readonly number[], unit: Unit): Axis {
  const extent = axisRange(extentOf([values]) ?? [0, 1]);
  const ticks = axisTicks(...extent, MAX_TICKS, unit);
  return { extent, ticks, labels: tickLabels(ticks, unit) };
}

/** The area inside the axes, in pixels. */
export interface Plot {
  readonly left: number;
  readonly right: number;
  readonly top: number;
  readonly bottom: number;
  readonly y: Scale;
}

export const CHARACTER_WIDTH = 6.5;

const HEIGHT = 210;

interface Props {
  /** The drawing in words, for those who cannot see it. */
  label: string;
  caption: ReactNode;
  axis: Axis;
  /** Room for labels to the right of the plot. */
  rightMargin?: number;
  children: (plot: Plot) => ReactNode;
}

/** The frame of an annotated drawing. These have few points and many words, which suits SVG better than a canvas. */
export function Diagram({ label, caption, axis, rightMargin = 12, children }: Props) {
  const { extent, ticks, labels } = axis;
  const { ref, width } = useElementSize();
  const left = Math.max(0, ...labels.map(({ length }) => length)) * CHARACTER_WIDTH + 12;
  const [top, bottom] = [22, HEIGHT - 24];
  const plot = { left, right: width - rightMargin, top, bottom, y: linearScale(extent, [bottom, top]) };
  return (
    <figure ref={ref} className={classes.figure}>
      <figcaption className={`caption ${classes.keys}`}>{caption}</figcaption>
      <svg role="img" aria-label={label} width="100%" height={HEIGHT}>
        {plot.right > left && (
          <>
            {ticks.map((tick, i) => (
              <g key={i} transform={`translate(0 ${plot.y(tick)})`}>
                <line className={classes.grid} x1={left} x2={plot.right} />
                <text x={left - 8} dy="0.32em" textAnchor="end">
                  {labels[i]}
                </text>
              </g>
            ))}
            {children(plot)}
          </>
        )}
      </svg>
    </figure>
  );
}

/** A centred label that is kept inside the plot. */
export function PlotLabel({
  x,
  y,
  plot,
  text,
  className,
}: {
  x: number;
  y: number;
  plot: Plot;
  text: string;
  className?: string;
}) {
  const half = (text.length * CHARACTER_WIDTH) / 2;
  return (
    <text
      className={className}
      x={Math.max(plot.left + half, Math.min(x, plot.right - half))}
      y={y}
      textAnchor="middle"
    >
      {text}
    </text>
  );
}

export function Key({ look, children }: { look: string; children: ReactNode }) {
  return (
    <span className={classes.key}>
      <svg width="18" height="8" aria-hidden>
        <line className={look} x1="0" x2="18" y1="4" y2="4" />
      </svg>
      {children}
    </span>
  );
}
