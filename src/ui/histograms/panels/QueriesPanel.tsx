import { quantileQuery, seriesQuery, summedQuery } from '../../../distribution/load/recipe';
import type { HistogramView, Summary } from '../../../distribution/load/view';
import { quantileName } from '../../../distribution/wording';
import { useParams } from '../../shared/route';
import { readTimeChoice } from '../../shared/time/time-params';
import classes from './Panels.module.css';
import { QueryLine } from './QueryLine';

interface Props {
  view: HistogramView;
  quantiles: readonly number[];
  summary: Summary;
}

export function QueriesPanel({ view, quantiles, summary }: Props) {
  const time = readTimeChoice(useParams());
  const { split, method } = view;
  const mixedBounds = view.heatmaps.some(({ columns, total }) =>
    (method === 'series' ? [total] : columns.map(({ distribution }) => distribution)).some((each) =>
      each?.flaws.includes('mixed-layouts'),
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
        title={method === 'scrapes' && !view.gauge ? 'Heatmap, at each scrape and per second' : 'Heatmap'}
        query={overTime || view.summed ? summedQuery(recipe, split) : seriesQuery(recipe)}
        tab="heatmap"
        time={time}
      />
      {lines[0]}
      <details className={classes.more}>
        <summary>{lines.length > 1 ? 'Other quantiles and the distribution' : 'The distribution'}</summary>
        {lines.slice(1)}
        <QueryLine
          title="Distribution"
          query={summedQuery(summary.recipe)}
          tab="table"
          time={{ end: summary.time }}
        />
      </details>
    </section>
  );
}
