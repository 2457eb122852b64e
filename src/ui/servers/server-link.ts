import { isRecord } from '../../model/collections';
import { formatServerAddress } from '../../sources/http/address';
import { addressOf } from '../../sources/http/connection';
import { withActions } from '../files/on-demand';
import { SERVER_PARAM, updateParams, useRoute } from '../shared/route';
import { DEMO, selectSource, useSelection, type SourceSelection } from '../shared/source/selection';
import { closeDialog, selectRecording, useServerChoice } from './server-choice';

export function linkedServer(): string | undefined {
  return useRoute.getState().params.get(SERVER_PARAM) ?? undefined;
}

/** By address alone, since parameters and headers may be secret. */
function serverOf(selection: SourceSelection | undefined): string | undefined {
  const spec = selection?.spec;
  return spec?.kind === 'server' ? formatServerAddress(addressOf(spec.connection)) : undefined;
}

/** The selected server, or the one that a dialog asks about, so that a reload asks again. */
function serverForLink(): string | undefined {
  const { dialog } = useServerChoice.getState();
  if (dialog?.kind === 'link') return formatServerAddress(dialog.url);
  if (dialog?.kind === 'edit') return formatServerAddress(dialog.server.url);
  return serverOf(useSelection.getState().selection);
}

// A link that names no server opens on whatever is selected. So that Back can still leave a server, each history
// entry notes the kind of local source that it was seen on.

function notedSource(): unknown {
  return isRecord(history.state) ? history.state.source : undefined;
}

function returnToNotedSource(): void {
  const noted = notedSource();
  if (noted === undefined) return;
  if (noted === 'scrape' && useServerChoice.getState().recording) return selectRecording();
  // Also where the files or the recording are gone.
  selectSource(DEMO);
  if (noted === 'files') withActions((actions) => actions.selectSavedFiles());
}

/** Makes the link name the server that is shown, and no other. */
export function writeLink({ replace = true } = {}): void {
  const server = serverForLink();
  if (server !== linkedServer()) updateParams({ [SERVER_PARAM]: server }, { replace });
  const kind = useSelection.getState().selection?.spec.kind;
  if (server === undefined && kind !== notedSource()) history.replaceState({ source: kind }, '');
}

/** From now on the link follows the selection, and the selection follows the link through `openLinked`. */
export function keepLinkInStep(openLinked: (address: string) => void): void {
  useSelection.subscribe(({ serial }, previous) => {
    if (serial === previous.serial) return;
    // Back undoes a choice that the user made. One that came from the link has its history entry already.
    const isChosen = previous.selection !== undefined && linkedServer() === serverOf(previous.selection);
    writeLink({ replace: !isChosen });
  });
  useServerChoice.subscribe(({ dialog }, previous) => previous.dialog && !dialog && writeLink());
  useRoute.subscribe(({ params }, previous) => {
    const linked = params.get(SERVER_PARAM);
    if (linked !== previous.params.get(SERVER_PARAM) && (linked ?? undefined) !== serverForLink()) {
      if (linked !== null) openLinked(linked);
      else if (useServerChoice.getState().dialog) closeDialog();
      else returnToNotedSource();
    }
    writeLink();
  });
}
