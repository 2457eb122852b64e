import { funnelOf, type FunnelStep } from '../../explain/nodes/matcher-funnel';
import { describeMatcher } from '../../explain/nodes/summary';
import { metricOf } from '../../explain/syntax';
import { findFamily } from '../../model/metadata';
import { formatCount } from '../../model/text/strings';
import type { Selector } from '../../promql/ast';
import { printExpr } from '../../promql/print';
import { Sentence } from '../shared/Sentence';
import { useMetadata } from '../shared/source/use-metadata';
import { Pending } from './common';
import classes from './Explain.module.css';
import { useQuerier } from './use-querier';
import { WindowView } from './WindowView';

function Funnel({ steps }: { steps: readonly FunnelStep[] }) {
  const emptiedAt = steps.findIndex(({ count }) => count === 0);
  return (
    <table className={classes.table} aria-label="Matchers">
      <thead>
        <tr>
          <th>Matcher</th>
          <th className={classes.number} colSpan={2}>
            Series left
          </th>
        </tr>
      </thead>
      <tbody>
        {steps.map(({ matcher, count }, i) => (
          <tr key={i}>
            <td>
              <Sentence prose={describeMatcher(matcher)} />{' '}
              {i === emptiedAt && (
                <span className={classes.tag} data-tone="warning">
                  {i === 0 ? 'matches nothing' : 'removes the last series'}
                </span>
              )}
            </td>
            <td className={classes.barCell}>
              <span style={{ width: `${count === 0 ? 0 : Math.max((100 * count) / steps[0].count, 1)}%` }} />
            </td>
            <td className={classes.number}>{formatCount(count)}</td>
          </tr>
        ))}
      </tbody>
    </table>
  );
}

export function SelectorView({ node, time }: { node: Selector; time: number }) {
  const family = findFamily(useMetadata().metadata, metricOf(node));
  const { value: steps, failure } = useQuerier(['funnel', printExpr(node)], time, (querier) =>
    funnelOf(node, querier),
  );
  return (
    <>
      {family && (
        <p className="dim">
          <code>{family.name}</code> <span className={classes.tag}>{family.metadata.type}</span>{' '}
          {family.metadata.help}
        </p>
      )}
      {steps ? <Funnel steps={steps} /> : <Pending failure={failure} />}
      {steps && steps.at(-1)?.count !== 0 && <WindowView window={node} time={time} />}
    </>
  );
}
