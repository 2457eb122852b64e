import { Button, Group, Modal, Stack } from '@mantine/core';
import { useEffect, type ReactNode } from 'react';
import { formatServerAddress } from '../../sources/http/address';
import { Diagnosis } from './Diagnosis';
import { closeDialog } from './server-choice';
import type { SettingsForm } from './use-settings-form';

interface Props {
  title: string;
  form: SettingsForm;
  submitLabel: string;
  /** Buttons at the start of the last row. */
  otherActions?: ReactNode;
  children: ReactNode;
}

/** The menu item that opened the dialog is gone, so the menu's button takes the focus back. */
function focusSourceSwitcher(): void {
  document.querySelector<HTMLElement>('header [aria-label^="Source:"]')?.focus();
}

/** The frame of both dialogs: the fields, what went wrong, and the buttons. */
export function FormDialog({ title, form, submitLabel, otherActions, children }: Props) {
  const { attempt } = form;
  const foundAt = attempt.state === 'failed' ? attempt.failure.foundAt : undefined;
  useEffect(() => focusSourceSwitcher, []);
  return (
    <Modal
      opened
      title={title}
      size={520}
      closeOnClickOutside={false}
      returnFocus={false}
      onClose={closeDialog}
    >
      <form noValidate onSubmit={form.onSubmit}>
        <Stack gap={10}>
          {children}
          {attempt.state === 'invalid' && <Diagnosis failure={attempt} />}
          {attempt.state === 'failed' && (
            <Diagnosis failure={foundAt ? { message: attempt.failure.message } : attempt.failure}>
              {foundAt && (
                <Button
                  variant="default"
                  size="compact-xs"
                  onClick={() => form.retryAt(formatServerAddress(foundAt))}
                >
                  Use that address
                </Button>
              )}
            </Diagnosis>
          )}
          <Group gap="xs" mt={4}>
            {otherActions}
            <Group gap="xs" ml="auto">
              <Button variant="default" onClick={closeDialog}>
                Cancel
              </Button>
              <Button type="submit">{attempt.state === 'running' ? 'Trying…' : submitLabel}</Button>
            </Group>
          </Group>
        </Stack>
      </form>
    </Modal>
  );
}
