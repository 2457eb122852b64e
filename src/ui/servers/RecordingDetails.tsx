import { Button, Group, Stack, Text } from '@mantine/core';
import { IconDownload } from '@tabler/icons-react';
import { useState } from 'react';
import { formatCount } from '../../model/text/strings';
import { formatQuantity } from '../../model/text/units';
import { formatDuration, SECOND } from '../../model/time/duration';
import { MAX_RECORDING_BYTES } from '../../sources/scrape/limits';
import type { RecordingStatus, TargetStatus } from '../../sources/scrape/scraper';
import { DiagnosticView } from '../shared/Diagnostic';
import { FailureAlert } from './FailureAlert';
import { discardRecording, saveRecording, unsavedDuration, useRecording } from './recording';
import classes from './Recording.module.css';

function Target({ target: { address, failure, diagnostic } }: { target: TargetStatus }) {
  return (
    <Stack gap={4}>
      <div className={classes.target}>
        <span className={classes.dot} data-state={failure ? 'down' : 'recording'} />
        {address}
      </div>
      {failure && <FailureAlert failure={failure} />}
      {diagnostic && <DiagnosticView diagnostic={diagnostic} />}
    </Stack>
  );
}

export function RecordingDetails({ status }: { status: RecordingStatus }) {
  const { targets, interval, series, span, bytes, trimmed } = status;
  const unsaved = useRecording(unsavedDuration) > 0;
  const [confirming, setConfirming] = useState(false);
  const length = span ? Math.round((span.end - span.start) / SECOND) * SECOND : 0;
  const facts = [
    ['Every', formatDuration(interval)],
    ['Recorded', formatDuration(length)],
    ['Series', formatCount(series)],
    ['Memory', `${formatQuantity(bytes, 'bytes', 2)} of ${formatQuantity(MAX_RECORDING_BYTES, 'bytes')}`],
  ];
  return (
    <Stack gap={10}>
      {targets.map((target, i) => (
        <Target key={i} target={target} />
      ))}
      <dl className={classes.facts}>
        {facts.map(([name, value]) => (
          <div key={name}>
            <dt>{name}</dt>
            <dd>{value}</dd>
          </div>
        ))}
      </dl>
      <Text size="xs" c="dimmed">
        {trimmed ? 'The memory is full, so the oldest samples are being dropped. ' : ''}
        Unless saved, the recording ends with this tab.
      </Text>
      <Group gap="xs" justify="space-between">
        <Button leftSection={<IconDownload size={14} aria-hidden />} disabled={!span} onClick={saveRecording}>
          Save as a file
        </Button>
        <Button
          variant="default"
          c={confirming ? 'var(--error)' : undefined}
          onClick={unsaved && !confirming ? () => setConfirming(true) : discardRecording}
        >
          {confirming ? 'Discard without saving?' : 'Stop and discard'}
        </Button>
      </Group>
    </Stack>
  );
}
