import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createServer } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';

export async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await new Promise((resolve) => server.close(resolve));
  return port;
}

/** Polls until `check` gives something truthy, and returns that. */
export async function waitFor(what: string, check, timeout = 60_000) {
  const deadline = Date.now() + timeout;
  let lastError;
  while (Date.now() < deadline) {
    try {
      const value = await check();
      if (value) return value;
    } catch (error) {
      lastError = error;
    }
    await sleep(100);
  }
  throw new Error(`Timed out waiting for ${what}`, { cause: lastError });
}

/** Starts a program and waits until `ready(output)` gives something truthy. It ends with this process at the latest. */
export async function startProcess(command: string, args: string[], ready, env = {}) {
  const child = spawn(command, args, { stdio: ['ignore', 'pipe', 'pipe'], env: { ...process.env, ...env } });
  let output = '';
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (chunk) => (output += chunk));
  const kill = () => child.kill('SIGKILL');
  process.once('exit', kill);
  const closed = once(child, 'close').finally(() => process.off('exit', kill));
  const stop = async () => {
    kill();
    await closed;
  };
  const running = () => child.exitCode === null && child.signalCode === null;
  try {
    const value = await waitFor(`${command} to start`, async () => !running() || (await ready(output)));
    if (!running()) throw new Error('it exited');
    return { value, stop, output: () => output };
  } catch (error) {
    await stop();
    throw new Error(`${command} did not start:\n${output}`, { cause: error });
  }
}
