import { errorMessage } from '../../model/text/strings';
import { LAUNCH_META, type Launch } from '../../sources/launch';
import type { SourceKind } from '../../sources/source';
import { onWorkerCrash } from '../../sources/worker/client';
import { startFiles } from '../files/on-demand';
import { startServers } from '../servers/start-servers';
import { showNotice } from '../shared/notices';
import { DEMO, selectSource, useSelection } from '../shared/source/selection';
import { loadStored, saveStored, type StoredFormat } from '../shared/stored';

const SOURCE_KINDS: readonly SourceKind[] = ['demo', 'files', 'scrape', 'server'];

const LAST_SOURCE: StoredFormat<SourceKind> = {
  key: 'source',
  title: 'choice of source',
  version: 1,
  fallback: 'demo',
  read: (data) => SOURCE_KINDS.find((kind) => kind === data),
};

function readLaunch(): Launch {
  const content = document.querySelector<HTMLMetaElement>(`meta[name="${LAUNCH_META}"]`)?.content;
  return content ? (JSON.parse(content) as Launch) : { files: [], servers: [], scrapes: [] };
}

function rememberSelections(): void {
  useSelection.subscribe(({ selection }, previous) => {
    if (selection && selection !== previous.selection) saveStored(LAST_SOURCE, selection.spec.kind);
  });
}

/** Opens what the command or the link names, else what was open last, else the demo. */
export async function startUp(): Promise<void> {
  onWorkerCrash(({ message }) =>
    showNotice({ level: 'error', message: `${message} A new one takes over; your saved files are safe.` }),
  );
  const last = loadStored(LAST_SOURCE);
  rememberSelections();
  try {
    const launch = readLaunch();
    const launched = launch.files.length + launch.servers.length + launch.scrapes.length > 0;
    await startServers(launch, !launched && last === 'server');
    await startFiles(launch, !launched && last === 'files');
  } catch (error) {
    showNotice({ level: 'error', message: `Promscope could not open its source: ${errorMessage(error)}` });
  }
  if (!useSelection.getState().selection) selectSource(DEMO);
}
