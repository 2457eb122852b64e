import type { ReactNode } from 'react';
import type { SourceFailure } from '../../sources/source-error';
import { Callout } from '../shared/Callout';
import { CopyIcon } from '../shared/CopyIcon';
import classes from './Diagnosis.module.css';

/** A failure's cause and remedy. A remedy that ends in a command shows it ready to copy. */
export function Diagnosis({
  failure,
  children,
}: {
  failure: Omit<SourceFailure, 'kind'>;
  children?: ReactNode;
}) {
  const [, advice = failure.remedy, command] = /^(.*?\brun:) (.+)$/is.exec(failure.remedy ?? '') ?? [];
  return (
    <div role="alert">
      <Callout level="error">
        <div className={classes.diagnosis}>
          <span className={classes.cause}>{failure.message}</span>
          {advice && <span>{advice}</span>}
          {command && (
            <div className={classes.command}>
              <code>
                {command.split(/(?<= )/).map((word, i) => (
                  <span key={i}>{word}</span>
                ))}
              </code>
              <CopyIcon text={command} what="the command" />
            </div>
          )}
          {children}
        </div>
      </Callout>
    </div>
  );
}
