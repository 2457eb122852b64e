import {
  setGroupingKeyword,
  setGroupKeyword,
  setMatchingKeyword,
  toggleGroupingLabel,
  toggleGroupLabel,
  toggleMatchingLabel,
} from '../../../../explain/tree/edits/clauses';
import { yieldsSeries, type TreeNode } from '../../../../explain/tree/tree';
import { METRIC_NAME } from '../../../../model/labels/labels';
import type { TextEdit } from '../../../../model/text/span';
import { compareStrings } from '../../../../model/text/strings';
import type { Aggregation, Binary } from '../../../../promql/ast';
import { isSetOperator } from '../../../../promql/operators';
import classes from './Edit.module.css';
import type { Editing } from './editing';

interface TogglesProps<Name extends string> {
  editing: Editing;
  name: string;
  options: readonly Name[];
  pressed: readonly string[];
  editsFor: (option: Name) => TextEdit[];
  /** Joins them into one control, of which one is chosen. */
  joined?: boolean;
}

function Toggles<Name extends string>({
  editing,
  name,
  options,
  pressed,
  editsFor,
  joined,
}: TogglesProps<Name>) {
  return (
    <div role="group" aria-label={name} className={joined ? classes.joined : classes.toggles}>
      {options.map((option) => {
        const on = pressed.includes(option);
        const { disabled, title, onClick } = editing.offer(joined && on ? [] : editsFor(option), true);
        // Not `disabled`, which would take the focus from a button that has just been pressed.
        return (
          <button
            key={option}
            type="button"
            className={classes.toggle}
            title={title}
            aria-pressed={on}
            aria-disabled={disabled && !on}
            onClick={disabled ? undefined : onClick}
          >
            {option}
          </button>
        );
      })}
    </div>
  );
}

/** The labels that the inputs have, and any that the clause names although they do not. */
function choicesOf({ labelsOf }: Editing, inputs: readonly TreeNode[], listed: readonly string[]): string[] {
  const found = inputs.flatMap((input) => labelsOf(input) ?? []).map(({ name }) => name);
  return [...new Set([...found.filter((name) => name !== METRIC_NAME), ...listed])].sort(compareStrings);
}

export function GroupingSection({ editing, expr }: { editing: Editing; expr: Aggregation }) {
  const { node, text } = editing;
  const { keyword = 'by', labels = [] } = expr.grouping ?? {};
  return (
    <section>
      <h3>Group</h3>
      <Toggles
        joined
        editing={editing}
        name="Kind of grouping"
        options={['by', 'without']}
        pressed={[keyword]}
        editsFor={(option) => setGroupingKeyword(expr, option, text)}
      />
      <Toggles
        editing={editing}
        name="Grouping labels"
        options={choicesOf(editing, node.children, labels)}
        pressed={labels}
        editsFor={(label) => toggleGroupingLabel(expr, label, text)}
      />
    </section>
  );
}

const ONE_TO_ONE = 'one to one';

export function MatchingSection({ editing, expr }: { editing: Editing; expr: Binary }) {
  const { node, text } = editing;
  if (!node.children.every(yieldsSeries)) return null;
  const { keyword = 'ignoring', labels = [] } = expr.matching ?? {};
  const { group } = expr;
  const oneSide = node.children[group?.keyword === 'group_left' ? 1 : 0];
  return (
    <>
      <section>
        <h3>Match</h3>
        <Toggles
          joined
          editing={editing}
          name="Kind of matching"
          options={['on', 'ignoring']}
          pressed={[keyword]}
          editsFor={(option) => setMatchingKeyword(expr, option, text)}
        />
        <Toggles
          editing={editing}
          name="Matching labels"
          options={choicesOf(editing, node.children, labels)}
          pressed={labels}
          editsFor={(label) => toggleMatchingLabel(expr, label, text)}
        />
      </section>
      {!isSetOperator(expr.op) && (
        <section>
          <h3>Pair</h3>
          <Toggles
            joined
            editing={editing}
            name="Kind of pairing"
            options={[ONE_TO_ONE, 'group_left', 'group_right']}
            pressed={[group?.keyword ?? ONE_TO_ONE]}
            editsFor={(option) => setGroupKeyword(expr, option === ONE_TO_ONE ? undefined : option, text)}
          />
          {group && (
            <Toggles
              editing={editing}
              name="Labels to copy"
              options={choicesOf(editing, [oneSide], group.labels)}
              pressed={group.labels}
              editsFor={(label) => toggleGroupLabel(expr, label, text)}
            />
          )}
        </section>
      )}
    </>
  );
}
