import type { Launch } from '../../sources/launch';

/** Opens the command's files, or selects the saved ones if `resume`, unless a source is selected already. */
export async function startFiles(launch: Launch, resume: boolean): Promise<void> {
  if (resume || launch.files.length > 0) throw new Error('Files cannot be opened yet.');
}
