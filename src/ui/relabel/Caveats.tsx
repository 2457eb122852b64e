import type { Job } from '../../relabel/config/config';
import { Callout } from '../shared/Callout';
import classes from './RelabelPage.module.css';
import { useCase } from './state/store';

/** Why the results, in any view, must not pass for Prometheus's. */
export function Caveats({ job }: { job: Job }) {
  // A fault outside the rules does not stop a run.
  const problem = useCase(({ config }) => job.problems.at(0) ?? config.problems.at(0));
  return (
    <div className={classes.caveats}>
      {problem && (
        <Callout level="error">
          Prometheus would refuse this configuration, and the results leave the faulty part out.{' '}
          {problem.message}
        </Callout>
      )}
      {job.kind === 'monitor' && (
        <Callout level="info">
          The operator's own rules are not run here. They drop targets that miss the monitor's selector or
          port, and set <code>job</code>, <code>namespace</code>, <code>pod</code> and more. To run them, load
          the rules from the server.
        </Callout>
      )}
    </div>
  );
}
