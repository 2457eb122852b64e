import { Fragment, type ReactNode } from 'react';
import { quote } from '../../../model/text/strings';
import { usesRegex, type RelabelRule } from '../../../relabel/rule';
import type { Match, Matching } from '../../../relabel/steps/matching';
import { shownRegex } from '../../../relabel/wording';
import classes from './steps.module.css';

const MAX_NAMES = 6;

function escaped(text: string): string {
  return quote(text).slice(1, -1);
}

/** The text with its outermost groups marked. */
function Marked({ match: { text, captures } }: { match: Match }) {
  const pieces: ReactNode[] = [];
  let at = 0;
  for (const { span } of captures) {
    if (!span || span[0] < at || span[0] === span[1]) continue;
    pieces.push(escaped(text.slice(at, span[0])), <mark key={span[0]}>{escaped(text.slice(...span))}</mark>);
    at = span[1];
  }
  return (
    <code>
      &quot;{pieces}
      {escaped(text.slice(at))}&quot;
    </code>
  );
}

function Captures({ match }: { match: Match }) {
  return match.captures.map(({ reference, text }, i) => (
    <Fragment key={i}>
      {' '}
      <span className={`caption ${classes.capture}`}>
        <code className={classes.reference}>{reference}</code>{' '}
        {text === undefined ? <i>unused</i> : <code>{quote(text)}</code>}
      </span>
    </Fragment>
  ));
}

/** The value that a rule looked at, and what its regex made of it. */
export function MatchingView({ rule, matching }: { rule: RelabelRule; matching: Matching }) {
  const { sources, value, matches } = matching;
  if (value === undefined ? matches.length === 0 : sources.length === 0) return null;
  const unset = sources.flatMap(([name, own]) => (own === '' ? [name] : []));
  return (
    <div className={classes.matching}>
      <span className="caption">{value === undefined ? 'Names' : 'Value'}</span>
      <div>
        {matches.slice(0, MAX_NAMES).map((match) => (
          <div key={match.text}>
            <Marked match={match} />
            <Captures match={match} />
          </div>
        ))}
        {matches.length > MAX_NAMES && <div className="dim">and {matches.length - MAX_NAMES} more</div>}
        {matches.length === 0 && (
          <div>
            <code>{quote(value ?? '')}</code>{' '}
            {usesRegex(rule) && (
              <span className={`caption ${classes.capture}`}>
                does not match <code>{shownRegex(rule.regex)}</code>
              </span>
            )}
          </div>
        )}
        {sources.length > 1 && unset.length > 0 && (
          <div className="dim">
            not set: <code>{unset.join(', ')}</code>
          </div>
        )}
      </div>
    </div>
  );
}
