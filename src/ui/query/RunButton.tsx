import { Button, Loader } from '@mantine/core';
import { IconPlayerPlayFilled } from '@tabler/icons-react';
import { useEffect, useState } from 'react';

/** Most queries are over sooner, and a button that flashed on each would only distract. */
const STOP_AFTER = 400;

interface Props {
  running: boolean;
  onRun: () => void;
  onStop: () => void;
}

/** Run, which turns into Stop while a query takes its time. */
export function RunButton({ running, onRun, onStop }: Props) {
  const [slow, setSlow] = useState(false);
  useEffect(() => {
    if (!running) return undefined;
    const timer = setTimeout(() => setSlow(true), STOP_AFTER);
    return () => {
      clearTimeout(timer);
      setSlow(false);
    };
  }, [running]);
  const stops = running && slow;
  return (
    <Button
      h={34}
      w={80}
      px={0}
      variant={stops ? 'default' : 'filled'}
      leftSection={stops ? <Loader size={13} color="gray" /> : <IconPlayerPlayFilled size={13} aria-hidden />}
      onClick={stops ? onStop : onRun}
    >
      {stops ? 'Stop' : 'Run'}
    </Button>
  );
}
