import { unquote } from '../../model/text/unquote';
import type { LabelSyntax } from '../series-name';

/** Strings as PromQL and Go write them: in double quotes, single quotes or backticks. */
export const PROMQL_LABELS: LabelSyntax = {
  string(cursor) {
    const { at } = cursor;
    const delimiter = cursor.match(/["'`]/y);
    if (delimiter === undefined) return undefined;
    while (!cursor.take(delimiter)) {
      if (cursor.done) cursor.fail('This string has no closing quote.', at);
      cursor.at += delimiter !== '`' && cursor.sees('\\') ? 2 : 1;
    }
    return unquote(cursor.text.slice(at, cursor.at), (_, { from }) =>
      cursor.fail('This is not a valid escape. Write a backslash as \\\\.', at + from),
    );
  },
};
