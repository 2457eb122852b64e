import { Popover, Stack } from '@mantine/core';
import { useMemo, useState } from 'react';
import { fromNative } from '../../distribution/cells/native';
import { acrossSeries } from '../../distribution/columns';
import type { NativeHistogram } from '../../model/histogram/histogram';
import { NO_LABELS } from '../../model/labels/labels';
import type { Unit } from '../../model/text/units';
import { useChartTheme } from '../shared/chart/chart-theme';
import { DiagnosticList } from '../shared/Diagnostic';
import { Quantity } from '../shared/Quantity';
import { paletteFor } from './canvas/palette';
import classes from './details/Details.module.css';
import { barsPath, VIEW_BOX } from './details/DistributionChart';
import { DistributionDetails } from './details/DistributionDetails';
import { makeScene } from './scene';

type Props = { histogram: NativeHistogram; unit?: Unit };

/** A native histogram in a table cell: its count, its sum and small bars, which open into the whole distribution. */
export default function HistogramBars({ histogram, unit = 'none' }: Props) {
  const [opened, setOpened] = useState(false);
  const color = paletteFor(useChartTheme()).bar;
  const { distribution, scene, bars } = useMemo(() => {
    const distribution = fromNative(histogram);
    const histograms = [{ labels: NO_LABELS, samples: [{ time: 0, distribution }] }];
    const heatmap = acrossSeries({ labels: NO_LABELS, histograms }, 'value', 'labels');
    const scene = makeScene([heatmap], { quantiles: [] }, unit);
    const heights = scene.shading.weights(distribution, scene.shading.max);
    return { distribution, scene, bars: barsPath(distribution, heights, scene.axis) };
  }, [histogram, unit]);
  return (
    <Popover opened={opened} onChange={setOpened} position="bottom-end" width={360} trapFocus returnFocus>
      <Popover.Target>
        <button type="button" className={classes.inline} onClick={() => setOpened(!opened)}>
          <span>
            <span className="dim">count</span> <Quantity value={histogram.count} />{' '}
            <span className="dim">sum</span> <Quantity value={histogram.sum} />
          </span>
          <svg viewBox={VIEW_BOX} preserveAspectRatio="none" role="img" aria-label="Bar chart of the buckets">
            <path d={bars} fill={color} />
          </svg>
        </button>
      </Popover.Target>
      <Popover.Dropdown>
        <Stack gap={8} tabIndex={-1} data-autofocus style={{ outline: 0 }}>
          <DiagnosticList diagnostics={distribution.diagnostics} />
          <DistributionDetails distribution={distribution} measure="count" scene={scene} />
        </Stack>
      </Popover.Dropdown>
    </Popover>
  );
}
