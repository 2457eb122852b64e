import react from '@vitejs/plugin-react';
import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { defineConfig, normalizePath, type Plugin, type Rolldown, type UserConfig } from 'vite';
import { CONTENT_SECURITY_POLICY } from './src/model/security.ts';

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

/** A hosted copy of the app is handed on without the package around it. */
const legalFiles: Plugin = {
  name: 'legal-files',
  generateBundle() {
    for (const name of ['LICENSE', 'NOTICE'])
      this.emitFile({
        type: 'asset',
        fileName: `${name}.txt`,
        source: readFileSync(new URL(name, import.meta.url)),
      });
  },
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

const staticImports = new Map<string, Set<string>>();

function loadsWith(entry: string, id: string, graph: Rolldown.ChunkingContext): boolean {
  let found = staticImports.get(entry);
  if (!found) {
    found = new Set([normalizePath(fileURLToPath(new URL(entry, import.meta.url)))]);
    for (const module of found)
      for (const next of graph.getModuleInfo(module)?.importedIds ?? []) found.add(next);
    staticImports.set(entry, found);
  }
  return found.has(id);
}

const SHELL = 'src/ui/shell/main.tsx';
const QUERY_PAGE = 'src/ui/query/QueryPage.tsx';
const RUNS_IN_WORKER =
  /node_modules\/(comlink|re2js|@lezer\/(lr|common))\/|\/src\/(model|promql|store|engine|explain|sources(?!\/demo))\//;

/**
 * Gathers what the first view needs into a few files. The bundler would make thirty more, which compress worse and
 * queue for connections. Code that a worker may run must never share a file with the page's own.
 */
function startUpChunk(id: string, graph: Rolldown.ChunkingContext): string | undefined {
  if (id.includes('preload-helper')) return 'basics';
  if (!RUNS_IN_WORKER.test(id)) return undefined;
  if (loadsWith(SHELL, id, graph)) return 'basics';
  const onPage = loadsWith(QUERY_PAGE, id, graph);
  if (loadsWith('src/sources/demo/service.ts', id, graph)) return onPage ? 'language' : 'engine';
  return onPage ? 'tree' : undefined;
}

const chunks: Rolldown.OutputOptions = {
  entryFileNames: chunkFileName,
  chunkFileNames: chunkFileName,
  codeSplitting: {
    includeDependenciesRecursively: false,
    groups: [
      { debugName: 'start-up', name: startUpChunk },
      // The tag leaves out the parts of a library that only a later page uses.
      {
        debugName: 'shell',
        name: (id, graph) => (loadsWith(SHELL, id, graph) ? 'shell' : undefined),
        tags: ['$initial'],
      },
      {
        debugName: 'controls',
        name: (id, graph) =>
          id.includes('/src/ui/shared/') && loadsWith(QUERY_PAGE, id, graph) ? 'controls' : undefined,
        includeDependenciesRecursively: true,
      },
    ],
  },
};

const app: UserConfig = {
  // Relative, so that the site works from any sub-path.
  base: './',
  plugins: [react(), securityPolicy, legalFiles, workersShareChunks],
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
    rolldownOptions: { output: chunks },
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
