import { Button, Progress } from '@mantine/core';
import { cancelChanges } from './actions';
import classes from './ProgressCard.module.css';
import { useFiles } from './state';

export default function ProgressCard({ floating = false }: { floating?: boolean }) {
  const progress = useFiles((state) => state.progress);
  if (!progress) return null;
  const { stage, file, done } = progress;
  const doing = stage === 'saving' ? 'Saving' : done < 1 ? 'Reading' : 'Indexing';
  return (
    <div className={classes.card} data-floating={floating || undefined}>
      <span className="truncate" role="status">
        {doing} {file}…
      </span>
      <Progress
        value={Math.round(100 * done)}
        size="sm"
        animated={done >= 1}
        aria-label={`${doing} ${file}`}
      />
      <Button
        variant="default"
        size="compact-xs"
        disabled={stage === 'saving'}
        onClick={() => void cancelChanges()}
      >
        Cancel
      </Button>
    </div>
  );
}
