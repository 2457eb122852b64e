import type { LabelSummary } from '../../../../explain/tree/label-summary';
import { resultKey, type TreeNode } from '../../../../explain/tree/tree';
import type { TextEdit } from '../../../../model/text/span';
import { editSource, prepareQuery, type PreparedQuery } from '../../../../promql/variables';
import type { FactsByKey } from '../../requests/use-evaluation';

/** A control's part in an edit. One that would break the query is disabled, with the reason as its title. */
interface Offer {
  readonly disabled: boolean;
  readonly title: string | undefined;
  readonly onClick: () => void;
}

export interface Editing {
  readonly node: TreeNode;
  /** What edits are made against. */
  readonly text: string;
  labelsOf(node: TreeNode): readonly LabelSummary[] | undefined;
  /** `more` leaves the controls open for further changes. */
  offer(edits: readonly TextEdit[], more?: boolean): Offer;
}

export function editingOf(
  node: TreeNode,
  prepared: PreparedQuery,
  facts: FactsByKey,
  onEdit: (source: string) => void,
  onDone: () => void,
): Editing {
  return {
    node,
    text: prepared.text,
    labelsOf: (one) => facts.get(resultKey(one))?.labels,
    offer(edits, more = false) {
      const source = editSource(prepared, edits);
      const { expr, errors } = prepareQuery(source, prepared.values, prepared.window);
      const breaks = !expr || errors.length > prepared.errors.length;
      return {
        disabled: breaks || source === prepared.source,
        title: breaks ? `Not possible here: ${errors.at(-1)?.message}` : undefined,
        onClick() {
          onEdit(source);
          if (!more) onDone();
        },
      };
    },
  };
}
