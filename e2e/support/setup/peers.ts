// `npm run setup:peers`: unpacks Prometheus 3, promtool and VictoriaMetrics from Debian unstable, since Debian's releases
// have only Prometheus 2. It needs no root, and leaves the machine's own apt state as it is.
import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, mkdtempSync, readdirSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { userInfo } from 'node:os';
import { dirname, join } from 'node:path';
import { findOnPath, hasPeer, PEERS, PEERS_FOLDER } from '../requirements';

const KEYRING = '/usr/share/keyrings/debian-archive-keyring.gpg';
const DEBIAN_SUITE = /^(bullseye|bookworm|trixie|forky|duke|sid|oldstable|stable|testing|unstable)$/;

/** Apt itself lists the sources, in whichever files and syntax they are. Vendors reuse Debian's suite names. */
function debianMirror() {
  const args = ['indextargets', '--no-release-info', '--format', '$(REPO_URI) $(RELEASE) $(COMPONENT)'];
  const sources = execFileSync('apt-get', args, { encoding: 'utf8' })
    .split('\n')
    .map((line) => line.split(' '));
  const mirrors = sources
    .filter(([, suite, component]) => DEBIAN_SUITE.test(suite) && component === 'main')
    .map(([uri]) => uri);
  const mirror =
    mirrors.find((uri) => /^[^/]+\/\/[^/]+\/debian\/?$/.test(uri)) ??
    mirrors.find((uri) => uri.includes('debian'));
  if (!mirror) throw new Error('apt knows no Debian mirror. Name one in PROMSCOPE_DEBIAN_MIRROR.');
  return mirror;
}

function unpack(mirror: string, work: string) {
  for (const folder of ['lists/partial', 'cache', 'none']) mkdirSync(join(work, folder), { recursive: true });
  writeFileSync(join(work, 'sources.list'), `deb [signed-by=${KEYRING}] ${mirror} sid main\n`);
  const settings = [
    `APT::Sandbox::User=${userInfo().username}`,
    `Dir::Etc::sourcelist=${work}/sources.list`,
    `Dir::Etc::sourceparts=${work}/none`,
    `Dir::State::lists=${work}/lists`,
    `Dir::Cache=${work}/cache`,
  ].flatMap((setting) => ['-o', setting]);
  const run = (command, ...args) => execFileSync(command, args, { cwd: work, stdio: 'inherit' });
  try {
    run('apt-get', '-qq', ...settings, 'update');
    run('apt-get', '-qq', ...settings, 'download', ...PEERS.map((name) => `${name}/sid`));
  } catch (error) {
    throw new Error(
      `apt could not get them from ${mirror}. Name another mirror in PROMSCOPE_DEBIAN_MIRROR.`,
      { cause: error },
    );
  }
  for (const file of readdirSync(work)) if (file.endsWith('.deb')) run('dpkg-deb', '-x', file, 'root');
  rmSync(PEERS_FOLDER, { recursive: true, force: true });
  renameSync(join(work, 'root'), PEERS_FOLDER);
}

function install() {
  if (!findOnPath('apt-get')) throw new Error('this machine has no apt.');
  const mirror = process.env.PROMSCOPE_DEBIAN_MIRROR || debianMirror();
  if (!existsSync(KEYRING)) throw new Error('the package debian-archive-keyring is not installed.');
  console.log(`Unpacking ${PEERS.join(', ')} from ${mirror} into ${PEERS_FOLDER}`);
  mkdirSync(dirname(PEERS_FOLDER), { recursive: true });
  const work = mkdtempSync(`${PEERS_FOLDER}-`);
  try {
    unpack(mirror, work);
  } finally {
    rmSync(work, { recursive: true });
  }
  if (PEERS.every(hasPeer)) return;
  // They would hide working ones that are put on PATH.
  rmSync(PEERS_FOLDER, { recursive: true });
  throw new Error("Debian's builds do not run on this machine.");
}

try {
  if (!PEERS.every(hasPeer)) install();
  for (const name of PEERS) console.log(`Tests use ${findOnPath(name)}`);
} catch (error) {
  console.error(`Cannot install the peers: ${error.message}`);
  console.error(
    `You can also put them on PATH yourself: ${PEERS.join(', ')}. The first two must be version 3.`,
  );
  process.exitCode = 1;
}
