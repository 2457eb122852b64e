import { create } from 'zustand';
import type { Library, LibraryProgress } from '../../sources/files/library';
import { showNotice } from '../shared/notices';
import type * as Actions from './actions';

interface FilesState {
  /** Absent until the worker has been asked. */
  readonly library: Library | undefined;
  readonly progress: LibraryProgress | undefined;
  readonly dialog: 'files' | 'text' | undefined;
  /** The file whose report the dialog shows. */
  readonly shown: string | undefined;
}

export const useFiles = create<FilesState>(() => ({
  library: undefined,
  progress: undefined,
  dialog: undefined,
  shown: undefined,
}));

export function showDialog(dialog: FilesState['dialog'], shown?: string): void {
  useFiles.setState({ dialog, shown });
}

export const PICKER_ID = 'file-picker';

export function pickFiles(): void {
  document.getElementById(PICKER_ID)?.click();
}

/** Loads the code that works with files, which a visit to the demo or a server never needs. */
export function withActions(use: (actions: typeof Actions) => unknown): void {
  import('./actions')
    .then(use)
    .catch((error: unknown) =>
      showNotice({ level: 'error', message: `Files could not be opened: ${String(error)}` }),
    );
}
