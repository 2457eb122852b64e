import { useLayoutEffect, useRef, useState } from 'react';
import { useChartTheme } from '../shared/chart/chart-theme';
import type { Scene } from './cursor';
import { colorOf, freshContext, paintAll, paintExemplars, paintSeries } from './paint';
import type { PlottedSeries } from './plotted-series';
import classes from './TimeGraph.module.css';

interface Props {
  scene: Scene;
  /** Drawn on a canvas of its own, so that pointing never redraws the others. */
  raised: PlottedSeries | undefined;
  name: string;
}

export function Layers({ scene, raised, name }: Props) {
  const theme = useChartTheme();
  const all = useRef<HTMLCanvasElement>(null);
  const one = useRef<HTMLCanvasElement>(null);
  const [drawn, setDrawn] = useState<Scene>();

  useLayoutEffect(() => {
    if (!all.current) return undefined;
    const { frame, plotted, exemplars } = scene;
    const context = freshContext(all.current, frame);
    const stale = new AbortController();
    paintAll(context, frame, plotted, theme, stale.signal).then(
      () => {
        if (stale.signal.aborted) return;
        paintExemplars(context, frame, exemplars, theme);
        setDrawn(scene);
      },
      (error: unknown) => {
        if (!stale.signal.aborted) throw error;
      },
    );
    return () => stale.abort();
  }, [scene, theme]);

  useLayoutEffect(() => {
    if (!one.current || !raised) return;
    const pen = { color: colorOf(raised.number, theme), width: 2, bandOpacity: 0.5 };
    paintSeries(freshContext(one.current, scene.frame), scene.frame, raised, pen);
  }, [scene, raised, theme]);

  return (
    <>
      <canvas
        ref={all}
        className={classes.layer}
        role="img"
        aria-label={name}
        aria-busy={drawn !== scene}
        data-faded={(raised && scene.plotted.length > 1) || undefined}
      />
      {raised && <canvas ref={one} className={classes.layer} aria-hidden />}
    </>
  );
}
