import { execFile } from 'node:child_process';
import { mkdtempSync, readdirSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import { describe, expect, onTestFinished, test } from 'vitest';
import { startProcess } from '../support/processes';
import { missing, projectRoot } from '../support/requirements';

// npm tells its scripts about the checkout through the environment, and these installs must know nothing of it.
const env = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^npm_(?!config_registry)/.test(name)),
);
const run = async (cwd, command, ...args) => (await promisify(execFile)(command, args, { cwd, env })).stdout;

function emptyFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'promscope-install-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  return folder;
}

async function installAndUse(folder, source) {
  const options = ['--global', '--prefix', folder, '--no-audit', '--no-fund', '--prefer-offline'];
  await run(folder, 'npm', 'install', ...options, source);
  const command = join(folder, 'bin/promscope');
  writeFileSync(join(folder, 'scrape.prom'), 'a 2\n');
  const answer = await run(folder, command, 'query', 'a * 21', 'scrape.prom');

  const app = await startProcess(command, ['--no-open', '--port', '0'], (text) => /http:\S+/.exec(text)?.[0]);
  onTestFinished(app.stop);
  const script = /<script[^>]* src="([^"]+)"/.exec(await (await fetch(app.value)).text())[1];
  return {
    answer,
    script: (await fetch(new URL(script, app.value))).status,
    contents: readdirSync(join(folder, 'lib/node_modules/promscope')).sort(),
  };
}

const WORKING = {
  answer: '{} 42\n',
  script: 200,
  contents: ['LICENSE', 'NOTICE', 'README.md', 'dist', 'package.json'],
};

/** A new repository with the project's files as they are now, since other tests are using the checkout's build. */
async function snapshot() {
  const folder = emptyFolder();
  const git = (...args) =>
    run(folder, 'git', '-c', 'user.name=test', '-c', 'user.email=test@example.invalid', ...args);
  await git('init');
  await git(`--work-tree=${projectRoot}`, 'add', '--all');
  await git('commit', '--no-gpg-sign', '--no-verify', '--message=Snapshot');
  return folder;
}

describe.skipIf(missing('full run'))('outside the checkout', { timeout: 400_000 }, () => {
  test('the tarball installs a working command with the app inside', async () => {
    const folder = emptyFolder();
    const clone = join(folder, 'clone');
    await run(folder, 'git', 'clone', await snapshot(), clone);
    symlinkSync(join(projectRoot, 'node_modules'), join(clone, 'node_modules'));
    // The build alone, since an install through the link would replace the checkout's packages.
    writeFileSync(join(clone, '.ci/install.js'), '');
    const tarball = (await run(clone, 'npm', 'pack')).trim().split('\n').at(-1);
    expect(await installAndUse(folder, join(clone, tarball))).toEqual(WORKING);
  });

  test('so does a Git URL', async () => {
    const url = `git+${pathToFileURL(await snapshot())}`;
    expect(await installAndUse(emptyFolder(), url)).toEqual(WORKING);
  });
});
