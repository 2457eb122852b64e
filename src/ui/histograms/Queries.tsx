import { ActionIcon, Tooltip } from '@mantine/core';
import { IconArrowUpRight } from '@tabler/icons-react';
import { memo } from 'react';
import { MIXED_LAYOUTS } from '../../distribution/cells/diagnostics';
import { labelValuesRequest } from '../../distribution/load/catalogue';
import { printQuantile, printSeries, printSum } from '../../distribution/load/query';
import { thresholdQueries } from '../../distribution/load/threshold-queries';
import type { HistogramView, Total } from '../../distribution/load/view';
import { quantileName } from '../../distribution/text';
import syntax from '../editor/code.module.css';
import { Disclosure } from '../heatmap/panels/Disclosure';
import classes from '../heatmap/panels/Panels.module.css';
import { useThreshold, type Slo } from '../heatmap/use-viewer';
import { CopyIcon } from '../shared/CopyIcon';
import { linkTo, useParams } from '../shared/route';
import { useActiveSource } from '../shared/source/active-source';
import { useAnswer } from '../shared/source/use-answers';
import type { TimeChoice } from '../shared/time/time-choice';
import { readTimeChoice, timeChoiceParams } from '../shared/time/time-params';
import { searchRange } from './view-params';

interface LineProps {
  /** What the query gives. */
  title: string;
  query: string;
  tab: 'table' | 'graph' | 'heatmap';
  time: TimeChoice;
}

/** Strings, calls and the places where a line may break: the queries are our own, and have little else. */
const TOKENS = /("(?:[^"\\]|\\.)*"|\b\w+(?=\(| by \()|[({}])/;

function Token({ text }: { text: string }) {
  if (text.length > 1)
    return <span className={text.startsWith('"') ? syntax.string : syntax.function}>{text}</span>;
  return (
    <>
      {text}
      <wbr />
    </>
  );
}

const Line = memo(function Line({
  title,
  query,
  href,
}: Pick<LineProps, 'title' | 'query'> & { href: string }) {
  return (
    <div className={classes.query} role="group" aria-label={title}>
      <span className="dim">{title}</span>
      <CopyIcon text={query} what="query" />
      <Tooltip label="Open on the Query page">
        <ActionIcon
          component="a"
          href={href}
          size="sm"
          variant="subtle"
          color="gray"
          aria-label="Open on the Query page"
        >
          <IconArrowUpRight size={16} stroke={1.75} aria-hidden />
        </ActionIcon>
      </Tooltip>
      {/* One of several lines is long enough to scroll. */}
      <code tabIndex={query.includes('\n') ? 0 : undefined}>
        {query.split(TOKENS).map((text, i) => (i % 2 === 0 ? text : <Token key={i} text={text} />))}
      </code>
    </div>
  );
});

/** A query, to copy or to open on the Query page at the same time. */
export function QueryLine({ title, query, tab, time }: LineProps) {
  const params = { 'g0.expr': query, 'g0.tab': tab, ...timeChoiceParams(time, 'g0.') };
  return <Line title={title} query={query} href={linkTo('query', params)} />;
}

interface SloProps {
  selection: Total;
  slo: Slo;
}

function Lines({ selection: { distribution, query, time }, slo }: SloProps) {
  const threshold = useThreshold(slo);
  const range = searchRange(useActiveSource(), readTimeChoice(useParams()));
  const bounds = useAnswer(query.form === 'le' && labelValuesRequest('le', query.matchers, range));
  if (!distribution || threshold === undefined) return null;
  const { objective } = slo;
  const queries = thresholdQueries(
    { query, distribution },
    { threshold, objective },
    bounds.value?.result ?? [],
  );
  const titled = [
    ['Share', queries.share],
    ['Minimum share', queries.min],
    ['Maximum share', queries.max],
    ['Error budget left', queries.budgetLeft],
    ['Burn rate', queries.burnRate],
  ] as const;
  return titled.map(
    ([title, query]) =>
      query && <QueryLine key={title} {...{ title, query }} tab="table" time={{ end: time }} />,
  );
}

/** The query for each of a threshold's figures. */
export function ThresholdQueries(props: SloProps) {
  const metricsQl = props.selection.query.form === 'vmrange';
  return (
    <Disclosure title={metricsQl ? 'MetricsQL for these, which needs VictoriaMetrics' : 'PromQL for these'}>
      <Lines {...props} />
    </Disclosure>
  );
}

interface Props {
  view: HistogramView;
  quantiles: readonly number[];
  selection: Total;
}

function heatmapTitle({ query: { form, over } }: HistogramView): string {
  if (over?.func === 'irate') return 'Heatmap, at each scrape and per second';
  return form === 'vmrange' && over?.func === 'rate' ? 'Heatmap, counting a new bucket from zero' : 'Heatmap';
}

export function QueriesPanel({ view, quantiles, selection }: Props) {
  const time = readTimeChoice(useParams());
  const { split, method } = view;
  const mixedBounds = view.heatmaps.some(({ columns, total }) =>
    (method === 'series' ? [total] : columns.map(({ distribution }) => distribution)).some((each) =>
      each?.diagnostics.includes(MIXED_LAYOUTS),
    ),
  );
  const query = { ...view.query, mixedBounds };
  const overTime = method !== 'series';
  const tab = overTime ? 'graph' : 'table';
  const lines = quantiles
    .toReversed()
    .map((one) => (
      <QueryLine
        key={one}
        title={quantileName(one)}
        query={printQuantile(query, one, split)}
        {...{ tab, time }}
      />
    ));
  return (
    <section className={`panel ${classes.panel}`} aria-label="PromQL">
      <h3>PromQL</h3>
      <QueryLine
        title={heatmapTitle(view)}
        query={overTime || view.summed ? printSum(query, split) : printSeries(query)}
        tab="heatmap"
        time={time}
      />
      {lines[0]}
      <Disclosure title={lines.length > 1 ? 'Other quantiles and the distribution' : 'The distribution'}>
        {lines.slice(1)}
        <QueryLine
          title="Distribution"
          query={printSum(selection.query)}
          tab="table"
          time={{ end: selection.time }}
        />
      </Disclosure>
    </section>
  );
}
