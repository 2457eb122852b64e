import { IconAlertCircle, IconAlertTriangle, IconInfoCircle } from '@tabler/icons-react';
import type { ReactNode } from 'react';
import classes from './Callout.module.css';

const ICONS = { info: IconInfoCircle, warning: IconAlertTriangle, error: IconAlertCircle };

interface Props {
  level: keyof typeof ICONS;
  children: ReactNode;
  /** Buttons at the end of the line. */
  actions?: ReactNode;
}

/** A one-paragraph status inside a view. For something found in the user's query, file or data, see `DiagnosticView`. */
export function Callout({ level, children, actions }: Props) {
  const Glyph = ICONS[level];
  return (
    <div className={classes.callout} data-level={level}>
      <Glyph size={16} stroke={1.75} className={classes.icon} aria-hidden />
      <div className={classes.body}>{children}</div>
      {actions && <div className={`cluster ${classes.actions}`}>{actions}</div>}
    </div>
  );
}
