import type { ReactNode } from 'react';
import classes from './panels.module.css';

interface Props {
  title: string;
  /** A few words beside the title. */
  subtitle?: ReactNode;
  /** At the end of the title's line. */
  aside?: ReactNode;
  /** It holds a list that scrolls, and so takes its height from its neighbour. */
  isList?: boolean;
  children: ReactNode;
}

export function Panel({ title, subtitle, aside, isList = false, children }: Props) {
  return (
    <section className={`panel ${isList ? classes.listPanel : ''}`} aria-label={title}>
      <div className={classes.header}>
        <h3>{title}</h3>
        {subtitle && <p>{subtitle}</p>}
        {aside && <div className={classes.end}>{aside}</div>}
      </div>
      {children}
    </section>
  );
}
