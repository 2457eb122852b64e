import { Modal } from '@mantine/core';
import { useState } from 'react';
import type { PickerActions } from './detail/MetricDetail';
import { MetricBrowser } from './MetricBrowser';
import classes from './MetricBrowser.module.css';
import { readView } from './view';

interface Props extends PickerActions {
  opened: boolean;
  onClose: () => void;
}

/** The Metrics page in a dialog. It opens again where it was left. */
export default function MetricPicker({ opened, onClose, ...picker }: Props) {
  const [view, setView] = useState(() => readView(new URLSearchParams()).view);
  return (
    <Modal
      opened={opened}
      onClose={onClose}
      title="Pick a metric"
      size="min(1400px, 100%)"
      xOffset={8}
      yOffset={24}
      styles={{ body: { padding: 0 } }}
    >
      <div className={classes.picker}>
        <MetricBrowser view={view} change={(changes) => setView({ ...view, ...changes })} picker={picker} />
      </div>
    </Modal>
  );
}
