import type { Launch } from '../../sources/launch';
import { showNotice } from '../shared/notices';
import { useSelection } from '../shared/source/selection';
import { loadStored, saveStored } from '../shared/stored';
import type * as Actions from './actions';
import { OPENING } from './state';

/** Loads the code that works with files, which a visit to the demo or a server never needs. */
export function withActions(use: (actions: typeof Actions) => unknown): void {
  import('./actions')
    .then(use)
    .catch((error: unknown) =>
      showNotice({ level: 'error', message: `Files could not be opened: ${String(error)}` }),
    );
}

/** Opens the command's files, or selects the saved ones if `resume`, unless a source is selected already. */
export async function startFiles(launch: Launch, resume: boolean): Promise<void> {
  if (loadStored(OPENING)) {
    saveStored(OPENING, false);
    withActions((actions) => actions.listFiles());
  }
  if (launch.files.length > 0) await (await import('./actions')).openLaunched(launch);
  else if (resume && !useSelection.getState().selection) await (await import('./actions')).selectSavedFiles();
}
