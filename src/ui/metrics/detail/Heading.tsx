import { IconArrowLeft } from '@tabler/icons-react';
import { useEffect, useRef, type ReactNode } from 'react';
import { IconButton } from '../../shared/IconButton';
import classes from '../panels.module.css';
import { NOTHING_OPEN, type ChangeView } from '../view';

interface Props {
  name: string;
  change: ChangeView;
  children?: ReactNode;
}

/** The name of what is open, after the way back. */
export function Heading({ name, change, children }: Props) {
  const heading = useRef<HTMLHeadingElement>(null);
  // The button that opened this view may be gone or hidden, and the focus with it.
  useEffect(() => {
    const focused = document.activeElement;
    if (focused === document.body || (focused instanceof HTMLElement && !focused.offsetParent))
      heading.current?.focus();
  }, []);
  return (
    <div className={`cluster ${classes.heading}`}>
      <IconButton label="Back to the overview" icon={IconArrowLeft} onClick={() => change(NOTHING_OPEN)} />
      <h2 ref={heading} tabIndex={-1}>
        {name}
      </h2>
      {children}
    </div>
  );
}
