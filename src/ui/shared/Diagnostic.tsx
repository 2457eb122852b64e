import { Button, Tooltip, VisuallyHidden } from '@mantine/core';
import type { ComponentProps, ReactNode } from 'react';
import type { Diagnostic, Fix, Place } from '../../model/diagnostic';
import { escapeControls } from '../../model/text/strings';
import { Callout } from './Callout';
import classes from './Diagnostic.module.css';
import { Sentence } from './Sentence';

function Excerpt({ text, caret }: NonNullable<Place['excerpt']>) {
  // Half of a surrogate pair would show as a box.
  const [marked = ' '] = text.slice(caret);
  return (
    <code className={classes.excerpt}>
      {escapeControls(text.slice(0, caret))}
      <mark>{escapeControls(marked)}</mark>
      {escapeControls(text.slice(caret + marked.length))}
    </code>
  );
}

interface Props<F extends Fix> {
  diagnostic: Diagnostic<F>;
  /** What to call its place, such as "Rule 2". By default its line and column, if it has them. */
  placeName?: string;
  /** Makes the place's name a button. */
  onReveal?: () => void;
  /** Without it, no fixes are shown. */
  onFix?: (fix: F) => void;
  /** What a fix gives: a few words on its button, and more on hover. */
  describeFix?: (fix: F) => { outcome: string; preview: ReactNode };
  /** Buttons at the end of the first line. */
  actions?: ReactNode;
  /** Its evidence. */
  children?: ReactNode;
}

export function DiagnosticView<F extends Fix>(props: Props<F>) {
  const { diagnostic, onReveal, onFix, describeFix, actions, children } = props;
  const { severity, place, message, detail, fixes = [] } = diagnostic;
  const { placeName = place?.line && `Line ${place.line}, column ${place.column ?? 1}` } = props;
  const PlaceName = onReveal ? 'button' : 'span';
  const buttons = onFix && fixes.length > 0 && (
    <div className={classes.fixes}>
      {fixes.map((fix, i) => {
        const { outcome, preview } = describeFix?.(fix) ?? {};
        return (
          <Tooltip key={i} label={preview} disabled={!preview} maw={640} position="bottom-start">
            <Button
              size="compact-xs"
              variant="default"
              classNames={{ root: classes.fix, label: classes.fixLabel }}
              onClick={() => onFix(fix)}
            >
              <Sentence prose={fix.title} /> {outcome && <span className={classes.outcome}>{outcome}</span>}
            </Button>
          </Tooltip>
        );
      })}
    </div>
  );
  // A message that stands alone has room for its fixes beside it.
  const brief = !detail && !place?.excerpt && !children && !actions;
  return (
    <Callout level={severity === 'note' ? 'info' : severity} actions={brief ? buttons : actions}>
      <p className={classes.text}>
        <VisuallyHidden>{severity}: </VisuallyHidden>
        <span className={detail ? classes.title : undefined}>
          {placeName && (
            <>
              <PlaceName className={classes.place} type={onReveal && 'button'} onClick={onReveal}>
                {placeName}:
              </PlaceName>{' '}
            </>
          )}
          <Sentence prose={message} />
        </span>{' '}
        {detail && (
          <span className="dim">
            <Sentence prose={detail} />
          </span>
        )}
      </p>
      {place?.excerpt && <Excerpt {...place.excerpt} />}
      {children}
      {!brief && buttons}
    </Callout>
  );
}

interface ListProps<D> extends Omit<ComponentProps<'ul'>, 'children'> {
  diagnostics: readonly D[];
  /** Gives each one's `DiagnosticView`, where that needs more than the diagnostic. */
  children?: (diagnostic: D) => ReactNode;
}

/** Nothing, when there are none. */
export function DiagnosticList<D extends Diagnostic>(props: ListProps<D>) {
  const { diagnostics, children, className = '', ...list } = props;
  if (diagnostics.length === 0) return null;
  return (
    <ul className={`${classes.list} ${className}`} {...list}>
      {diagnostics.map((one, i) => (
        <li key={i}>{children ? children(one) : <DiagnosticView diagnostic={one} />}</li>
      ))}
    </ul>
  );
}
