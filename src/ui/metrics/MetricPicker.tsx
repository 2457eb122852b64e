import { Modal } from '@mantine/core';
import { useReducer } from 'react';
import type { PickerActions } from './detail/MetricDetail';
import { MetricBrowser } from './MetricBrowser';
import classes from './MetricBrowser.module.css';
import { readView, type MetricsView } from './view';

const FIRST_VIEW = readView(new URLSearchParams()).view;

interface Props extends PickerActions {
  opened: boolean;
  onClose: () => void;
}

/** The Metrics page in a dialog. It opens again where it was left. */
export default function MetricPicker({ opened, onClose, ...picker }: Props) {
  const [view, change] = useReducer(
    (old: MetricsView, changes: Partial<MetricsView>) => ({ ...old, ...changes }),
    FIRST_VIEW,
  );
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
        <MetricBrowser view={view} change={change} picker={picker} />
      </div>
    </Modal>
  );
}
