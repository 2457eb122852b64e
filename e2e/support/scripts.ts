import { gzipSync } from 'node:zlib';

/** The addresses of the scripts that a browser context's pages and workers load from now on. */
export function watchScripts(context) {
  const scripts = new Set<string>();
  context.on('request', (request) => request.url().endsWith('.js') && scripts.add(request.url()));
  return scripts;
}

export async function gzippedKilobytes(scripts: Set<string>) {
  let bytes = 0;
  for (const script of scripts) bytes += gzipSync(await (await fetch(script)).arrayBuffer()).length;
  return bytes / 1000;
}
