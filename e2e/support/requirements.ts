import { spawnSync } from 'node:child_process';
import { accessSync, appendFileSync, constants } from 'node:fs';
import { homedir } from 'node:os';
import { delimiter, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { DATA_SETS, dataFolder, hasDataSet } from './data-sets';

export const projectRoot = fileURLToPath(new URL('../..', import.meta.url));

export const PEERS = ['prometheus', 'promtool', 'victoria-metrics'];
/** Outside the checkout, since it is large and all checkouts can share it. */
export const PEERS_FOLDER = join(process.env.XDG_CACHE_HOME || join(homedir(), '.cache'), 'promscope-peers');

// Tests start the peers by name.
const peersBin = join(PEERS_FOLDER, 'usr/bin');
if (!process.env.PATH?.startsWith(peersBin))
  process.env.PATH = peersBin + delimiter + (process.env.PATH ?? '');

/** A path under the outside test data. Its first part is a data set. */
export function sharedData(...parts: string[]) {
  return join(dataFolder(), ...parts);
}

export function findOnPath(program: string) {
  const candidates = (process.env.PATH ?? '').split(delimiter).map((folder) => join(folder, program));
  return candidates.find((path) => {
    try {
      accessSync(path, constants.X_OK);
      return true;
    } catch {
      return false;
    }
  });
}

const workingPeers = new Set<string>();

/** Prometheus 2, which distributions still ship, does not count. */
export function hasPeer(name: string) {
  if (!workingPeers.has(name)) {
    const { status, stdout, stderr } = spawnSync(name, ['--version'], { encoding: 'utf8' });
    if (status === 0 && !/^prom\w+, version [012]\./.test(stdout + stderr)) workingPeers.add(name);
  }
  return workingPeers.has(name);
}

/** Tells `npm test` why something is left out, for its closing line. */
export function reportSkip(reason: string) {
  if (process.env.PROMSCOPE_SKIP_LOG) appendFileSync(process.env.PROMSCOPE_SKIP_LOG, `${reason}\n`);
}

/** Only `npm test` takes the quick path: a test file that is run by itself runs whole. */
export const isQuickRun = () => Boolean(process.env.PROMSCOPE_QUICK);

function isMet(need: string) {
  if (need === 'full run') return !isQuickRun();
  if (PEERS.includes(need)) return hasPeer(need);
  if (DATA_SETS.includes(need)) return hasDataSet(need);
  throw new Error(`A test cannot need "${need}", only: ${[...PEERS, ...DATA_SETS, 'full run'].join(', ')}`);
}

export function commandsThatAdd(needs: string[]) {
  return [
    needs.some((need) => PEERS.includes(need)) && 'npm run setup:peers',
    needs.some((need) => DATA_SETS.includes(need)) && 'npm run setup:data',
    needs.includes('full run') && 'npm test -- --full',
  ].filter(Boolean);
}

/** In CI nothing may be skipped, except for data that `.ci/run` could not download and has said so. */
function maySkip(need: string) {
  return !process.env.CI || (Boolean(process.env.PROMSCOPE_DOWNLOAD_FAILED) && DATA_SETS.includes(need));
}

/**
 * Why tests that need these peers, data sets or a `full run` must be skipped, or `undefined` when they can run.
 * Use as `describe.skipIf(missing('promql'))` or `test.skip(!!missing('prometheus', 'expositions'))`.
 */
export function missing(...needs: string[]) {
  const absent = needs.filter((need) => !isMet(need));
  if (absent.length === 0) return undefined;
  const reason = `they need ${absent.join(', ')} (${commandsThatAdd(absent).join(' && ')})`;
  if (!absent.every(maySkip)) throw new Error(`Cannot run these tests: ${reason}`);
  if (process.env.PROMSCOPE_SKIP_LOG) absent.forEach(reportSkip);
  else console.warn(`Skipping tests: ${reason}`);
  return reason;
}
