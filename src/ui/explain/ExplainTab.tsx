import { mappedInput } from '../../explain/nodes/mapping';
import { summarize } from '../../explain/nodes/summary';
import { BUCKET_FUNCTIONS, inputOf, isCall, isJoin } from '../../explain/syntax';
import type { Expr, Paren } from '../../promql/ast';
import { printExpr } from '../../promql/print';
import type { PreparedQuery } from '../../promql/variables';
import { isSelector, withoutParens } from '../../promql/walk';
import { Callout } from '../shared/Callout';
import { Sentence } from '../shared/Sentence';
import { useActiveSource } from '../shared/source/active-source';
import { AggregationView } from './AggregationView';
import classes from './Explain.module.css';
import { HistogramView } from './HistogramView';
import { JoinView } from './JoinView';
import { MappingView } from './MappingView';
import { SelectorView } from './SelectorView';
import { ScalarInputs, ValueView } from './ValueView';
import { WindowView } from './WindowView';

function NodeView({ node, time }: { node: Exclude<Expr, Paren>; time: number }) {
  if (node.kind === 'number' || node.kind === 'string') return null;
  if (isSelector(node)) return <SelectorView node={node} time={time} />;
  if (node.kind === 'subquery') return <WindowView window={node} time={time} />;
  if (node.kind === 'aggregation') return <AggregationView node={node} time={time} />;
  if (node.kind === 'binary' && isJoin(node)) return <JoinView node={node} time={time} />;
  if (isCall(node, ...BUCKET_FUNCTIONS)) return <HistogramView call={node} time={time} />;
  const input = mappedInput(node);
  const window = input && node.kind === 'call' ? inputOf(node) : undefined;
  if (node.kind === 'call' && (window?.kind === 'matrixSelector' || window?.kind === 'subquery')) {
    return <WindowView window={window} call={node} time={time} />;
  }
  return input ? (
    <MappingView node={node} input={input} time={time} />
  ) : (
    <ValueView node={node} time={time} />
  );
}

interface Props {
  prepared: PreparedQuery;
  node: Expr;
  time: number;
}

/** What one node of a query does, in plain words and with its own data. */
export default function ExplainTab({ prepared, node: outer, time }: Props) {
  const node = withoutParens(outer);
  const { lookback } = useActiveSource().info;
  return (
    <div className={classes.tab}>
      <p>
        <Sentence prose={summarize(node, time, lookback)} />
      </p>
      {prepared.errors.length > 0 ? (
        <Callout level="info">Once the query is valid, this shows what happens to its data.</Callout>
      ) : (
        <>
          <ScalarInputs node={node} time={time} />
          <NodeView key={printExpr(node)} node={node} time={time} />
        </>
      )}
    </div>
  );
}
