import { MAX_MEMOIZED } from '../limits';
import type { LabelSet } from './label-set';

// Series share most of their names and values, so a regex or a hash runs once for each distinct one.

interface Branch<Result> {
  next: Map<string, Branch<Result>> | undefined;
  result: Result | undefined;
}

/** For a result that depends only on some labels. Looks their values up one by one, since joining them costs more. */
export function memoizeByValues<Result>(
  names: readonly string[],
  compute: (labels: LabelSet) => Result,
): (labels: LabelSet) => Result {
  const root: Branch<Result> = { next: undefined, result: undefined };
  let size = 0;
  return (labels) => {
    let branch = root;
    for (let i = 0; i < names.length; i++) {
      const value = labels.get(names[i]);
      const next = (branch.next ??= new Map<string, Branch<Result>>());
      let found = next.get(value);
      if (!found) {
        if (size++ >= MAX_MEMOIZED) return compute(labels);
        next.set(value, (found = { next: undefined, result: undefined }));
      }
      branch = found;
    }
    if (branch.result === undefined) branch.result = compute(labels);
    return branch.result;
  };
}

/** For label names, which mostly stand where they stood in the series before; that saves even the look-up. */
export function memoizeByPosition<Result>(
  compute: (name: string) => Result,
): (name: string, place: number) => Result {
  const known = new Map<string, { name: string; result: Result }>();
  const last: { name: string; result: Result }[] = [];
  return (name, place) => {
    if (last[place]?.name !== name) {
      last[place] = known.get(name) ?? { name, result: compute(name) };
      if (known.size < MAX_MEMOIZED) known.set(name, last[place]);
    }
    return last[place].result;
  };
}
