import { lineAndColumn, type Span } from '../../../model/text/span';
import type { PreparedQuery } from '../../../promql/variables';
import classes from './Result.module.css';

const MAX_EXCERPT_LENGTH = 60;

interface Props {
  prepared: PreparedQuery;
  /** Where the text that was sent starts in the prepared text. */
  offset: number | undefined;
  /** In the text that was sent. */
  span: Span | undefined;
  onSelect: (span: Span) => void;
}

/** Where in the editor a warning or an error applies. A click selects that subexpression. */
export function Position({ prepared, offset, span, onSelect }: Props) {
  if (!span || offset === undefined) return null;
  const inText = { from: span.from + offset, to: span.to + offset };
  const { from, to } = prepared.toSource(inText);
  const { line, column } = lineAndColumn(prepared.source, from);
  const excerpt = prepared.source.slice(from, to);
  return (
    <button type="button" className={classes.position} onClick={() => onSelect(inText)}>
      at {line}:{column}{' '}
      <code>
        {excerpt.length > MAX_EXCERPT_LENGTH ? `${excerpt.slice(0, MAX_EXCERPT_LENGTH)}…` : excerpt}
      </code>
    </button>
  );
}
