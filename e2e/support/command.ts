import { execFile } from 'node:child_process';
import { join } from 'node:path';
import { startProcess } from './processes';
import { projectRoot } from './requirements';

const COMMAND = join(projectRoot, 'dist/cli/promscope.js');

/** Starts the built `promscope` on a free port. `url` has no trailing slash. */
export async function startPromscope(args: string[] = [], env = {}) {
  const { value, stop, output } = await startProcess(
    process.execPath,
    [COMMAND, '--no-open', '--port', '0', ...args],
    (output) => /Promscope is at (http:\S+)\//.exec(output)?.[1],
    env,
  );
  return { url: value, stop, output };
}

/** Runs the built `promscope` to its end. */
export function runPromscope(args: string[], input: string | Uint8Array = '') {
  return new Promise<{ status: number; stdout: string; stderr: string }>((resolve) => {
    const child = execFile(
      process.execPath,
      [COMMAND, ...args],
      { maxBuffer: 2 ** 28 },
      (_, stdout, stderr) => resolve({ status: child.exitCode, stdout, stderr }),
    );
    // It may exit without reading its input.
    child.stdin.on('error', () => undefined).end(input);
  });
}
