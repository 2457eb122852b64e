import { linkTo } from '../../shared/route';
import { useActiveSource } from '../../shared/source/active-source';
import { useSourceQuery } from '../../shared/source/use-source-query';
import type { MetricFamily } from '../catalogue/families';
import { Panel } from '../Panel';
import classes from './detail.module.css';
import { findJoin } from './join';
import type { Starter, Subject } from './starters';

interface Props {
  subject: Subject;
  starters: readonly Starter[];
  families: readonly MetricFamily[];
  /** Whether a join may be tried now. */
  mayQuery: boolean;
  /** In the editor's picker, takes the query. Without it, each is a link to the Query page. */
  onQuery?: (query: string) => void;
}

export function StarterList({ subject, starters, families, mayQuery, onQuery }: Props) {
  const active = useActiveSource();
  const { data: join } = useSourceQuery(
    ['info join', subject.family.name, subject.family.type, subject.matchers],
    (_, signal) => findJoin(active, subject, families, signal),
    { enabled: mayQuery },
  );
  return (
    <Panel title="Starter queries" note={onQuery && 'One replaces the editor’s text.'}>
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
