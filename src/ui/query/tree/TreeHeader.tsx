import { Button } from '@mantine/core';
import { IconArrowBackUp } from '@tabler/icons-react';
import classes from './Tree.module.css';

export function TreeHeader({ onUndo }: { onUndo: (() => void) | undefined }) {
  return (
    <div className={classes.header}>
      <h2 className="panel-title">Tree</h2>
      <span className={classes.hint}>Click a part to see its result, or a label to filter by it.</span>
      {onUndo && (
        <Button
          size="compact-xs"
          variant="default"
          leftSection={<IconArrowBackUp size={14} aria-hidden />}
          onClick={onUndo}
        >
          Undo
        </Button>
      )}
    </div>
  );
}
