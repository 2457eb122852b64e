import type { Launch } from '../../sources/launch';
import { useSelection } from '../shared/source/selection';
import { loadStored, saveStored } from '../shared/stored';
import { OPENING, withActions } from './state';

/** Opens the command's files, or selects the saved ones if `resume`, unless a source is selected already. */
export async function startFiles(launch: Launch, resume: boolean): Promise<void> {
  if (loadStored(OPENING)) {
    saveStored(OPENING, false);
    withActions((actions) => actions.listFiles());
  }
  if (launch.files.length > 0) await (await import('./actions')).openLaunched(launch);
  else if (resume && !useSelection.getState().selection) await (await import('./actions')).selectSavedFiles();
}
