import type { HistogramView, Summary } from '../../../distribution/load/view';
import { formatDuration } from '../../../model/duration';
import { plural } from '../../../model/strings';
import { ColumnName } from '../../heatmap/CellTip';
import { PanelName, type Focus } from '../../heatmap/HeatmapBoard';
import type { Scene } from '../../heatmap/scene';
import { DistributionSummary } from '../../heatmap/summary/DistributionSummary';
import { SummaryHeading } from '../../heatmap/summary/SummaryHeading';
import { updateParams } from '../../shared/route';
import { focusParams } from '../focus-params';
import { ExemplarLine } from '../overlays/ExemplarDots';
import { ThresholdMark } from '../overlays/ThresholdLine';
import type { Exemplars } from '../use-exemplars';
import classes from './Panels.module.css';

interface Props {
  view: HistogramView;
  scene: Scene;
  focus: Focus;
  summary: Summary;
  threshold: number | undefined;
  exemplars: Exemplars;
}

const LISTED_EXEMPLARS = 8;

function wholeText({ method, gauge }: HistogramView, { recipe }: Summary): string {
  if (method === 'series') return `All series${gauge ? '' : ', since each began counting'}.`;
  if (gauge) return 'At the end of the range.';
  const window = recipe.over?.window ?? 0;
  return `The whole ${formatDuration(window < 2000 ? window : Math.round(window / 1000) * 1000)}.`;
}

/** The whole view's distribution, or that of what is selected in it. */
export function DistributionPanel({
  view,
  scene,
  focus: { heatmap, column },
  summary,
  threshold,
  exemplars,
}: Props) {
  const inFocus = (heatmap ? [heatmap] : scene.heatmaps)
    .flatMap((each) => exemplars.byHeatmap.get(each) ?? [])
    .filter(({ x }) => !column || (x > column.start && x <= column.end))
    .sort((a, b) => b.value - a.value);
  return (
    <section className={`panel ${classes.panel}`} aria-label="Distribution">
      <SummaryHeading
        title="Distribution"
        onClear={heatmap && (() => updateParams(focusParams({}), { replace: true }))}
      >
        {heatmap && view.split !== undefined && !column?.labels && (
          <PanelName heatmap={heatmap} split={view.split} />
        )}{' '}
        {column ? <ColumnName column={column} /> : `${wholeText(view, summary)} Click a column for its own.`}
      </SummaryHeading>
      <DistributionSummary
        distribution={summary.distribution}
        measure={column && heatmap ? heatmap.measure : 'count'}
        scene={scene}
      >
        {threshold !== undefined && <ThresholdMark scene={scene} threshold={threshold} />}
      </DistributionSummary>
      {inFocus.length > 0 && (
        <details className={classes.more}>
          <summary>
            {inFocus.length > LISTED_EXEMPLARS && `Largest ${LISTED_EXEMPLARS} of `}
            {plural(inFocus.length, 'exemplar')}
          </summary>
          {inFocus.slice(0, LISTED_EXEMPLARS).map((exemplar, i) => (
            <ExemplarLine key={i} exemplar={exemplar} unit={scene.unit} />
          ))}
        </details>
      )}
    </section>
  );
}
