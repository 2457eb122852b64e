import { create } from 'zustand';
import { QueryClient } from '../../../sources/client/client';
import type { SourceInfo, SourceKind } from '../../../sources/source';
import { remoteSource } from '../../../sources/worker/remote-source';
import { useSelection } from './selection';

export interface ActiveSource {
  /** A new one whenever the source's data has changed. */
  readonly client: QueryClient;
  readonly kind: SourceKind;
  readonly label: string;
  readonly info: SourceInfo;
  /** The default evaluation time: the present on a live source, else the last sample's. */
  readonly now: number;
  /** As in the selection. */
  readonly serial: number;
}

/** The selected source once it has described itself, or why it has not. */
export const useOpenedSource = create<{ readonly active?: ActiveSource; readonly error?: unknown }>(
  () => ({}),
);

/** For views inside a `SourceGate`, as every page but Relabel is. */
export function useActiveSource(): ActiveSource {
  const active = useOpenedSource((opened) => opened.active);
  if (!active) throw new Error('This view needs a SourceGate around it.');
  return active;
}

function nowOf({ live, span }: SourceInfo): number {
  const { clock } = useSelection.getState();
  return live ? clock : (span?.end ?? clock);
}

let opening: AbortController | undefined;

/** When only its data has changed, the source stays open as it was in the meantime. */
export async function openSelected(): Promise<void> {
  const { selection, serial } = useSelection.getState();
  if (!selection) return;
  opening?.abort();
  const { signal } = (opening = new AbortController());
  if (useOpenedSource.getState().active?.serial !== serial) useOpenedSource.setState({}, true);
  const names = { serial, kind: selection.spec.kind, label: selection.label };
  const opened = await QueryClient.open(remoteSource(selection.spec), signal).then(
    (client) => ({ active: { ...names, client, info: client.info, now: nowOf(client.info) } }),
    (error: unknown) => ({ error }),
  );
  if (!signal.aborted) useOpenedSource.setState(opened, true);
}

useSelection.subscribe(({ serial, revision }, previous) => {
  const { active } = useOpenedSource.getState();
  if (serial !== previous.serial || revision !== previous.revision) void openSelected();
  else if (active && active.now !== nowOf(active.info))
    useOpenedSource.setState({ active: { ...active, now: nowOf(active.info) } });
});
