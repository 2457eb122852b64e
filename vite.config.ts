import react from '@vitejs/plugin-react';
import { defineConfig, type Plugin, type UserConfig } from 'vite';
import { CONTENT_SECURITY_POLICY } from './src/model/security-policy.ts';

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

const app: UserConfig = {
  // Relative, so that the site works from any sub-path.
  base: './',
  plugins: [react(), securityPolicy],
  worker: { format: 'es' },
  server: { host: '127.0.0.1' },
  build: { outDir: 'dist/app', assetsInlineLimit: 0, license: { fileName: 'third-party-licenses.md' } },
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
