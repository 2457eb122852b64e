import { parseServerAddress } from '../../sources/http/address';
import type { Launch } from '../../sources/launch';
import { showNotice } from '../shared/notices';
import { useSelection } from '../shared/source/selection';
import { useSavedServers } from './saved-servers';
import {
  chooseForwarded,
  chooseSaved,
  closeDialog,
  openDialog,
  selectRecording,
  throughCommand,
  useServerChoice,
} from './server-choice';
import { keepLinkInStep, linkedServer, writeLink } from './server-link';

/** Selects the server with this address, or the one chosen last. Says whether there is one. */
function chooseKnown(url?: string): boolean {
  const { chosen, forwarded } = useServerChoice.getState();
  const candidates = [
    ...forwarded.map((to) => ({ id: to.url, url: to.forwardedTo, choose: () => chooseForwarded(to) })),
    ...useSavedServers.getState().servers.map((saved) => ({ ...saved, choose: () => chooseSaved(saved) })),
  ].filter((candidate) => (url === undefined ? candidate.id === chosen : candidate.url === url));
  const found = candidates.find(({ id }) => id === chosen) ?? candidates.at(0);
  found?.choose();
  return found !== undefined;
}

function openLinked(text: string): void {
  if (useServerChoice.getState().dialog) closeDialog();
  // Only the address is taken from a link: not its credentials, and not its parameters.
  const url = parseServerAddress(text)?.url;
  if (url === undefined) {
    showNotice({
      level: 'warning',
      message: 'The link names a server whose address is not an HTTP or HTTPS URL.',
    });
  } else if (!chooseKnown(url)) {
    openDialog({ kind: 'link', url });
  }
}

/** Selects the server or scrape that the command or the link names, or the last server if `resume`. */
export async function startServers(launch: Launch, resume: boolean): Promise<void> {
  const forwarded = launch.servers.map(throughCommand);
  useServerChoice.setState({ forwarded });
  const linked = linkedServer();
  if (linked !== undefined) openLinked(linked);
  else if (resume) chooseKnown();
  keepLinkInStep(openLinked);
  const nothingSelected = () => useSelection.getState().selection === undefined;
  if (nothingSelected() && forwarded.length > 0) chooseForwarded(forwarded[0]);
  if (launch.scrapes.length > 0) {
    const { startRecording } = await import('./recording');
    await startRecording(launch.scrapes.map(throughCommand));
    if (nothingSelected()) selectRecording();
  }
  writeLink();
}
