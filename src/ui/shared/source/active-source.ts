import { useQuery, type UseQueryResult } from '@tanstack/react-query';
import { createContext, use, useMemo } from 'react';
import type { Source, SourceInfo } from '../../../sources/source';
import type { SourceKind } from '../../../sources/spec';
import { remoteSource } from '../../../sources/worker/remote-source';
import { useSelection } from './selection';

export interface ActiveSource {
  readonly source: Source;
  readonly kind: SourceKind;
  readonly label: string;
  readonly info: SourceInfo;
  /** The default evaluation time: the present on a live source, else the last sample's. */
  readonly now: number;
  /** Begins every cache key: which source, and which state of its data. */
  readonly key: readonly [serial: number, revision: number];
}

export const ActiveSourceContext = createContext<ActiveSource | undefined>(undefined);

/** For views inside a `SourceGate`, as every page but Relabel is. */
export function useActiveSource(): ActiveSource {
  const active = use(ActiveSourceContext);
  if (!active) throw new Error('This view needs a SourceGate around it.');
  return active;
}

/** Asks the selected source to describe itself; `active` is there once it has. */
export function useDescribedSource(): { active: ActiveSource | undefined; request: UseQueryResult<unknown> } {
  const { selection, serial, revision, clock } = useSelection();
  const source = useMemo(() => selection && remoteSource(selection.spec), [selection]);
  const request = useQuery({
    queryKey: [serial, revision, 'describe'],
    enabled: source !== undefined,
    queryFn: async ({ signal }) => ({ info: await source?.describe(signal), revision }),
    placeholderData: (previous, previousQuery) =>
      previousQuery?.queryKey[0] === serial ? previous : undefined,
  });
  const { info, revision: described = 0 } = request.data ?? {};
  const now = info?.live ? clock : (info?.span?.end ?? clock);
  const active = useMemo<ActiveSource | undefined>(
    () =>
      selection &&
      source &&
      info && {
        source,
        kind: selection.spec.kind,
        label: selection.label,
        info,
        now,
        key: [serial, described],
      },
    [selection, source, info, now, serial, described],
  );
  return { active, request };
}
