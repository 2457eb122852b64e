import { Button, Popover } from '@mantine/core';
import { IconPlayerPause, IconPlayerPlay } from '@tabler/icons-react';
import { useEffect, useRef } from 'react';
import type { RecordingStatus } from '../../sources/scrape/scraper';
import { IconButton } from '../shared/IconButton';
import { sourceChanged } from '../shared/source/selection';
import { useWaitingViews } from '../shared/source/busy';
import { setPaused, useRecording } from './recording';
import classes from './Recording.module.css';
import { RecordingDetails } from './RecordingDetails';

const STATE_NAMES = {
  recording: 'Recording',
  paused: 'Paused',
  down: 'Target down',
  warning: 'Scrape has errors',
};

function stateOf({ paused, targets }: RecordingStatus): keyof typeof STATE_NAMES {
  if (paused) return 'paused';
  if (targets.some(({ failure }) => failure)) return 'down';
  return targets.some(({ diagnostic }) => diagnostic) ? 'warning' : 'recording';
}

/** Tells the views of each new scrape, once they are idle: a query slower than the interval would never finish. */
function useRefresh(status: RecordingStatus | undefined): void {
  const busy = useWaitingViews((views) => views > 0);
  const shown = useRef<RecordingStatus>(undefined);
  useEffect(() => {
    if (busy || shown.current === status) return;
    shown.current = status;
    sourceChanged('scrape');
  }, [busy, status]);
}

export default function RecordingControls() {
  const status = useRecording((state) => state.status);
  useRefresh(status);
  if (!status) return null;
  const state = stateOf(status);
  return (
    <div className={classes.controls} role="group" aria-label="Live scrape">
      <Popover position="bottom" width="min(380px, 100vw - 16px)" trapFocus returnFocus>
        <Popover.Target>
          <Button
            variant="subtle"
            color="gray"
            px={8}
            aria-label={`Live scrape: ${STATE_NAMES[state]}`}
            leftSection={<span className={classes.dot} data-state={state} />}
            classNames={{ label: classes.stateName, section: classes.section }}
          >
            {STATE_NAMES[state]}
          </Button>
        </Popover.Target>
        <Popover.Dropdown>
          <RecordingDetails status={status} />
        </Popover.Dropdown>
      </Popover>
      <IconButton
        size={30}
        label={status.paused ? 'Resume scraping' : 'Pause scraping'}
        icon={status.paused ? IconPlayerPlay : IconPlayerPause}
        onClick={() => setPaused(!status.paused)}
      />
    </div>
  );
}
