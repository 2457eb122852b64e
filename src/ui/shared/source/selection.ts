import { create } from 'zustand';
import type { SourceKind, SourceSpec } from '../../../sources/source';

export interface SourceSelection {
  readonly spec: SourceSpec;
  /** Its name in the header. */
  readonly label: string;
}

export const DEMO: SourceSelection = { spec: { kind: 'demo' }, label: 'Demo (simulated)' };

interface SelectionState {
  /** Absent until start-up has chosen one. */
  readonly selection: SourceSelection | undefined;
  /** Grows with each selection, so that it names one without holding a connection's secrets. */
  readonly serial: number;
  /** Grows whenever the selected source's data changes. */
  readonly revision: number;
  /** "Now" for a live source. It stands still between refreshes, so that all views agree. */
  readonly clock: number;
}

export const useSelection = create<SelectionState>(() => ({
  selection: undefined,
  serial: 0,
  revision: 0,
  clock: Date.now(),
}));

export function selectSource(selection: SourceSelection): void {
  useSelection.setState(({ serial }) => ({ selection, serial: serial + 1, clock: Date.now() }));
}

/** Says that a source holds other data now, so that the views ask again if it is the selected one. */
export function sourceChanged(kind: SourceKind): void {
  if (useSelection.getState().selection?.spec.kind !== kind) return;
  useSelection.setState(({ revision }) => ({ revision: revision + 1, clock: Date.now() }));
}

/** Moves a live source's "now" to the present. */
export function advanceClock(): void {
  useSelection.setState({ clock: Date.now() });
}
