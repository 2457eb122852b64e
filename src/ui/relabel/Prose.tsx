import type { Phrase } from '../../relabel/phrase';
import classes from './RelabelPage.module.css';

export function Prose({ phrase }: { phrase: Phrase }) {
  return (
    <span className={classes.prose}>
      {phrase.map((part, i) => (typeof part === 'string' ? part : <code key={i}>{part.code}</code>))}
    </span>
  );
}
