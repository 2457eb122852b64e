import { Fragment } from 'react';
import { formatFigure, type Phrase, type Prose } from '../../explain/prose';
import { formatFloat } from '../../model/text/numbers';
import { formatTime } from '../../model/time/time';
import { Quantity } from '../shared/Quantity';
import { useTimeZone, type TimeZone } from '../shared/settings';
import { formatClock } from '../shared/time/clock-text';
import classes from './Sentence.module.css';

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
  return prose.map((phrase, i) => <Fragment key={i}>{render(phrase, zone)}</Fragment>);
}
