import { computedScalars, explainValue } from '../../explain/nodes/mapping';
import { code, figure, say, seriesCount } from '../../explain/prose';
import type { Expr } from '../../promql/ast';
import { printExpr } from '../../promql/print';
import { typeOf } from '../../promql/types';
import classes from './Explain.module.css';
import { Members } from './Members';
import { Loaded } from './parts';
import { Figure, Sentence } from './Sentence';
import { useProbe } from './use-probe';
import { useUnitOf } from './use-unit';

interface Props {
  node: Expr;
  time: number;
}

/** The values of a node's scalar inputs, where they have to be worked out. */
export function ScalarInputs({ node, time }: Props) {
  const { value: scalars } = useProbe(['scalars', printExpr(node)], { time }, (probe) =>
    computedScalars(node, probe),
  );
  if (!scalars?.length) return null;
  return (
    <p>
      <Sentence
        prose={scalars.flatMap(
          ({ expr, value }) => say`${code(printExpr(expr))} is ${figure(value ?? NaN)}. `,
        )}
      />
    </p>
  );
}

/** For a node whose result does not follow its input a series at a time, such as `absent`, `sort` or `time`. */
export function ValueView({ node, time }: Props) {
  const unitOf = useUnitOf();
  const request = useProbe(['value', printExpr(node)], { time }, (probe) => explainValue(node, probe));
  return (
    <Loaded request={request}>
      {({ inputCount, result: { samples, total } }) => (
        <>
          <h3 className="panel-title">
            {inputCount !== undefined && `${seriesCount(inputCount)} in. `}
            The result is{' '}
            {typeOf(node) === 'scalar' ? (
              <Figure value={samples[0]?.value ?? NaN} />
            ) : total === 0 ? (
              'empty'
            ) : (
              seriesCount(total)
            )}
            .
          </h3>
          {typeOf(node) !== 'scalar' && total > 0 && (
            <div className={classes.card}>
              <Members members={samples} size={total} unit={unitOf(node)} />
            </div>
          )}
        </>
      )}
    </Loaded>
  );
}
