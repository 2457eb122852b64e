import { Button, CloseButton } from '@mantine/core';
import { useFocusWithin, useHover, useMergedRef } from '@mantine/hooks';
import { useEffect } from 'react';
import { Callout } from '../shared/Callout';
import { dismissNotice, useNotices, type Notice } from '../shared/notices';
import classes from './Notices.module.css';

const READING_TIME = 15_000;

/** Plain news goes by itself, though not while the user is at it. Gives the ref for the notice's element. */
function useExpiry(notice: Notice) {
  const { ref: hoverRef, hovered } = useHover<HTMLDivElement>();
  const { ref: focusRef, focused } = useFocusWithin<HTMLDivElement>();
  const stays = notice.level !== 'info' || hovered || focused;
  useEffect(() => {
    if (stays) return undefined;
    const timer = setTimeout(() => dismissNotice(notice), READING_TIME);
    return () => clearTimeout(timer);
  }, [notice, stays]);
  return useMergedRef(hoverRef, focusRef);
}

function NoticeCard({ notice }: { notice: Notice }) {
  const { level, message, action } = notice;
  const ref = useExpiry(notice);
  const act = () => {
    dismissNotice(notice);
    action?.run();
  };
  const actions = (
    <>
      {action && (
        <Button variant="default" size="compact-xs" onClick={act}>
          {action.label}
        </Button>
      )}
      <CloseButton size="sm" aria-label="Dismiss" onClick={() => dismissNotice(notice)} />
    </>
  );
  return (
    <div ref={ref} className={classes.notice} role={level === 'info' ? 'status' : 'alert'}>
      <Callout level={level} actions={actions}>
        {message}
      </Callout>
    </div>
  );
}

export function Notices() {
  const { notices } = useNotices();
  return (
    <div className={classes.notices}>
      {notices.map((notice) => (
        <NoticeCard key={notice.message} notice={notice} />
      ))}
    </div>
  );
}
