import { memo } from 'react';
import { SPARKLINE_LINES } from '../../../explain/limits';
import type { RangeResult } from '../../../model/results';
import { formatQuantity } from '../../../model/text/units';
import { stepCount } from '../../../model/time/time';
import { extentOf, heightsOf, runsOf } from '../../graph/plotted-series';
import { axisRange } from '../../graph/value-axis';
import { hasHistograms } from '../result/series';
import classes from './Tree.module.css';

const WIDTH = 72;
const HEIGHT = 26;

function liveliest(lines: readonly Float64Array[]): Float64Array[] {
  const measured = lines.map((heights) => {
    const extent = extentOf([heights]);
    return { heights, swing: extent ? extent[1] - extent[0] : -1 };
  });
  return measured
    .sort((a, b) => b.swing - a.swing)
    .slice(0, SPARKLINE_LINES)
    .map(({ heights }) => heights);
}

function sketch(result: RangeResult): { path: string; title: string } {
  const { series, grid } = result;
  const lines = liveliest(series.map(heightsOf));
  const extent = extentOf(lines);
  if (!extent) return { path: '', title: 'No values in this range' };
  const [low, high] = axisRange(extent);
  const x = (step: number) => 1 + (step / Math.max(stepCount(grid) - 1, 1)) * (WIDTH - 2);
  const y = (value: number) => 1 + ((high - value) / (high - low)) * (HEIGHT - 2);
  const stretches = lines.flatMap((heights) =>
    runsOf(heights).map(([from, to]) => {
      const points = Array.from(
        heights.subarray(from, to),
        (value, i) => `${x(from + i).toFixed(1)} ${y(value).toFixed(1)}`,
      );
      // A line of no length is a dot, thanks to its round caps.
      return `M${points.join(' ')}h0`;
    }),
  );
  const which = series.length > SPARKLINE_LINES ? `${SPARKLINE_LINES} of the lines` : 'Values';
  const what = hasHistograms(result) ? ' (counts of observations)' : '';
  return {
    path: stretches.join(''),
    title: `${which}${what}: ${extent.map((value) => formatQuantity(value)).join(' to ')}`,
  };
}

// Typing moves results from row to row; each is sketched once.
const sketches = new WeakMap<RangeResult, ReturnType<typeof sketch>>();

export const Sparkline = memo(function Sparkline({ result }: { result: RangeResult }) {
  const drawn = sketches.get(result) ?? sketch(result);
  sketches.set(result, drawn);
  return (
    <span className={classes.sparkline} title={drawn.title} aria-hidden>
      <svg width={WIDTH} height={HEIGHT}>
        <path d={drawn.path} />
      </svg>
    </span>
  );
});
