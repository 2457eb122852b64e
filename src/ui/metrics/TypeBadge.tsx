import type { MetricType } from '../../model/metadata';
import classes from './types.module.css';

export function TypeBadge({ type, isGuessed = false }: { type: MetricType; isGuessed?: boolean }) {
  return (
    <span
      className={`caption ${classes.typed} ${classes.badge}`}
      data-type={type}
      title={isGuessed ? 'Judged by its name: the source gives no type.' : undefined}
    >
      {type}
      {isGuessed && '?'}
    </span>
  );
}
