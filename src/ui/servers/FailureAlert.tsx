import type { Fix } from '../../model/diagnostic';
import type { SourceFailure } from '../../sources/source-error';
import { CopyIcon } from '../shared/CopyIcon';
import { DiagnosticView } from '../shared/Diagnostic';
import classes from './FailureAlert.module.css';

interface Props {
  failure: SourceFailure;
  /** Of the address. It takes the place of the remedy. */
  fix?: Fix;
  onFix?: (fix: Fix) => void;
}

/** Why a connection failed. A remedy that ends in a command shows it ready to copy. */
export function FailureAlert({ failure: { kind, message, remedy }, fix, onFix }: Props) {
  const [, detail = remedy, command] = /^(.*?\brun:) (.+)$/is.exec(remedy ?? '') ?? [];
  const help = fix ? { fixes: [fix] } : { detail };
  return (
    <div role="alert">
      <DiagnosticView
        diagnostic={{ id: `connection-${kind}`, severity: 'error', message, ...help }}
        onFix={onFix}
      >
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
      </DiagnosticView>
    </div>
  );
}
