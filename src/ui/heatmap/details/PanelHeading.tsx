import { CloseButton } from '@mantine/core';
import type { ReactNode } from 'react';
import classes from './Details.module.css';

interface Props {
  title: string;
  /** What the panel describes. */
  children: ReactNode;
  /** Goes back to the whole. */
  onClear?: () => void;
}

export function PanelHeading({ title, children, onClear }: Props) {
  return (
    <div className={classes.heading}>
      <div>
        <h3 className="panel-title">{title}</h3>
        <div className={classes.subject}>{children}</div>
      </div>
      {onClear && <CloseButton size="sm" aria-label="Clear the selection" onClick={onClear} />}
    </div>
  );
}
