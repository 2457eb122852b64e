import type { FormatName } from '../../formats/names';
import type { LoadOptions } from '../../formats/options';
import type { FileReport } from '../../formats/report';

// What the page knows of files. It may not import the readers, so their vocabulary comes through here.
export { FORMAT_NAMES, FORMATS, isFormatName } from '../../formats/names';
export type { LoadOptions, FileReport };

/** What the user can set for one file. */
export interface FileChoices {
  /** Whether it is among the files being queried. */
  readonly included: boolean;
  readonly format?: FormatName;
  readonly instance?: string;
}

export interface NewFile {
  readonly name: string;
  readonly modified: number;
  readonly content: Blob;
  readonly format?: FormatName;
  /** The id of a file that it is a new version of. */
  readonly replaces?: string;
}

export interface LibraryFile extends FileChoices {
  readonly id: string;
  readonly name: string;
  readonly size: number;
  /** `kept` survives a reload. `launched` comes from the command line. `unsaved` lasts as long as the tab. */
  readonly storage: 'kept' | 'launched' | 'unsaved' | 'damaged';
  /** Absent while it has not been read. */
  readonly report: FileReport | undefined;
}

export interface Library {
  readonly files: readonly LibraryFile[];
  readonly options: LoadOptions;
}

export type LibraryChange =
  /** Reads the saved files, if that is still to be done. */
  | { readonly kind: 'load' }
  | { readonly kind: 'open'; readonly files: readonly NewFile[] }
  /** Opens the command's files in place of the saved ones. */
  | { readonly kind: 'launch'; readonly files: readonly NewFile[]; readonly options: LoadOptions }
  | { readonly kind: 'choose'; readonly id: string; readonly choices: Partial<FileChoices> }
  | { readonly kind: 'remove'; readonly ids: readonly string[] }
  | { readonly kind: 'options'; readonly options: LoadOptions };

export interface LibraryProgress {
  readonly stage: 'reading' | 'saving';
  readonly file: string;
  /** From 0 to 1. */
  readonly done: number;
}

export interface LibraryListing {
  readonly library: Library;
  /** What has gone wrong with the browser's storage since the listing before. */
  readonly warnings: readonly string[];
}

export interface LibraryOutcome extends LibraryListing {
  /** If so, nothing changed. */
  readonly cancelled: boolean;
  /** The ids of the files that the change brought. */
  readonly opened: readonly string[];
}
