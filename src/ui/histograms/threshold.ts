import { create } from 'zustand';
import { formatFloat } from '../../model/numbers';
import { updateParams } from '../shared/route';

/** The threshold during a drag. It reaches the link on release, so that a drag renders only what shows it. */
const useDragged = create<{ value: number | undefined }>(() => ({ value: undefined }));

export function useThreshold<Settled extends number | undefined>(settled: Settled): number | Settled {
  return useDragged(({ value }) => value) ?? settled;
}

export function dragThreshold(value: number | undefined): void {
  useDragged.setState({ value });
}

/** Nothing goes back to the usual threshold. */
export function setThreshold(value: number | undefined): void {
  updateParams({ threshold: value === undefined ? undefined : formatFloat(value) }, { replace: true });
  dragThreshold(undefined);
}
