import type { Annotation } from '../../model/results';
import type { Listing } from '../source';
import type { Pair } from './connection';

/** One more than is wanted, since only some servers say when they cut a list, and some ignore the limit. */
export function limitParam(limit: number | undefined): Pair[] {
  return limit ? [['limit', String(limit + 1)]] : [];
}

export function withoutTruncation(annotations: readonly Annotation[]): Annotation[] {
  return annotations.filter(({ message }) => !/^results (may be )?truncated due to/.test(message));
}

export function toListing<Item>(
  items: readonly Item[],
  annotations: readonly Annotation[],
  limit: number | undefined,
): Listing<Item> {
  const maxItems = limit || Infinity;
  const others = withoutTruncation(annotations);
  const truncated = items.length > maxItems || others.length < annotations.length;
  return { result: items.slice(0, maxItems), annotations: others, truncated };
}
