import { useLayoutEffect, useRef, type RefObject } from 'react';
import uPlot from 'uplot';
import 'uplot/dist/uPlot.min.css';

export interface PlotSetup {
  readonly options: Omit<uPlot.Options, 'width' | 'height'>;
  readonly data: uPlot.AlignedData;
}

/** Keeps a uPlot chart as large as its container, which needs a size of its own. A new `setup` makes a new chart. */
export function usePlot(setup: PlotSetup): {
  container: RefObject<HTMLDivElement | null>;
  plot: RefObject<uPlot | null>;
} {
  const container = useRef<HTMLDivElement>(null);
  const plot = useRef<uPlot>(null);
  useLayoutEffect(() => {
    const element = container.current;
    if (!element) return undefined;
    const size = () => ({ width: element.clientWidth, height: element.clientHeight });
    const chart = new uPlot({ ...setup.options, ...size() }, setup.data, element);
    // Out of the flow, so that the chart never keeps its container from shrinking.
    element.style.position = 'relative';
    chart.root.style.position = 'absolute';
    plot.current = chart;
    const observer = new ResizeObserver(() => {
      const { width, height } = size();
      if (width > 0 && (width !== chart.width || height !== chart.height)) chart.setSize({ width, height });
    });
    observer.observe(element);
    return () => {
      observer.disconnect();
      chart.destroy();
      plot.current = null;
    };
  }, [setup]);
  return { container, plot };
}
