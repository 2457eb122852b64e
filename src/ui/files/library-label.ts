import type { Library, LibraryFile } from '../../sources/files/library';

export function isInUse({ included, report }: LibraryFile): boolean {
  return included && !report?.refused;
}

/** What the files are called as a source; `undefined` when there are none to query. */
export function libraryLabel({ files }: Library): string | undefined {
  const used = files.filter(isInUse);
  return used.length > 1 ? `${used.length} files` : used.at(0)?.name;
}
