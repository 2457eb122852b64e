import { prefixSteps } from '../../../metrics/prefixes';
import type { ChangeView } from '../view';
import classes from './MetricList.module.css';

/** The way back up from a prefix. */
export function PrefixTrail({
  prefix,
  change,
  label,
}: {
  prefix: string;
  change: ChangeView;
  label: string;
}) {
  const steps = prefixSteps(prefix);
  return (
    <nav aria-label={label} className={classes.trail}>
      {['', ...steps].map((step, i) => (
        <button key={step} type="button" disabled={step === prefix} onClick={() => change({ prefix: step })}>
          {i === 0 ? 'All' : step.slice(steps[i - 2]?.length ?? 0)}
        </button>
      ))}
    </nav>
  );
}
