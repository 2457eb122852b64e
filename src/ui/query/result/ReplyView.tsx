import { Button } from '@mantine/core';
import { useMemo } from 'react';
import type { TreeNode } from '../../../explain/tree/tree';
import { observedUnit, unitOfValues } from '../../../explain/tree/unit';
import { countSeries, type QueryResult, type Reply } from '../../../model/results';
import { lineAndColumn, type Span } from '../../../model/text/span';
import { plural } from '../../../model/text/strings';
import type { PreparedQuery } from '../../../promql/variables';
import { Callout } from '../../shared/Callout';
import { useTimeZone } from '../../shared/settings';
import { useMetadata } from '../../shared/source/use-metadata';
import { EmptyState, LoadingState } from '../../shared/States';
import { formatClock } from '../../shared/time/clock-text';
import { zoomedTo } from '../../shared/time/time-choice';
import { useOnDemand } from '../../shared/use-on-demand';
import type { Panel } from '../link/panel-link';
import type { UpdatePanel } from '../link/use-panels';
import type { ResultState } from '../requests/read-result';
import type { Evaluation } from '../requests/use-evaluation';
import classes from './Result.module.css';
import { withSeries } from './series';

const MAX_EXCERPT_LENGTH = 60;

interface PositionProps {
  prepared: PreparedQuery;
  /** Where the text that was sent starts in the prepared text. */
  offset: number | undefined;
  /** In the text that was sent. */
  span: Span | undefined;
  onSelect: (span: Span) => void;
}

/** Where in the editor a warning or an error applies. A click selects that subexpression. */
export function Position({ prepared, offset, span, onSelect }: PositionProps) {
  if (!span || offset === undefined) return null;
  const inText = { from: span.from + offset, to: span.to + offset };
  const { from, to } = prepared.toSource(inText);
  const { line, column } = lineAndColumn(prepared.source, from);
  const excerpt = prepared.source.slice(from, to);
  return (
    <button type="button" className={classes.position} onClick={() => onSelect(inText)}>
      at {line}:{column}{' '}
      <code>
        {excerpt.length > MAX_EXCERPT_LENGTH ? `${excerpt.slice(0, MAX_EXCERPT_LENGTH)}…` : excerpt}
      </code>
    </button>
  );
}

export interface ResultProps {
  panel: Panel;
  update: UpdatePanel;
  prepared: PreparedQuery;
  node: TreeNode | undefined;
  state: ResultState;
  evaluation: Evaluation;
  /** Selects the node that covers a span of the prepared text. */
  onSelect: (span: Span) => void;
}

/** A reply with one series more than `maxSeries` was cut by the source, which a warning of ours then says better. */
function withinLimit(whole: Reply<QueryResult>, maxSeries: number | undefined): Reply<QueryResult> {
  if (maxSeries === undefined || countSeries(whole.result) !== maxSeries + 1) return whole;
  return {
    result: withSeries(whole.result, [...Array(maxSeries).keys()]),
    annotations: whole.annotations.filter(({ span, message }) => span || !/truncated/i.test(message)),
  };
}

/** A reply's annotations, then its series in the chosen view. */
export function ReplyView({ whole, ...props }: ResultProps & { whole: Reply<QueryResult> }) {
  const { panel, update, prepared, node, state, evaluation, onSelect } = props;
  const { tab, query, maxSeries, offset, subexpression, time, grid } = state;
  const zone = useTimeZone();
  const { metadata } = useMetadata();
  const Heatmap = useOnDemand(
    'The Heatmap tab',
    () => import('../../heatmap/ResultHeatmap'),
    tab === 'heatmap',
  )?.default;
  const Table = useOnDemand('The table', () => import('../table/TableView'), tab === 'table')?.default;
  const Graph = useOnDemand('The graph', () => import('../graph/GraphView'), tab === 'graph')?.GraphView;
  const reply = useMemo(() => withinLimit(whole, maxSeries), [whole, maxSeries]);
  const { result, annotations } = reply;
  const unit = node ? unitOfValues(node.expr, metadata) : 'none';
  const observed = node ? observedUnit(node.expr, metadata) : 'none';
  const shift = subexpression?.shift ?? 0;
  const onZoom = (start: number, end: number) => update({ time: zoomedTo(start - shift, end - shift) });

  const view = () => {
    if (countSeries(result) === 0) {
      const [start, end, at] = [grid.start, grid.end, time].map((one) => formatClock(one, zone));
      return (
        <EmptyState title="No series">
          Nothing comes out of this {result.type === 'range' ? `from ${start} to ${end}` : `at ${at}`}. The
          tree shows where the series run out.
        </EmptyState>
      );
    }
    if (tab === 'heatmap') {
      if (reply !== whole)
        return (
          <EmptyState title="A heatmap needs every bucket">
            Fetch them all, or sum them by <code>le</code>.
          </EmptyState>
        );
      return (
        Heatmap && (
          <Heatmap
            {...{ result, onZoom }}
            name={query}
            expr={node?.expr}
            unit={observed}
            settings={panel.heatmap}
            onSettings={(heatmap, options) => update({ heatmap }, options)}
            withExemplars={panel.exemplars}
            onExemplars={(exemplars) => update({ exemplars }, { replace: true })}
            exemplars={state.exemplars}
          />
        )
      );
    }
    if (result.type !== 'range')
      return Table && <Table {...{ panel, update, reply, query, unit, observed }} />;
    const exemplars = state.exemplars;
    return Graph && <Graph {...{ panel, update, result, annotations, query, unit, exemplars, onZoom }} />;
  };

  const fetchAll = (
    <Button size="compact-xs" variant="default" onClick={evaluation.fetchAll}>
      Fetch them all
    </Button>
  );
  return (
    <>
      <div
        className={classes.annotations}
        role="group"
        aria-label="Annotations"
        tabIndex={annotations.length > 3 ? 0 : undefined}
      >
        {annotations.map(({ level, message, span }, i) => (
          <Callout key={i} level={level}>
            {message} <Position {...{ prepared, offset, span, onSelect }} />
          </Callout>
        ))}
        {reply !== whole && (
          <Callout level="warning" actions={fetchAll}>
            Only the first {plural(countSeries(result), 'series', 'series')} were fetched.
          </Callout>
        )}
        {node?.type === 'matrix' && result.type === 'range' && (
          <Callout level="info">
            A range vector has no graph of its own. This is <code>{query}</code>, which it takes its samples
            from.
          </Callout>
        )}
      </div>
      {view() ?? <LoadingState />}
    </>
  );
}
