import { existsSync, readFileSync } from 'node:fs';
import { extname, join } from 'node:path';
import { projectRoot } from './requirements';
import { startStandIn } from './stand-in';

const TYPES = { '.html': 'text/html', '.js': 'text/javascript', '.css': 'text/css', '.svg': 'image/svg+xml' };

/** The built site under a sub-path of a plain file server: folder indexes, and no rewrite rules or headers. */
export async function startStaticHost(prefix: string) {
  const host = await startStandIn(({ path }) => {
    const file = join(
      projectRoot,
      'dist/app',
      path.slice(prefix.length),
      path.endsWith('/') ? 'index.html' : '',
    );
    if (!path.startsWith(`${prefix}/`) || !existsSync(file)) return { status: 404 };
    return { headers: { 'Content-Type': TYPES[extname(file)] }, body: readFileSync(file) };
  });
  return { ...host, url: `${host.url}${prefix}/` };
}
