import { formatLabelName } from '../../../model/labels/labels';
import { plural, quote } from '../../../model/text/strings';
import type { LabelChange } from '../../../relabel/steps/describe';
import classes from './steps.module.css';

const SIGNS = { added: '+', changed: '~', removed: '−' };

type Kind = keyof typeof SIGNS;

function kindOf({ before, after }: LabelChange): Kind {
  return before === '' ? 'added' : after === '' ? 'removed' : 'changed';
}

function ChangeLine({ change }: { change: LabelChange }) {
  const { name, before, after } = change;
  const kind = kindOf(change);
  return (
    <li data-kind={kind}>
      <span role="img" aria-label={kind}>
        {SIGNS[kind]}
      </span>
      <code>
        {formatLabelName(name)}={quote(after || before)}
        {kind === 'changed' && <span className="dim"> was {quote(before)}</span>}
      </code>
    </li>
  );
}

/** The labels that a step added, changed and removed; folded away when there are more than `maxOpen`. */
export function Changes({ changes, maxOpen }: { changes: readonly LabelChange[]; maxOpen: number }) {
  if (changes.length === 0) return null;
  const list = (
    <ul className={classes.changes}>
      {changes.map((change) => (
        <ChangeLine key={change.name} change={change} />
      ))}
    </ul>
  );
  if (changes.length <= maxOpen) return list;
  const kinds = changes.map(kindOf);
  const counts = [...new Set(kinds)].map(
    (kind) => `${plural(kinds.filter((one) => one === kind).length, 'label')} ${kind}`,
  );
  return (
    <details>
      <summary>{counts.join(', ')}</summary>
      {list}
    </details>
  );
}
