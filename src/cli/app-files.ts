import { readdir, readFile } from 'node:fs/promises';
import { extname, join, sep } from 'node:path';
import { LAUNCH_META, type Launch } from '../sources/launch';
import type { Handler } from './server';

const CONTENT_TYPES = new Map([
  ['.html', 'text/html; charset=utf-8'],
  ['.js', 'text/javascript; charset=utf-8'],
  ['.css', 'text/css; charset=utf-8'],
  ['.svg', 'image/svg+xml'],
  ['.md', 'text/plain; charset=utf-8'],
]);

/** Where Prometheus and Alertmanager links point. */
const PROMETHEUS_PAGES = ['/graph', '/graph/', '/query'];

function withLaunch(html: string, launch: Launch): string {
  const content = JSON.stringify(launch).replace(/[&"<>]/g, (character) => `&#${character.charCodeAt(0)};`);
  return html.replace('</head>', () => `<meta name="${LAUNCH_META}" content="${content}" /></head>`);
}

/** Serves the built app. Only files that were listed at the start are served, so no path can lead elsewhere. */
export async function appFiles(folder: string, launch: Launch): Promise<Handler> {
  const names = await readdir(folder, { recursive: true });
  const paths = new Map(names.map((name) => [`/${name.replaceAll(sep, '/')}`, join(folder, name)]));
  const page = withLaunch(await readFile(join(folder, 'index.html'), 'utf8'), launch);

  return async (request, response, { pathname, search }) => {
    if (request.method !== 'GET' && request.method !== 'HEAD') return false;
    if (PROMETHEUS_PAGES.includes(pathname)) {
      response.writeHead(302, { Location: `/#/query${search}` }).end();
      return true;
    }
    const name = pathname === '/' ? '/index.html' : pathname;
    const path = paths.get(name);
    const type = CONTENT_TYPES.get(extname(name));
    if (!path || !type) return false;
    const body = name === '/index.html' ? page : await readFile(path);
    // The names of assets hold a hash of their content.
    const caching = name.startsWith('/assets/') ? 'max-age=31536000, immutable' : 'no-cache';
    response.writeHead(200, { 'Content-Type': type, 'Cache-Control': caching }).end(body);
    return true;
  };
}
