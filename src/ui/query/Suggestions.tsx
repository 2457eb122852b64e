import { examplesFor } from '../../metrics/examples';
import { METRIC_NAME } from '../../model/labels/labels';
import type { TimeRange } from '../../model/time/time';
import { DEMO_EXAMPLES } from '../shared/demo-examples';
import { linkTo } from '../shared/route';
import { useActiveSource } from '../shared/source/active-source';
import { useAnswer } from '../shared/source/use-answers';
import { useMetadata } from '../shared/source/use-metadata';
import { EmptyState } from '../shared/States';
import classes from './Suggestions.module.css';

/** Stands where the findings will, while the first example is untouched. */
export function Welcome() {
  return (
    <nav className={`cluster ${classes.welcome}`} aria-label="More examples">
      <span className="dim">This is an example on simulated data. Paste your own query, or try:</span>
      {DEMO_EXAMPLES.slice(1).map(({ title, query }) => (
        <a key={query} href={linkTo('query', { 'g0.expr': query })}>
          {title}
        </a>
      ))}
    </nav>
  );
}

const NAMES_TO_CHOOSE_FROM = 5_000;

/** What to do when the editor is empty. */
export function Suggestions({ range, onPick }: { range: TimeRange; onPick: (query: string) => void }) {
  const { kind, info } = useActiveSource();
  const { metadata, isPending } = useMetadata();
  const { value: names } = useAnswer(
    kind !== 'demo' && {
      subject: ['names for examples'],
      moment: range,
      send: (client) => client.labelValues(METRIC_NAME, { range, limit: NAMES_TO_CHOOSE_FROM }),
    },
  );
  const found = names && !isPending ? examplesFor(names.result, metadata, !info.singleScrape) : [];
  const examples = kind === 'demo' ? DEMO_EXAMPLES : found;
  return (
    <div className={`panel ${classes.suggestions}`}>
      <EmptyState title="Start with a query">
        Type one, paste one from Grafana, or paste a Prometheus or Alertmanager link. You can also{' '}
        <a href={linkTo('metrics')}>browse the metrics</a> or{' '}
        <a href={linkTo('histograms')}>the histograms</a>.
      </EmptyState>
      {examples.length > 0 && (
        <ul className={classes.list} aria-label="Example queries">
          {examples.map(({ title, query }) => (
            <li key={query}>
              <button type="button" className={classes.example} onClick={() => onPick(query)}>
                <span className="dim">{title}</span> <code>{query}</code>
              </button>
            </li>
          ))}
        </ul>
      )}
    </div>
  );
}
