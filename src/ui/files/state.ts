import { create } from 'zustand';
import type { Library, LibraryFile, LibraryProgress } from '../../sources/files/library';
import type { StoredFormat } from '../shared/stored';

export function isInUse({ included, report }: LibraryFile): boolean {
  return included && !report?.refused;
}

/** What the files are called as a source; `undefined` when there are none to query. */
export function libraryLabel({ files }: Library): string | undefined {
  const used = files.filter(isInUse);
  return used.length > 1 ? `${used.length} files` : used.at(0)?.name;
}

/** True while files are being opened. If it is true at start-up the tab closed meanwhile, and the worker can say more. */
export const OPENING: StoredFormat<boolean> = {
  key: 'opening-files',
  title: 'note of files being opened',
  version: 1,
  fallback: false,
  read: (data) => data === true,
};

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

let opener: Element | null = null;

/** A menu closes as the dialog opens, so its button stands in for its item. */
function focusedControl(): Element | null {
  const button = document.activeElement?.closest('[role=menu]')?.getAttribute('aria-labelledby');
  return button ? document.getElementById(button) : document.activeElement;
}

/** `undefined` closes it, and gives the focus back. */
export function showDialog(dialog: FilesState['dialog'], shown?: string): void {
  if (!useFiles.getState().dialog) opener = focusedControl();
  useFiles.setState({ dialog, shown });
  if (!dialog && opener instanceof HTMLElement) opener.focus();
}

export const PICKER_ID = 'file-picker';

export function pickFiles(): void {
  document.getElementById(PICKER_ID)?.click();
}
