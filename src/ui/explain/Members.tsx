import { varyingLabels } from '../../model/labels/label-sets';
import { formatSeries, keepLabels, labelNames, withoutLabels, type Labels } from '../../model/labels/labels';
import type { VectorSample } from '../../model/results';
import { formatCount } from '../../model/text/strings';
import type { Unit } from '../../model/text/units';
import { SeriesName } from '../shared/SeriesName';
import { SampleValue, useShown } from './common';
import classes from './Explain.module.css';

const FIRST_MEMBERS = 4;

interface Props {
  members: readonly VectorSample[];
  /** How many there are, fetched or not. */
  size?: number;
  /** Labels that the group's heading already shows. */
  common?: Labels;
  unit: Unit;
  /** Whether a series comes through, where not all do. */
  isKept?: (member: VectorSample) => boolean;
}

/** The series of a group. What they share is written once, so that each row shows what tells it apart. */
export function Members({ members, size = members.length, common = [], unit, isKept }: Props) {
  const { shown, more } = useShown(members, FIRST_MEMBERS);
  const inHeading = labelNames(common);
  const varying = varyingLabels(members.map(({ labels }) => labels));
  const shared = members.length > 1 ? withoutLabels(members[0].labels, [...inHeading, ...varying]) : [];
  return (
    <div className={classes.members}>
      {shared.length > 0 && (
        <p className={`${classes.clamped} ${classes.shared}`} title={formatSeries(shared)}>
          {formatSeries(shared)}
        </p>
      )}
      <ul>
        {shown.map((member, i) => {
          const { labels } = member;
          const own = members.length > 1 ? keepLabels(labels, varying) : withoutLabels(labels, inHeading);
          return (
            <li key={i}>
              <span className={classes.clamped} title={formatSeries(labels)}>
                {(own.length > 0 || members.length > 1) && <SeriesName labels={own} />}
              </span>
              {isKept && (
                <span className={classes.tag} data-tone={isKept(member) ? 'good' : undefined}>
                  {isKept(member) ? 'kept' : 'dropped'}
                </span>
              )}
              <SampleValue sample={member} unit={unit} />
            </li>
          );
        })}
      </ul>
      {more}
      {size > members.length && (
        <span className="dim">and {formatCount(size - members.length)} more, not fetched</span>
      )}
    </div>
  );
}
