import { useMemo, useState } from 'react';
import { formatFloat } from '../../../model/text/numbers';
import { formatCount, plural, quote } from '../../../model/text/strings';
import type { Unit } from '../../../model/text/units';
import { Quantity } from '../../shared/Quantity';
import { useTimeZone } from '../../shared/settings';
import { formatClock } from '../../shared/time/clock-text';
import { useOnDemand } from '../../shared/use-on-demand';
import { MAX_SHOWN_SAMPLES } from '../limits';
import type { ResultSeries, Sample } from '../result/series';
import classes from './Table.module.css';

export interface ValueStyle {
  readonly unit: Unit;
  /** Of a histogram's observations. */
  readonly observed: Unit;
  readonly exact: boolean;
}

const FIRST_SAMPLES = 3;

function Value({ sample: { value, histogram }, style }: { sample: Sample; style: ValueStyle }) {
  const Bars = useOnDemand(
    'Histogram bars',
    () => import('../../heatmap/HistogramBars'),
    !!histogram,
  )?.default;
  if (histogram) return Bars && <Bars histogram={histogram} unit={style.observed} />;
  if (typeof value === 'string') return <code>{quote(value)}</code>;
  return style.exact ? (
    <span className="quantity">{formatFloat(value)}</span>
  ) : (
    <Quantity value={value} unit={style.unit} digits={4} />
  );
}

/** A series' value, or for a range vector its last samples with their times. */
export function ValueCell({
  series,
  ranged,
  style,
}: {
  series: ResultSeries;
  ranged: boolean;
  style: ValueStyle;
}) {
  const zone = useTimeZone();
  const [open, setOpen] = useState(false);
  const samples = useMemo(() => series.samples(), [series]);
  if (!ranged) return <Value sample={samples[0]} style={style} />;
  const shown = samples.slice(-(open ? MAX_SHOWN_SAMPLES : FIRST_SAMPLES));
  return (
    <>
      {samples.length > FIRST_SAMPLES && (
        <button type="button" className={classes.more} aria-expanded={open} onClick={() => setOpen(!open)}>
          {shown.length < samples.length && `last ${formatCount(shown.length)} of `}
          {plural(samples.length, 'sample')}
        </button>
      )}
      {shown.map((sample) => (
        <div key={sample.time} className={classes.sample}>
          <span className="dim">{formatClock(sample.time, zone)}</span>{' '}
          <Value sample={sample} style={style} />
        </div>
      ))}
    </>
  );
}
