import react from '@vitejs/plugin-react';
import { defineConfig, type Plugin, type UserConfig } from 'vite';
import { CONTENT_SECURITY_POLICY } from './src/model/security-policy.ts';

const WORKER_SUFFIX = '?worker&url';
const WORKER_PREFIX = '\0worker:';

/** Only in the build: the development server needs an inline script. */
const securityPolicy: Plugin = {
  name: 'security-policy',
  apply: 'build',
  transformIndexHtml: (html) =>
    html.replace(
      '<title>',
      `<meta http-equiv="Content-Security-Policy" content="${CONTENT_SECURITY_POLICY}" />\n    <title>`,
    ),
};

/**
 * Builds `./x.ts?worker&url` as one more entry of the app. Vite would bundle each worker apart, and the page and the
 * worker would then each download their own copy of the parser and the regex engine.
 */
const workersShareChunks: Plugin = {
  name: 'workers-share-chunks',
  apply: 'build',
  enforce: 'pre',
  async resolveId(source, importer) {
    if (!source.endsWith(WORKER_SUFFIX)) return undefined;
    const worker = await this.resolve(source.slice(0, -WORKER_SUFFIX.length), importer);
    return worker && WORKER_PREFIX + worker.id;
  },
  load(id) {
    if (!id.startsWith(WORKER_PREFIX)) return undefined;
    const chunk = this.emitFile({ type: 'chunk', id: id.slice(WORKER_PREFIX.length), name: 'worker' });
    return `export default import.meta.ROLLUP_FILE_URL_${chunk};`;
  },
};

const PAGE_ONLY = 'assets/ui-';

function chunkFileName({ moduleIds }: { moduleIds: string[] }): string {
  return `${moduleIds.some((id) => id.includes('/src/ui/')) ? PAGE_ONLY : 'assets/'}[name]-[hash].js`;
}

const app: UserConfig = {
  // Relative, so that the site works from any sub-path.
  base: './',
  plugins: [react(), securityPolicy, workersShareChunks],
  worker: { format: 'es' },
  server: { host: '127.0.0.1' },
  build: {
    outDir: 'dist/app',
    assetsInlineLimit: 0,
    license: { fileName: 'third-party-licenses.md' },
    // Preloading needs a document, so only code that cannot run in a worker does it.
    modulePreload: {
      polyfill: false,
      resolveDependencies: (_, dependencies, { hostId, hostType }) =>
        hostType === 'html' || hostId.startsWith(PAGE_ONLY) ? dependencies : [],
    },
    rolldownOptions: { output: { entryFileNames: chunkFileName, chunkFileNames: chunkFileName } },
  },
};

/** The command is bundled with its libraries, so the installed package needs no others. */
const command: UserConfig = {
  publicDir: false,
  ssr: { noExternal: true },
  build: {
    ssr: true,
    outDir: 'dist/cli',
    target: 'node20',
    license: { fileName: 'third-party-licenses.md' },
    rolldownOptions: { input: { promscope: 'src/cli/main.ts' } },
  },
};

export default defineConfig(({ mode }) => (mode === 'cli' ? command : app));
