import { linkTo } from '../shared/route';
import { DEMO_EXAMPLES } from '../shared/demo-examples';
import classes from './Suggestions.module.css';

/** Stands where the findings will, while the first example is untouched. */
export function Welcome() {
  return (
    <nav className={classes.welcome} aria-label="More examples">
      <span className="dim">This is an example on simulated data. Paste your own query, or try:</span>
      {DEMO_EXAMPLES.slice(1).map(({ title, query }) => (
        <a key={query} href={linkTo('query', { 'g0.expr': query })}>
          {title}
        </a>
      ))}
    </nav>
  );
}
