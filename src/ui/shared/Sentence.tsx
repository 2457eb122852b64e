import { Fragment } from 'react';
import { formatFloat } from '../../model/text/numbers';
import { formatFigure, type Phrase, type Prose } from '../../model/text/prose';
import { formatTime } from '../../model/time/time';
import classes from './Diagnostic.module.css';
import { Quantity } from './Quantity';
import { useTimeZone, type TimeZone } from './settings';
import { formatClock } from './time/clock-text';

export function Figure({ value }: { value: number }) {
  const exact = formatFloat(value);
  return (
    <data className="quantity" value={exact} title={exact}>
      {formatFigure(value)}
    </data>
  );
}

function render(phrase: Phrase, zone: TimeZone) {
  if (typeof phrase === 'string') return phrase;
  switch (phrase.kind) {
    case 'code':
      return <code className={classes.code}>{phrase.text}</code>;
    case 'figure':
      return <Figure value={phrase.value} />;
    case 'quantity':
      return <Quantity value={phrase.value} unit={phrase.unit} digits={phrase.digits} />;
    case 'time':
      return (
        <time className="quantity" dateTime={formatTime(phrase.time)} title={formatTime(phrase.time)}>
          {formatClock(phrase.time, zone).replace(/\.\d+$/, '')}
        </time>
      );
  }
}

export function Sentence({ prose }: { prose: Prose }) {
  const zone = useTimeZone();
  const phrases = [prose].flat().map((phrase, i) => <Fragment key={i}>{render(phrase, zone)}</Fragment>);
  // One element, so that a flex or grid parent does not lay each phrase out apart.
  return <span>{phrases}</span>;
}
