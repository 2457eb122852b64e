import { MIXED_LAYOUTS } from '../../../distribution/cells/diagnostics';
import { quantileQuery, seriesQuery, summedQuery } from '../../../distribution/load/recipe';
import type { HistogramView, Summary } from '../../../distribution/load/view';
import { quantileName } from '../../../distribution/wording';
import { Disclosure } from '../../heatmap/panels/Disclosure';
import classes from '../../heatmap/panels/Panels.module.css';
import { useParams } from '../../shared/route';
import { readTimeChoice } from '../../shared/time/time-params';
import { QueryLine } from './QueryLine';

interface Props {
  view: HistogramView;
  quantiles: readonly number[];
  summary: Summary;
}

function heatmapTitle({ recipe: { form, over } }: HistogramView): string {
  if (over?.func === 'irate') return 'Heatmap, at each scrape and per second';
  return form === 'vmrange' && over?.func === 'rate' ? 'Heatmap, counting a new bucket from zero' : 'Heatmap';
}

export function QueriesPanel({ view, quantiles, summary }: Props) {
  const time = readTimeChoice(useParams());
  const { split, method } = view;
  const mixedBounds = view.heatmaps.some(({ columns, total }) =>
    (method === 'series' ? [total] : columns.map(({ distribution }) => distribution)).some((each) =>
      each?.diagnostics.includes(MIXED_LAYOUTS),
    ),
  );
  const recipe = { ...view.recipe, mixedBounds };
  const overTime = method !== 'series';
  const lines = quantiles
    .toReversed()
    .map((quantile) => (
      <QueryLine
        key={quantile}
        title={quantileName(quantile)}
        query={quantileQuery(recipe, quantile, split)}
        tab={overTime ? 'graph' : 'table'}
        time={time}
      />
    ));
  return (
    <section className={`panel ${classes.panel}`} aria-label="PromQL">
      <h3 className="panel-title">PromQL</h3>
      <QueryLine
        title={heatmapTitle(view)}
        query={overTime || view.summed ? summedQuery(recipe, split) : seriesQuery(recipe)}
        tab="heatmap"
        time={time}
      />
      {lines[0]}
      <Disclosure title={lines.length > 1 ? 'Other quantiles and the distribution' : 'The distribution'}>
        {lines.slice(1)}
        <QueryLine
          title="Distribution"
          query={summedQuery(summary.recipe)}
          tab="table"
          time={{ end: summary.time }}
        />
      </Disclosure>
    </section>
  );
}
