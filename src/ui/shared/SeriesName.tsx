import { Fragment } from 'react';
import {
  formatLabelName,
  isLegacyMetricName,
  labelEntries,
  METRIC_NAME,
  metricName,
  type Labels,
} from '../../model/labels/labels';
import { quote } from '../../model/text/strings';
import classes from './SeriesName.module.css';

interface Props {
  labels: Labels;
  /** Label names to draw the eye to. */
  marked?: readonly string[];
}

/** A series in colour. Its text is a selector, so it can be copied into a query. */
export function SeriesName({ labels, marked }: Props) {
  const name = metricName(labels);
  const pairs = labelEntries(labels).filter(([label]) => label !== METRIC_NAME);
  const bare = isLegacyMetricName(name);
  const quoted = !bare && name !== '';
  const braces = !bare || pairs.length > 0;
  return (
    <span className={classes.series}>
      {bare && <span className={classes.metric}>{name}</span>}
      {braces && '{'}
      {quoted && <span className={classes.metric}>{quote(name)}</span>}
      {pairs.map(([label, value], i) => (
        <Fragment key={label}>
          {(i > 0 || quoted) && ', '}
          <span className={marked?.includes(label) ? classes.marked : undefined}>
            <span className={classes.label}>{formatLabelName(label)}</span>=
            <span className={classes.value}>{quote(value)}</span>
          </span>
        </Fragment>
      ))}
      {braces && '}'}
    </span>
  );
}
