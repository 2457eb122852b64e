import { useMemo } from 'react';
import type { MetricFamily } from '../../../metrics/families';
import { joinRequest, likelyInfos } from '../../../metrics/join';
import type { Starter, StarterContext } from '../../../metrics/starters';
import { linkTo } from '../../shared/route';
import { useActiveSource } from '../../shared/source/active-source';
import { useAnswer } from '../../shared/source/use-answers';
import { Panel } from '../Panel';
import classes from './detail.module.css';

interface Props {
  context: StarterContext;
  starters: readonly Starter[];
  families: readonly MetricFamily[];
  /** Whether a join may be tried now. */
  mayQuery: boolean;
  /** In the editor's picker, takes the query. Without it, each is a link to the Query page. */
  onQuery?: (query: string) => void;
}

export function StarterList({ context, starters, families, mayQuery, onQuery }: Props) {
  const { now } = useActiveSource();
  const infos = useMemo(() => likelyInfos(context.family, families), [context.family, families]);
  const { value: join } = useAnswer(mayQuery && joinRequest(context, infos, now), { priority: 'background' });
  return (
    <Panel title="Starter queries" subtitle={onQuery && 'One replaces the editor’s text.'}>
      <ul className={classes.starters}>
        {[...starters, ...(join ? [join] : [])].map(({ title, query, tab }) => {
          const content = (
            <>
              <span>{title}</span> <code title={query}>{query}</code>
            </>
          );
          return (
            <li key={title}>
              {onQuery ? (
                <button type="button" onClick={() => onQuery(query)}>
                  {content}
                </button>
              ) : (
                <a href={linkTo('query', { 'g0.expr': query, 'g0.tab': tab })}>{content}</a>
              )}
            </li>
          );
        })}
      </ul>
    </Panel>
  );
}
