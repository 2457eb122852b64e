import { Button, Input, SegmentedControl, TextInput } from '@mantine/core';
import { useState } from 'react';
import { formatDuration, SECOND } from '../../model/time/duration';
import { parseTargetAddress } from '../../sources/http/address';
import { DEFAULT_INTERVAL } from '../../sources/scrape/limits';
import { withWorker } from '../../sources/worker/client';
import { Callout } from '../shared/Callout';
import { AccessFields } from './AccessFields';
import { FormDialog } from './FormDialog';
import { saveRecording, startRecording, unsavedDuration, useRecording } from './recording';
import { closeDialog, selectRecording } from './server-choice';
import { BLANK_SETTINGS, toConnection, type ServerSettings } from './server-settings';
import { useSettingsForm } from './use-settings-form';

const INTERVALS = [1, 2, 5, 15, 60].map((seconds) => ({
  value: String(seconds * SECOND),
  label: formatDuration(seconds * SECOND),
}));

function test(settings: ServerSettings) {
  return withWorker(async (api) => (await api.recorder()).test(toConnection(settings)));
}

export default function ScrapeDialog() {
  const [interval, setInterval] = useState(DEFAULT_INTERVAL);
  const unsaved = useRecording(unsavedDuration) > 0;
  const accept = async (settings: ServerSettings) => {
    await startRecording([toConnection(settings)], interval);
    selectRecording();
    closeDialog();
  };
  const form = useSettingsForm({ initial: BLANK_SETTINGS, parse: parseTargetAddress, test, accept });
  const { attempt } = form;
  const startAnyway = attempt.state === 'failed' && attempt.failure.kind === 'unreachable' && (
    <Button variant="subtle" px={8} onClick={() => void accept(attempt.settings)}>
      Start and wait for it
    </Button>
  );
  const save = (
    <Button variant="default" size="compact-xs" onClick={saveRecording}>
      Save it first
    </Button>
  );
  return (
    <FormDialog title="Scrape a target" form={form} submitLabel="Start" otherActions={startAnyway}>
      {unsaved && (
        <Callout level="warning" actions={save}>
          This replaces the present recording.
        </Callout>
      )}
      <TextInput
        label="Address"
        description="Records a service’s metrics in this tab, with no Prometheus. The target must allow it by CORS; promscope --scrape needs none."
        placeholder="http://localhost:8080/metrics"
        inputMode="url"
        autoCapitalize="off"
        spellCheck={false}
        data-autofocus
        value={form.settings.url}
        error={form.addressError}
        onChange={({ target }) => form.change({ url: target.value })}
      />
      <Input.Wrapper label="Interval" labelElement="div">
        <SegmentedControl
          fullWidth
          aria-label="Interval"
          data={INTERVALS}
          value={String(interval)}
          onChange={(value) => setInterval(Number(value))}
        />
      </Input.Wrapper>
      <AccessFields form={form} />
    </FormDialog>
  );
}
