// The set-up commands, run in a copy of this folder that has no ../shared beside it, against local repositories.
import { execFileSync, spawnSync } from 'node:child_process';
import {
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { afterEach, beforeEach, describe, expect, it } from 'vitest';
import { projectRoot } from '../requirements';

let folder;
const at = (...parts) => join(folder, ...parts);
const read = (name) => readFileSync(at('project/.test-data', name), 'utf8');

function write(path, text, mode = 0o644) {
  mkdirSync(dirname(at(path)), { recursive: true });
  writeFileSync(at(path), text, { mode });
}

beforeEach(() => {
  folder = mkdtempSync(join(tmpdir(), 'promscope-setup-'));
  cpSync(join(projectRoot, 'e2e/support'), at('project/e2e/support'), { recursive: true });
  symlinkSync(join(projectRoot, 'node_modules'), at('project/node_modules'));
  write('project/package.json', '{ "type": "module" }');
});
afterEach(() => rmSync(folder, { recursive: true }));

function run(script, env = {}) {
  const { status, stdout, stderr } = spawnSync(process.execPath, ['--import', 'tsx', script], {
    cwd: at('project'),
    env: { PATH: process.env.PATH, HOME: folder, PROMSCOPE_GIT_BASE: pathToFileURL(at('host')).href, ...env },
    encoding: 'utf8',
  });
  return { status, output: stdout + stderr };
}

/** What `missing` makes of each need: whether a test runs, is skipped or fails. */
function verdicts(needs, env) {
  write(
    'project/verdicts.ts',
    `import { missing } from './e2e/support/requirements';
    const verdict = (need) => { try { return missing(need) ? 'skips' : 'runs'; } catch { return 'fails'; } };
    console.log(${JSON.stringify(needs)}.map(verdict).join(' '));`,
  );
  return run('verdicts.ts', env).output.split('\n')[0];
}

describe('setup:data', () => {
  const download = () => run('e2e/support/setup/data.ts');

  function commit(files) {
    for (const [name, text] of Object.entries(files)) write(`host/owner/repo/${name}`, text);
    const env = { PATH: process.env.PATH, HOME: folder };
    const git = (...args) => execFileSync('git', args, { cwd: at('host/owner/repo'), env, encoding: 'utf8' });
    git('init', '--quiet');
    git('config', 'uploadpack.allowFilter', 'true');
    git('add', '.');
    git('-c', 'user.name=test', '-c', 'user.email=test@example.invalid', 'commit', '--message=Data');
    return git('rev-parse', 'HEAD').trim();
  }

  function pin(...pins) {
    const rows = pins.map((one) => ({ repository: 'owner/repo', ...one }));
    write('project/e2e/support/data-pins.ts', `export const PINS = ${JSON.stringify(rows)};`);
  }

  it('copies and derives files from the pinned commit, once, and again when the pin moves', () => {
    const old = commit({
      'tests/a.test': 'old\n',
      'tests/deep/b.test': 'b\n',
      'page.md': 'one\ntwo\nthree\nfour\n',
      'rules.yaml':
        'rules:\n- expr: up\n- expr: up\n---\ndata:\n  d.json: \'{"expr": "up{job=\\"$job\\"}"}\'\n',
      'panel.json': '{"targets": [{"expr": "f(\\"$1\\")"}]}',
    });
    const newer = commit({ 'tests/a.test': 'new\n' });
    const paths = ['rules.yaml', 'panel.json'];
    const files = {
      suite: 'tests',
      'parts/excerpt': { path: 'page.md', lines: '1 3-4' },
      'parts/plain': { paths, queries: 'plain' },
      'parts/grafana': { paths, queries: 'with variables' },
    };
    pin({ commit: old, files });
    write('.gitconfig', '[core]\nautocrlf = true\n');
    expect(download()).toEqual({
      status: 0,
      output: 'Downloaded .test-data/parts\nDownloaded .test-data/suite\n',
    });
    expect(readdirSync(at('project/.test-data/suite'))).toEqual(['a.test', 'deep']);
    expect(['suite/a.test', 'suite/deep/b.test', ...Object.keys(files).slice(1)].map(read)).toEqual([
      'old\n',
      'b\n',
      'one\nthree\nfour\n',
      '{"expr":"up"}\n{"expr":"f(\\"$1\\")"}\n',
      '{"expr":"up{job=\\"$job\\"}"}\n',
    ]);
    expect(download().output).toContain('up to date');

    pin({ commit: newer, files });
    expect(verdicts(['suite'])).toBe('skips');
    expect(download().status).toBe(0);
    expect(read('suite/a.test')).toBe('new\n');
  });

  it('keeps the data sets that it can get and names the others, which only then may be skipped in CI', () => {
    pin(
      { commit: commit({ a: 'a' }), files: { 'good/a': 'a', 'moved/a': 'a', 'moved/b': 'b' } },
      { repository: 'owner/gone', commit: '1'.repeat(40), files: { 'gone/a': 'a' } },
    );
    const { status, output } = download();
    expect(status).toBe(1);
    expect(output).toMatch(/data set gone: .*owner\/gone: .*not appear to be a git repository/);
    expect(output).toContain('data set moved: owner/repo has no b at the pinned commit');

    const needs = ['good', 'moved', 'gone', 'prometheus', 'misspelt'];
    const noPeers = { PATH: at('empty') };
    expect(verdicts(needs, noPeers)).toBe('runs skips skips skips fails');
    expect(verdicts(needs, { ...noPeers, CI: 'true' })).toBe('runs fails fails fails fails');
    expect(verdicts(needs, { ...noPeers, CI: 'true', PROMSCOPE_DOWNLOAD_FAILED: 'true' })).toBe(
      'runs skips skips fails fails',
    );
  });

  it('downloads nothing when ../shared/data is there', () => {
    pin({ commit: commit({ a: 'a' }), files: { 'here/a': 'a', 'absent/a': 'a' } });
    write('shared/data/here/a', 'a');
    expect(download()).toEqual({ status: 0, output: expect.stringContaining('nothing is downloaded') });
    expect(existsSync(at('project/.test-data'))).toBe(false);
    expect(verdicts(['here', 'absent'], { CI: 'true' })).toBe('runs fails');
  });
});

describe('setup:peers', () => {
  const install = () => run('e2e/support/setup/peers.ts', { PATH: at('bin') });
  const program = (path, output) => write(path, `#!/bin/sh\necho '${output}'\n`, 0o755);

  it('says what to do on a machine with no apt, or with no Debian mirror', () => {
    expect(install()).toEqual({
      status: 1,
      output: expect.stringMatching(/has no apt.\n.*put them on PATH/),
    });
    program('bin/apt-get', 'file:/ubuntu/ noble main\nfile:/vendor/ stable main');
    expect(install()).toEqual({
      status: 1,
      output: expect.stringMatching(/no Debian mirror.*PROMSCOPE_DEBIAN_MIRROR/),
    });
  });

  it('takes no Prometheus 2 for a peer, and prefers its own folder to PATH', () => {
    for (const name of ['prometheus', 'promtool', 'victoria-metrics'])
      program(`bin/${name}`, `${name}, version 2.42.0`);
    expect(install().status).toBe(1);
    for (const name of ['prometheus', 'promtool'])
      program(`.cache/promscope-peers/usr/bin/${name}`, `${name}, version 3.5.3`);
    expect(install()).toEqual({
      status: 0,
      output: expect.stringContaining('promscope-peers/usr/bin/promtool'),
    });
  });
});
