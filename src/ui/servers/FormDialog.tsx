import { Button, Group, Modal, Stack } from '@mantine/core';
import { useEffect, type ReactNode } from 'react';
import { FailureAlert } from './FailureAlert';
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
          {'failure' in attempt && (
            <FailureAlert failure={attempt.failure} fix={form.fix} onFix={form.retryWith} />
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
