import js from '@eslint/js';
import reactHooks from 'eslint-plugin-react-hooks';
import { defineConfig, globalIgnores } from 'eslint/config';
import globals from 'globals';
import typescript from 'typescript-eslint';

/** Each folder of `src`, and the folders that it may import. */
const layers = {
  model: [],
  promql: ['model'],
  store: ['model'],
  formats: ['model'],
  engine: ['model', 'promql', 'store'],
  relabel: ['model'],
  sources: ['model', 'promql', 'store', 'formats', 'engine'],
  distribution: ['model'],
  explain: ['model', 'promql'],
  ui: ['model', 'promql', 'relabel', 'sources', 'distribution', 'explain'],
  cli: ['model', 'promql', 'store', 'formats', 'engine', 'relabel', 'sources', 'distribution', 'explain'],
};

function forbiddenImports(layer) {
  const allowed = layers[layer];
  const patterns = Object.keys(layers)
    .filter((other) => other !== layer && !allowed.includes(other))
    .map((other) => ({
      regex: `^(\\.\\./)+${other}/`,
      message: `src/${layer} may not import src/${other}; see docs/architecture.md.`,
      allowTypeImports: layer === 'explain' && other === 'sources',
    }));
  if (layer !== 'ui') {
    patterns.push({
      regex: '^(react|@mantine/|@tanstack/|@codemirror/|zustand|uplot)',
      message: 'Only src/ui knows React or the DOM.',
    });
  }
  if (layer !== 'cli') patterns.push({ regex: '^node:', message: 'Only src/cli may need Node.' });
  return patterns;
}

/** Pages build on shared parts, and reach each other only through links or `import()`. */
const pages = ['query', 'histograms', 'metrics', 'shell'];
const parts = ['editor', 'files', 'graph', 'heatmap', 'servers'];

function forbiddenInUi(folders) {
  const regex = `^(\\.\\./)+(${folders.join('|')})/`;
  return [...forbiddenImports('ui'), { regex, message: 'Move what is shared out of that folder.' }];
}

function importDirections(layer, patterns, folder = layer) {
  return {
    files: [`src/${folder}/**`],
    ignores: ['**/*.test.ts', '**/*.testing.ts'],
    rules: {
      '@typescript-eslint/no-restricted-imports': ['error', { patterns }],
      'no-restricted-globals': layer === 'ui' ? 'off' : ['error', 'window', 'document', 'localStorage'],
    },
  };
}

export default defineConfig(
  globalIgnores(['dist', 'test-results', 'src/promql/generated']),
  js.configs.recommended,
  typescript.configs.strict,
  {
    languageOptions: { globals: { ...globals.browser, ...globals.node } },
    rules: {
      '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_$' }],
      eqeqeq: 'error',
      'no-eval': 'error',
      'no-new-func': 'error',
    },
  },
  {
    files: ['src/ui/**'],
    plugins: { 'react-hooks': reactHooks },
    rules: { 'react-hooks/rules-of-hooks': 'error', 'react-hooks/exhaustive-deps': 'error' },
  },
  Object.keys(layers).map((layer) => importDirections(layer, forbiddenImports(layer))),
  importDirections('ui', forbiddenInUi(pages)),
  importDirections('ui', forbiddenInUi([...pages, ...parts]), 'ui/shared'),
);
