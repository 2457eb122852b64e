// `npm run setup:data`: downloads the data sets that are missing, from the commits in data-pins.ts.
import { execFile } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { promisify } from 'node:util';
import { parseAllDocuments } from 'yaml';
import { DATA_SETS, DOWNLOAD_FOLDER, hasDataSet, receiptOf, rowsOf, SHARED_FOLDER } from '../data-sets';

const GIT_BASE = (process.env.PROMSCOPE_GIT_BASE || 'https://github.com').replace(/\/$/, '');
const GIT_TIMEOUT = 180_000;

const pathsOf = (origin) => origin.paths ?? [origin.path ?? origin];

/** Checks out only `paths` of one commit, so that a large repository costs little. */
async function checkOut(folder: string, repository: string, commit: string, paths: string[]) {
  // A Git hook sets the first three, and they would point Git at the project's own repository.
  const env = {
    ...process.env,
    GIT_DIR: undefined,
    GIT_WORK_TREE: undefined,
    GIT_INDEX_FILE: undefined,
    GIT_TERMINAL_PROMPT: '0',
  };
  const git = (...args) => promisify(execFile)('git', args, { cwd: folder, env, timeout: GIT_TIMEOUT });
  const url = `${GIT_BASE}/${repository}`;
  try {
    await git('init', '--quiet', '--template=');
    await git('remote', 'add', 'origin', url);
    mkdirSync(join(folder, '.git/info'), { recursive: true });
    writeFileSync(join(folder, '.git/info/sparse-checkout'), paths.map((path) => `/${path}\n`).join(''));
    // Tests read these byte for byte, so line endings must not be converted.
    writeFileSync(join(folder, '.git/info/attributes'), '* -text -filter -ident\n');
    await git('fetch', '--quiet', '--depth=1', '--filter=blob:none', 'origin', commit);
    await git(
      '-c',
      'core.sparseCheckout=true',
      '-c',
      'core.sparseCheckoutCone=false',
      'checkout',
      '--quiet',
      commit,
    );
  } catch (error) {
    const said = /^fatal: (.*)/m.exec(error.stderr)?.[1] ?? error.message;
    const why = error.code === 'ENOENT' ? 'Git is not installed' : error.killed ? 'it took too long' : said;
    throw new Error(`${url}: ${why}`, { cause: error });
  }
  return folder;
}

/** `ranges` is like "2 8-9", and counts from 1. */
function linesOf(text: string, ranges: string) {
  const lines = text.split(/(?<=\n)/);
  const bounds = ranges.split(' ').map((range) => range.split('-').map(Number));
  return bounds.flatMap(([first, last = first]) => lines.slice(first - 1, last)).join('');
}

/** Every `expr`, also in the dashboards that a ConfigMap holds as text. */
function expressionsIn(value, key = '') {
  if (typeof value !== 'string')
    return Object.entries(value ?? {}).flatMap(([name, inner]) => expressionsIn(inner, name));
  return key === 'expr' ? [value] : key.endsWith('.json') ? expressionsIn(JSON.parse(value)) : [];
}

function queriesOf(texts: string[], kind: string) {
  const all = texts.flatMap((text) => parseAllDocuments(text).flatMap((one) => expressionsIn(one.toJS())));
  const wanted = all.filter((expr) => /\$[a-z_{]/i.test(expr) === (kind === 'with variables'));
  return [...new Set(wanted)].map((expr) => `${JSON.stringify({ expr })}\n`).join('');
}

function writeRow({ name, repository, origin }, checkout: string) {
  const absent = pathsOf(origin).find((path) => !existsSync(join(checkout, path)));
  if (absent) throw new Error(`${repository} has no ${absent} at the pinned commit`);
  const target = join(DOWNLOAD_FOLDER, name);
  mkdirSync(dirname(target), { recursive: true });
  if (typeof origin === 'string') return cpSync(join(checkout, origin), target, { recursive: true });
  const texts = pathsOf(origin).map((path) => readFileSync(join(checkout, path), 'utf8'));
  return writeFileSync(
    target,
    origin.lines ? linesOf(texts[0], origin.lines) : queriesOf(texts, origin.queries),
  );
}

async function download(sets: string[], scratch: string) {
  const checkouts = new Map();
  function checkoutOf({ repository, commit }) {
    if (!checkouts.has(commit)) {
      const paths = sets.flatMap(rowsOf).flatMap((row) => (row.commit === commit ? pathsOf(row.origin) : []));
      checkouts.set(commit, checkOut(mkdtempSync(join(scratch, 'git-')), repository, commit, paths));
    }
    return checkouts.get(commit);
  }
  const outcomes = await Promise.allSettled(
    sets.map(async (set) => {
      const [rows, receipt] = [rowsOf(set), receiptOf(set)];
      const folders = await Promise.all(rows.map(checkoutOf));
      for (const old of [receipt.path, join(DOWNLOAD_FOLDER, set)])
        rmSync(old, { recursive: true, force: true });
      rows.forEach((row, i) => writeRow(row, folders[i]));
      writeFileSync(receipt.path, receipt.text);
    }),
  );
  await Promise.allSettled(checkouts.values());
  return outcomes;
}

const wanted = DATA_SETS.filter((set) => !hasDataSet(set));
if (existsSync(SHARED_FOLDER)) {
  console.log('Tests read their data from ../shared/data, so nothing is downloaded.');
} else if (wanted.length === 0) {
  console.log('The test data in .test-data is up to date.');
} else {
  const scratch = mkdtempSync(join(tmpdir(), 'promscope-data-'));
  const outcomes = await download(wanted, scratch).finally(() => rmSync(scratch, { recursive: true }));
  for (const [i, { reason }] of outcomes.entries()) {
    if (reason) console.error(`Could not download the data set ${wanted[i]}: ${reason.message}`);
    else console.log(`Downloaded .test-data/${wanted[i]}`);
  }
  if (outcomes.some(({ reason }) => reason)) process.exitCode = 1;
}
