import { computedScalars, explainValue } from '../../explain/nodes/mapping';
import { code, figure, say, seriesCount } from '../../model/text/prose';
import type { Expr } from '../../promql/ast';
import { printExpr } from '../../promql/print';
import { typeOf } from '../../promql/types';
import { Figure, Sentence } from '../shared/Sentence';
import { Pending, useUnitOf } from './common';
import classes from './Explain.module.css';
import { Members } from './Members';
import { useQuerier } from './use-querier';

interface Props {
  node: Expr;
  time: number;
}

/** The values of a node's scalar inputs, where they have to be worked out. */
export function ScalarInputs({ node, time }: Props) {
  const { value: scalars } = useQuerier(['scalars', printExpr(node)], time, (querier) =>
    computedScalars(node, querier),
  );
  if (!scalars?.length) return null;
  const prose = scalars.flatMap(
    ({ expr, value }) => say`${code(printExpr(expr))} is ${figure(value ?? NaN)}. `,
  );
  return (
    <p>
      <Sentence prose={prose} />
    </p>
  );
}

/** For a node whose result does not follow its input a series at a time, such as `absent`, `sort` or `time`. */
export function ValueView({ node, time }: Props) {
  const unitOf = useUnitOf();
  const { value, failure } = useQuerier(['value', printExpr(node)], time, (querier) =>
    explainValue(node, querier),
  );
  if (!value) return <Pending failure={failure} />;
  const { samples, total } = value.result;
  const isScalar = typeOf(node) === 'scalar';
  const size = total === 0 ? 'empty' : seriesCount(total);
  return (
    <>
      <h3>
        {value.inputCount !== undefined && `${seriesCount(value.inputCount)} in. `}
        The result is {isScalar ? <Figure value={samples[0]?.value ?? NaN} /> : size}.
      </h3>
      {!isScalar && total > 0 && (
        <div className={classes.card}>
          <Members members={samples} size={total} unit={unitOf(node)} />
        </div>
      )}
    </>
  );
}
