import { useEffect } from 'react';
import { create } from 'zustand';
import type { NewFile } from '../../sources/files/library';

/** How a page takes files of its own kinds, before they are read as metrics. */
export interface FileClaim {
  /** Names those kinds while files are dragged over the page. */
  readonly kinds: string;
  /** Resolves to the files that it leaves. */
  take(files: readonly NewFile[]): Promise<NewFile[]>;
  /** Called when it took none, and they are now the selected source. */
  showSource(): void;
}

export const useFileClaim = create<{ claim?: FileClaim }>(() => ({}));

export function useClaimFiles(claim: FileClaim): void {
  useEffect(() => {
    useFileClaim.setState({ claim });
    return () => useFileClaim.setState({ claim: undefined });
  }, [claim]);
}
