import { lineAndColumn } from '../../model/text/span';
import { SourceError, toFailure, type SourceErrorKind } from '../../sources/source-error';

const STATUS_AND_TYPE: Record<SourceErrorKind, readonly [status: number, errorType: string]> = {
  invalid: [400, 'bad_data'],
  execution: [422, 'execution'],
  limit: [422, 'execution'],
  unsupported: [404, 'not_found'],
  unreachable: [503, 'timeout'],
  refused: [503, 'unavailable'],
  internal: [500, 'internal'],
};

export function invalidParameter(name: string, reason: string): SourceError {
  return new SourceError({ kind: 'invalid', message: `invalid parameter "${name}": ${reason}` });
}

/** An error as Prometheus's API reports it. */
export function encodeFailure(error: unknown, query: string | undefined): { status: number; json: string } {
  const { kind, message, span } = toFailure(error);
  const [status, errorType] = STATUS_AND_TYPE[kind];
  const at = kind === 'invalid' && query !== undefined && span && lineAndColumn(query, span.from);
  const text = at ? `invalid parameter "query": ${at.line}:${at.column}: parse error: ${message}` : message;
  return { status, json: JSON.stringify({ status: 'error', errorType, error: text }) };
}
