import { explainAggregation, type AggregatedGroup } from '../../explain/nodes/aggregation';
import { keyless } from '../../explain/nodes/groups';
import { picksSeries } from '../../explain/syntax';
import { labelsKey } from '../../model/labels/labels';
import { ONE_GROUP } from '../../model/labels/matching';
import type { VectorSample } from '../../model/results';
import { seriesCount } from '../../model/text/prose';
import { plural } from '../../model/text/strings';
import type { Aggregation } from '../../promql/ast';
import { printExpr } from '../../promql/print';
import { SeriesName } from '../shared/SeriesName';
import { NoInput, Pending, SampleValue, SourceFeedback, useShown, useUnitOf } from './common';
import classes from './Explain.module.css';
import { Members } from './Members';
import { useQuerier } from './use-querier';

function GroupCard({ node, group }: { node: Aggregation; group: AggregatedGroup }) {
  const { key, members, size, results, resultCount } = group;
  const unitOf = useUnitOf();
  const picks = picksSeries(node);
  const picked = new Set(results.map(({ labels }) => labelsKey(labels)));
  const isKept = ({ labels }: VectorSample) => picked.has(labelsKey(labels));
  // While some of the kept series are not fetched, no other is known to be dropped.
  const dropped = resultCount > results.length ? [] : members.filter((member) => !isKept(member));
  const merged = !picks && node.op !== 'count_values';
  return (
    <li className={classes.card}>
      <div className={classes.cardHeader}>
        <span>{key.length > 0 ? <SeriesName labels={key} /> : keyless(node.grouping ?? ONE_GROUP)}</span>
        <span className="dim">{seriesCount(size)} →</span>
        <strong>
          {merged && results.length === 1 ? (
            <SampleValue sample={results[0]} unit={unitOf(node)} />
          ) : results.length > 0 ? (
            seriesCount(resultCount)
          ) : (
            'no result'
          )}
        </strong>
      </div>
      <Members
        members={picks ? [...results, ...dropped] : members}
        size={size}
        common={key}
        unit={unitOf(node.expr)}
        isKept={picks ? isKept : undefined}
      />
    </li>
  );
}

export function AggregationView({ node, time }: { node: Aggregation; time: number }) {
  const { value: explanation, failure } = useQuerier(['groups', printExpr(node)], time, (querier) =>
    explainAggregation(node, querier),
  );
  const { shown, more } = useShown(explanation?.groups ?? []);
  if (!explanation) return <Pending failure={failure} />;
  const { groups, groupCount } = explanation;
  if (groups.length === 0) return <NoInput />;
  return (
    <>
      <SourceFeedback {...explanation} />
      <h3>
        {seriesCount(explanation.seriesCount)} in {plural(groupCount, 'group')}
        {groupCount > groups.length && (
          <span className="caption"> Too many to fetch: these are the {groups.length} largest.</span>
        )}
      </h3>
      <ul className={classes.cards} aria-label="Groups">
        {shown.map((group) => (
          <GroupCard key={labelsKey(group.key)} node={node} group={group} />
        ))}
      </ul>
      {more}
    </>
  );
}
