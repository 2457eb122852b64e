import { formatServerAddress, parseServerAddress } from '../../sources/http/address';
import { addressOf } from '../../sources/http/connection';
import type { Launch } from '../../sources/launch';
import { showNotice } from '../shared/notices';
import { SERVER_PARAM, updateParams, useRoute } from '../shared/route';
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

function linkedServer(): string | undefined {
  return useRoute.getState().params.get(SERVER_PARAM) ?? undefined;
}

/**
 * The server that the link should name: the selected one, or the one that a dialog asks about, so that a reload asks
 * again. By address alone, since parameters and headers may be secret.
 */
function serverForLink(): string | undefined {
  const { dialog } = useServerChoice.getState();
  const spec = useSelection.getState().selection?.spec;
  if (dialog?.kind === 'link') return formatServerAddress(dialog.url);
  if (dialog?.kind === 'edit') return formatServerAddress(dialog.server.url);
  return spec?.kind === 'server' ? formatServerAddress(addressOf(spec.connection)) : undefined;
}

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

function writeLink(): void {
  const server = serverForLink();
  if (server !== linkedServer()) updateParams({ [SERVER_PARAM]: server }, { replace: true });
}

function keepLinkInStep(): void {
  useSelection.subscribe(({ serial }, previous) => serial !== previous.serial && writeLink());
  useServerChoice.subscribe(({ dialog }, previous) => previous.dialog && !dialog && writeLink());
  useRoute.subscribe(({ params }, previous) => {
    const linked = params.get(SERVER_PARAM);
    const changed = linked !== null && linked !== previous.params.get(SERVER_PARAM);
    if (changed && linked !== serverForLink()) openLinked(linked);
    writeLink();
  });
}

/** Selects the server or scrape that the command or the link names, or the last server if `resume`. */
export async function startServers(launch: Launch, resume: boolean): Promise<void> {
  const forwarded = launch.servers.map(throughCommand);
  useServerChoice.setState({ forwarded });
  const linked = linkedServer();
  if (linked !== undefined) openLinked(linked);
  else if (resume) chooseKnown();
  keepLinkInStep();
  const nothingSelected = () => useSelection.getState().selection === undefined;
  if (nothingSelected() && forwarded.length > 0) chooseForwarded(forwarded[0]);
  if (launch.scrapes.length > 0) {
    const { startRecording } = await import('./recording');
    await startRecording(launch.scrapes.map(throughCommand));
    if (nothingSelected()) selectRecording();
  }
  writeLink();
}
