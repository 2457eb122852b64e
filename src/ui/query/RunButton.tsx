import { Button, Loader } from '@mantine/core';
import { IconPlayerPlayFilled } from '@tabler/icons-react';
import { memo } from 'react';
import { useLasting } from './use-lasting';

/** Most queries are over sooner, and a button that flashed on each would only distract. */
const STOP_AFTER = 400;

interface Props {
  running: boolean;
  onRun: () => void;
  onStop: () => void;
}

/** Run, which turns into Stop while a query takes its time. */
export const RunButton = memo(function RunButton({ running, onRun, onStop }: Props) {
  const stops = useLasting(running, STOP_AFTER);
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
});
