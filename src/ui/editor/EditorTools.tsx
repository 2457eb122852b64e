import { Popover } from '@mantine/core';
import { IconHistory, IconIndentIncrease, IconListSearch } from '@tabler/icons-react';
import { memo, useState } from 'react';
import { IconButton } from '../shared/IconButton';
import classes from './QueryEditor.module.css';
import { useOnDemand } from '../shared/use-on-demand';

interface Props {
  onFormat: () => void;
  /** Puts a selector into the query. */
  onInsert: (selector: string) => void;
  onReplace: (query: string) => void;
}

/** A popup whose choice closes it. It is acted on afterwards, since closing hands the focus back to the button. */
function usePopup() {
  const [opened, setOpened] = useState(false);
  const closing = (act: (text: string) => void) => (text: string) => {
    setOpened(false);
    requestAnimationFrame(() => act(text));
  };
  return { opened, setOpened, closing };
}

function HistoryButton({ onReplace }: Pick<Props, 'onReplace'>) {
  const { opened, setOpened, closing } = usePopup();
  const list = useOnDemand('The history', () => import('./HistoryList'), opened);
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
      <Popover.Dropdown p={6}>{list && <list.default onPick={closing(onReplace)} />}</Popover.Dropdown>
    </Popover>
  );
}

function PickerButton({ onInsert, onReplace }: Omit<Props, 'onFormat'>) {
  const { opened, setOpened, closing } = usePopup();
  const picker = useOnDemand('The metric picker', () => import('../metrics/MetricPicker'), opened);
  return (
    <>
      <IconButton
        label="Pick a metric"
        icon={IconListSearch}
        aria-haspopup="dialog"
        onClick={() => setOpened(true)}
      />
      {picker && (
        <picker.default
          opened={opened}
          onClose={() => setOpened(false)}
          onInsert={closing(onInsert)}
          onReplace={closing(onReplace)}
        />
      )}
    </>
  );
}

export const EditorTools = memo(function EditorTools({ onFormat, onInsert, onReplace }: Props) {
  return (
    <div className={classes.tools}>
      <PickerButton onInsert={onInsert} onReplace={onReplace} />
      <IconButton label="Format" icon={IconIndentIncrease} onClick={onFormat} />
      <HistoryButton onReplace={onReplace} />
    </div>
  );
});
