import type { NewFile } from '../../sources/files/library';

function toNewFile(file: File, name = file.name): NewFile {
  return { name, modified: file.lastModified, content: file };
}

async function childrenOf(folder: FileSystemDirectoryEntry): Promise<FileSystemEntry[]> {
  const reader = folder.createReader();
  const children: FileSystemEntry[] = [];
  for (;;) {
    // It gives a hundred at a time.
    const some = await new Promise<FileSystemEntry[]>((resolve, reject) =>
      reader.readEntries(resolve, reject),
    );
    if (some.length === 0) return children.filter(({ name }) => !name.startsWith('.'));
    children.push(...some);
  }
}

/** The files that were dropped, and those inside folders that were. */
export async function filesIn(items: readonly (File | FileSystemEntry)[]): Promise<NewFile[]> {
  const found = items.map(async (item): Promise<NewFile[]> => {
    if (item instanceof File) return [toNewFile(item)];
    if (item.isDirectory) return filesIn(await childrenOf(item as FileSystemDirectoryEntry));
    const file = await new Promise<File>((resolve, reject) =>
      (item as FileSystemFileEntry).file(resolve, reject),
    );
    return [toNewFile(file, item.fullPath.slice(1))];
  });
  return (await Promise.all(found)).flat();
}
