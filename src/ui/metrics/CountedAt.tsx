import { IconRefresh } from '@tabler/icons-react';
import { SECOND } from '../../model/time/duration';
import { IconButton } from '../shared/IconButton';
import { useTimeZone } from '../shared/settings';
import { useActiveSource } from '../shared/source/active-source';
import { sourceChanged } from '../shared/source/selection';
import { formatClock } from '../shared/time/clock-text';
import classes from './panels.module.css';

/** When a server's numbers were taken, and a way to take them again. Local ones are always current. */
export function CountedAt({ time }: { time: number | undefined }) {
  const { info, kind } = useActiveSource();
  const zone = useTimeZone();
  if (!info.remote) return null;
  return (
    <span className={`caption ${classes.countedAt}`}>
      {time ? `as of ${formatClock(time - (time % SECOND), zone).split(' ')[1]}` : 'counting…'}
      <IconButton label="Refresh" icon={IconRefresh} size="sm" onClick={() => sourceChanged(kind)} />
    </span>
  );
}
