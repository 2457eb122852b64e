import { IconChevronLeft, IconChevronRight, IconX } from '@tabler/icons-react';
import { formatSeries } from '../../../model/labels/labels';
import { formatCount } from '../../../model/text/strings';
import { targetName } from '../../../relabel/inputs/input';
import { IconButton } from '../../shared/IconButton';
import type { Subject } from '../state/case';
import { pick, useCase } from '../state/store';
import type { Run } from '../state/use-analysis';
import classes from './steps.module.css';

/** Names the input whose steps are shown, and steps through the others, or through those of one bulk row. */
export function Chooser({ subject, run, noun }: { subject: Subject; run: Run; noun: string }) {
  const { items, index } = run;
  const walked = useCase((state) => state.picks[subject].walk);
  if (items.length === 0) return null;
  const walk = walked?.members.includes(index) ? walked : undefined;
  const position = walk ? walk.members.indexOf(index) : index;
  const reach = walk?.members.length ?? items.length;
  const move = (by: number) => {
    const next = (position + by + reach) % reach;
    pick(subject, { index: walk?.members[next] ?? next, walk });
  };
  const name = (subject === 'targets' ? targetName : formatSeries)(items[index].labels);
  const one = subject === 'targets' ? 'target' : 'series';
  return (
    <div className={classes.chooser} role="group" aria-label={`Chosen ${one}`}>
      <span className={`caption ${classes.term}`}>{noun}</span>
      <code title={name}>{name}</code>
      {items.length > 1 && (
        <span className={`caption ${classes.pager}`}>
          {formatCount(position + 1)} of {formatCount(walk?.count ?? items.length)} {walk?.title}
          {walk && (
            <IconButton
              size="sm"
              label={`Step through all ${subject}`}
              icon={IconX}
              onClick={() => pick(subject, { index })}
            />
          )}
          <IconButton size="sm" label={`Previous ${one}`} icon={IconChevronLeft} onClick={() => move(-1)} />
          <IconButton size="sm" label={`Next ${one}`} icon={IconChevronRight} onClick={() => move(1)} />
        </span>
      )}
    </div>
  );
}
