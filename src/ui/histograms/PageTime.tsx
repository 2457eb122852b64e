import { IconRefresh } from '@tabler/icons-react';
import { memo } from 'react';
import { useShallow } from 'zustand/react/shallow';
import { IconButton } from '../shared/IconButton';
import { updateParams, useRoute } from '../shared/route';
import { useActiveSource } from '../shared/source/active-source';
import { advanceClock } from '../shared/source/selection';
import { readTimeChoice, timeChoiceParams } from '../shared/time/time-params';
import { TimeControls } from '../shared/time/TimeControls';
import classes from './Histograms.module.css';

/** The time controls, unless the source has no time axis. */
export const PageTime = memo(function PageTime({ withStep }: { withStep: boolean }) {
  const { info } = useActiveSource();
  const choice = useRoute(useShallow(({ params }) => readTimeChoice(params)));
  if (info.singleScrape) return null;
  return (
    <div className={classes.time}>
      <TimeControls
        withStep={withStep}
        choice={choice}
        onChange={(next) => updateParams(timeChoiceParams(next))}
      />
      {info.remote && <IconButton label="Refresh" icon={IconRefresh} onClick={advanceClock} />}
    </div>
  );
});
