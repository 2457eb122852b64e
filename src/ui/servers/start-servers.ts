import type { Launch } from '../../sources/launch';

/** Selects the server or scrape that the command or the link names, or the last server if `resume`. */
export async function startServers(launch: Launch, resume: boolean): Promise<void> {
  if (resume || launch.servers.length > 0) throw new Error('Servers cannot be reached yet.');
}
