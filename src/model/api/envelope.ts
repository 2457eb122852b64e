import { isRecord } from '../collections';
import type { Annotation } from '../results';
import type { Span } from '../text/span';
import { readList, readString } from './fields';

export type Envelope =
  | { readonly ok: true; readonly data: unknown; readonly annotations: readonly Annotation[] }
  | { readonly ok: false; readonly errorType: string; readonly message: string; readonly span?: Span };

const PARTIAL: Annotation = {
  level: 'warning',
  message: 'This result is partial: some of the storage nodes did not answer.',
};

/** The word at a server's `line:column`, whose column counts UTF-8 bytes. */
function spanAt(query: string, line: number, column: number): Span | undefined {
  const lines = query.split('\n');
  if (line < 1 || line > lines.length || column < 1) return undefined;
  const { read } = new TextEncoder().encodeInto(
    lines[line - 1],
    new Uint8Array(Math.min(column - 1, 3 * query.length)),
  );
  const from = lines.slice(0, line - 1).reduce((offset, text) => offset + text.length + 1, read);
  const [word] = /^([\w:.]+|.|)/u.exec(query.slice(from)) ?? [''];
  return { from, to: from + word.length };
}

function readAnnotation(level: Annotation['level'], json: unknown, query: string | undefined): Annotation {
  const message = readString(json, `the text of a ${level}`).replace(/^PromQL (warning|info): /, '');
  const position = / \((\d+):(\d+)\)$/.exec(message);
  if (!position) return { level, message };
  const span = query === undefined ? undefined : spanAt(query, Number(position[1]), Number(position[2]));
  return { level, message: message.slice(0, position.index), ...(span && { span }) };
}

function readError(reply: Record<string, unknown>, query: string | undefined): Envelope {
  const errorType = typeof reply.errorType === 'string' ? reply.errorType : '';
  const text = typeof reply.error === 'string' ? reply.error : 'no reason was given';
  const message = text.replace(/^invalid parameter "query": /, '');
  const position = /^(\d+):(\d+): parse error: /.exec(message);
  const span = position && query !== undefined && spanAt(query, Number(position[1]), Number(position[2]));
  return span
    ? { ok: false, errorType, message: message.slice(position[0].length), span }
    : { ok: false, errorType, message };
}

/**
 * Opens the wrapper around every API reply; `undefined` when the JSON is not one.
 * Given the query that was sent, the positions in errors and annotations become spans of it.
 */
export function readEnvelope(json: unknown, query?: string): Envelope | undefined {
  if (!isRecord(json)) return undefined;
  if (json.status === 'error') return readError(json, query);
  // Some compatible servers have a third status, for a success with warnings.
  if (json.status !== 'success' && json.status !== 'warning') return undefined;
  // Thanos has put its warnings inside a query's result.
  const inner = isRecord(json.data) && 'resultType' in json.data ? json.data.warnings : undefined;
  const annotations = [
    ...(json.isPartial === true ? [PARTIAL] : []),
    ...readList(json.warnings ?? inner, 'warnings').map((text) => readAnnotation('warning', text, query)),
    ...readList(json.infos, 'infos').map((text) => readAnnotation('info', text, query)),
  ];
  return { ok: true, data: json.data, annotations };
}
