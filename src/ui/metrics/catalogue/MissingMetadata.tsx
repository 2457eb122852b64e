import { toFailure } from '../../../sources/source-error';
import classes from './MetricList.module.css';

/** Why the list has no help texts, and only guesses at types. */
export function MissingMetadata({ error }: { error: unknown }) {
  const { message, remedy } = toFailure(error);
  return (
    <details className={classes.missing}>
      <summary>No help texts, and types are guessed</summary>
      <p>
        {message} {remedy}
      </p>
    </details>
  );
}
