import { relabelingOf } from '../../explain/nodes/label-functions';
import { explainMapping } from '../../explain/nodes/mapping';
import { getLabel, labelsKey } from '../../model/labels/labels';
import { seriesCount } from '../../model/text/prose';
import { formatCount, quote } from '../../model/text/strings';
import type { Expr } from '../../promql/ast';
import { printExpr } from '../../promql/print';
import { SeriesName } from '../shared/SeriesName';
import { NoInput, Pending, SampleValue, SourceFeedback, useShown, useUnitOf } from './common';
import classes from './Explain.module.css';
import { useQuerier } from './use-querier';

/** For a node that works on each series by itself: what goes in, and what comes out. */
export function MappingView({ node, input, time }: { node: Expr; input: Expr; time: number }) {
  const answer = useQuerier(['mapping', printExpr(node)], time, (querier) =>
    explainMapping(node, input, querier),
  );
  const unitOf = useUnitOf();
  const { shown, more } = useShown(answer.value?.rows ?? []);
  if (!answer.value) return <Pending failure={answer.failure} />;
  const { rows, total, failure } = answer.value;
  if (rows.length === 0) return <NoInput />;
  const relabeling = node.kind === 'call' ? relabelingOf(node) : undefined;
  const dropped = failure ? 0 : rows.filter(({ output }) => !output).length;
  const outcome = ({ input: { labels }, output }: (typeof rows)[number]) => {
    if (!output) return !failure && <span className="caption">dropped</span>;
    if (!relabeling) return <SampleValue sample={output} unit={unitOf(node)} />;
    if (!relabeling.apply(labels)) return <span className="caption">no match, unchanged</span>;
    const value = getLabel(output.labels, relabeling.target);
    return value === '' ? <span className="caption">empty, so removed</span> : <code>{quote(value)}</code>;
  };
  return (
    <>
      <SourceFeedback {...answer.value} />
      <h3>
        {seriesCount(total)} in
        {total > rows.length ? (
          <span className="caption"> Too many to fetch: these are {rows.length} of them.</span>
        ) : (
          dropped > 0 && `, ${formatCount(dropped)} dropped`
        )}
      </h3>
      <table className={classes.table} aria-label="Series in and out">
        <thead>
          <tr>
            <th>Series</th>
            {!relabeling && <th className={classes.number}>In</th>}
            <th className={classes.number}>{relabeling ? relabeling.target : 'Out'}</th>
          </tr>
        </thead>
        <tbody>
          {shown.map((row) => (
            <tr key={labelsKey(row.input.labels)}>
              <td>
                <SeriesName labels={row.input.labels} marked={relabeling?.sources} />
              </td>
              {!relabeling && (
                <td className={classes.number}>
                  <SampleValue sample={row.input} unit={unitOf(input)} />
                </td>
              )}
              <td className={classes.number}>{outcome(row)}</td>
            </tr>
          ))}
        </tbody>
      </table>
      {more}
    </>
  );
}
