import { Popover } from '@mantine/core';
import { IconHistory, IconIndentIncrease } from '@tabler/icons-react';
import { useState } from 'react';
import { IconButton } from '../shared/IconButton';
import classes from './QueryEditor.module.css';
import { useOnDemand } from './use-on-demand';

interface Props {
  onFormat: () => void;
  onRecall: (query: string) => void;
}

function HistoryButton({ onRecall }: Pick<Props, 'onRecall'>) {
  const [opened, setOpened] = useState(false);
  const list = useOnDemand('The history', () => import('./HistoryList'), opened);
  const recall = (query: string) => {
    setOpened(false);
    onRecall(query);
  };
  return (
    <Popover
      opened={opened && !!list}
      onChange={setOpened}
      position="bottom-end"
      width="min(640px, 100vw - 16px)"
      trapFocus
      returnFocus
    >
      <Popover.Target>
        <IconButton label="History" icon={IconHistory} onClick={() => setOpened(!opened)} />
      </Popover.Target>
      <Popover.Dropdown p={6}>{list && <list.default onPick={recall} />}</Popover.Dropdown>
    </Popover>
  );
}

export function EditorTools({ onFormat, onRecall }: Props) {
  return (
    <div className={classes.tools}>
      <IconButton label="Format" icon={IconIndentIncrease} onClick={onFormat} />
      <HistoryButton onRecall={onRecall} />
    </div>
  );
}
