import { Fragment } from 'react';
import { matchedSpans } from '../../model/text/search';

/** Text with the parts that a search matched in bold. */
export function Matched({ text, search }: { text: string; search: string }) {
  const spans = matchedSpans(text, search);
  return (
    <>
      {spans.map(({ from, to }, i) => (
        <Fragment key={from}>
          {text.slice(spans[i - 1]?.to ?? 0, from)}
          <b>{text.slice(from, to)}</b>
        </Fragment>
      ))}
      {text.slice(spans.at(-1)?.to ?? 0)}
    </>
  );
}
