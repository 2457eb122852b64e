import { Button, CloseButton } from '@mantine/core';
import { Callout } from '../shared/Callout';
import { dismissNotice, useNotices, type Notice } from '../shared/notices';
import classes from './Notices.module.css';

function NoticeCard({ notice }: { notice: Notice }) {
  const { level, message, action } = notice;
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
    <div className={classes.notice} role={level === 'info' ? 'status' : 'alert'}>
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
