import { QueryError } from '../../model/query-error';
import type { Span } from '../../model/text/span';

export function invalid(message: string, span: Span): QueryError {
  return new QueryError('invalid', message, span);
}
