import { SegmentedControl } from '@mantine/core';
import { useState } from 'react';
import { keyless } from '../../explain/nodes/groups';
import { explainJoin, MATCH_STATUSES, type MatchGroup, type MatchStatus } from '../../explain/nodes/join';
import { matchingOf } from '../../explain/queries';
import { SIDES } from '../../explain/syntax';
import { labelsKey } from '../../model/labels/labels';
import { seriesCount } from '../../model/text/prose';
import { formatCount } from '../../model/text/strings';
import type { Binary } from '../../promql/ast';
import { isComparison, isSetOperator } from '../../promql/operators';
import { printExpr } from '../../promql/print';
import { SeriesName } from '../shared/SeriesName';
import { NoInput, Pending, SourceFeedback, useShown, useUnitOf } from './common';
import classes from './Explain.module.css';
import { Members } from './Members';
import { useQuerier } from './use-querier';

const STATUS_NAMES: Readonly<Record<MatchStatus, string>> = {
  duplicate: 'Duplicates',
  'left-only': 'Left only',
  'right-only': 'Right only',
  matched: 'Matched',
};

function toneOf({ status, results }: MatchGroup, { op }: Binary) {
  if (status === 'duplicate') return 'error';
  if (results) return 'good';
  return isSetOperator(op) || status === 'matched' ? undefined : 'warning';
}

function whyNothing({ status, left, right }: MatchGroup, { op }: Binary): string {
  if (status !== 'matched' || isSetOperator(op)) return 'dropped';
  const histograms = [left, right].some((side) => side?.members.some(({ histogram }) => histogram));
  if (histograms && op !== '==' && op !== '!=') return `${op} cannot combine these`;
  return isComparison(op) ? 'fails the comparison' : 'no result';
}

function MatchCard(props: { node: Binary; group: MatchGroup; resultsKnown: boolean }) {
  const { node, group, resultsKnown } = props;
  const unitOf = useUnitOf();
  const { key, status, marked, results } = group;
  return (
    <li className={classes.card}>
      <div className={classes.cardHeader}>
        <span>
          {key.length > 0 ? <SeriesName labels={key} marked={marked} /> : keyless(matchingOf(node))}
        </span>
        <span className={classes.tag} data-tone={toneOf(group, node)}>
          {STATUS_NAMES[status]}
        </span>
      </div>
      <div className={classes.sides}>
        {SIDES.map((side) => (
          <div key={side} role="group" aria-label={side} data-side={side}>
            {group[side] ? (
              <Members
                members={group[side].members}
                size={group[side].size}
                common={key}
                unit={unitOf(node[side])}
              />
            ) : (
              <span className="caption">none on the {side}</span>
            )}
          </div>
        ))}
        <div role="group" aria-label="result" data-side="result">
          {status === 'duplicate' ? (
            <span className="caption">fails the whole query</span>
          ) : results ? (
            resultsKnown && (
              <Members members={results.members} size={results.size} common={key} unit={unitOf(node)} />
            )
          ) : (
            resultsKnown && <span className="caption">{whyNothing(group, node)}</span>
          )}
        </div>
      </div>
    </li>
  );
}

export function JoinView({ node, time }: { node: Binary; time: number }) {
  const { value: explanation, failure } = useQuerier(['join', printExpr(node)], time, (querier) =>
    explainJoin(node, querier),
  );
  const groups = explanation?.groups ?? [];
  const [chosen, choose] = useState('all');
  const withStatus = (wanted: string) => groups.filter(({ status }) => wanted === 'all' || status === wanted);
  const statuses = MATCH_STATUSES.filter((status) => withStatus(status).length > 0);
  const filter = statuses.find((status) => status === chosen) ?? 'all';
  const { shown, more } = useShown(withStatus(filter));
  if (!explanation) return <Pending failure={failure} />;
  if (groups.length === 0) return <NoInput />;
  const { counts, partial, resultsKnown } = explanation;
  const option = (value: string, name: string) => ({
    value,
    label: `${name} ${formatCount(withStatus(value).length)}`,
  });
  return (
    <>
      {/* The groups say it better than the error does. */}
      {!statuses.includes('duplicate') && <SourceFeedback {...explanation} />}
      <div className={`cluster ${classes.toolbar}`}>
        <h3>
          Match groups
          {partial && (
            <span className="caption"> Too many to fetch: these are examples, but the counts cover all.</span>
          )}
        </h3>
        {statuses.length > 1 && !partial && (
          <SegmentedControl
            aria-label="Groups to show"
            value={filter}
            onChange={choose}
            data={[option('all', 'All'), ...statuses.map((status) => option(status, STATUS_NAMES[status]))]}
          />
        )}
      </div>
      <div className={`${classes.sides} ${classes.sidesHeader}`}>
        {SIDES.map((side) => (
          <div key={side}>
            <strong>{side === 'left' ? 'Left' : 'Right'}</strong>: {seriesCount(counts[side].total)}
            {counts[side].unmatched > 0 && `, ${formatCount(counts[side].unmatched)} with no partner`}
          </div>
        ))}
        <strong>Result</strong>
      </div>
      <ul className={classes.cards} aria-label="Match groups">
        {shown.map((group) => (
          <MatchCard key={labelsKey(group.key)} {...{ node, group, resultsKnown }} />
        ))}
      </ul>
      {more}
    </>
  );
}
