import js from '@eslint/js';
import reactHooks from 'eslint-plugin-react-hooks';
import { defineConfig, globalIgnores } from 'eslint/config';
import globals from 'globals';
import { dirname, join, relative, sep } from 'node:path';
import typescript from 'typescript-eslint';

/** The query client, and the types and errors that it hands on. */
const client = ['sources/client', 'sources/source', 'sources/source-error'];
const domains = ['sources', 'documents', 'explain', 'distribution', 'metrics', 'relabel'];

/** Each folder of `src`, and the folders or files that it may import. */
const layers = {
  model: [],
  promql: ['model'],
  store: ['model'],
  formats: ['model'],
  engine: ['model', 'promql', 'store/storage'],
  sources: ['model', 'promql', 'store', 'formats', 'engine'],
  documents: ['model'],
  explain: ['model', 'promql', ...client],
  distribution: ['model', 'promql', ...client],
  metrics: ['model', 'promql', ...client],
  relabel: ['model', 'documents'],
  ui: ['model', 'promql', ...domains],
  cli: ['model', 'promql', 'store', 'formats', 'engine', ...domains],
};

/** Pages build on shared parts, and reach each other only through links or `import()`. */
const pages = ['ui/query', 'ui/histograms', 'ui/metrics', 'ui/relabel', 'ui/shell'];

const within = (path, folder) => `${path}/`.startsWith(`${folder}/`);

/** Why one file of `src` may not import another, if it may not. */
function refusal(from, to, onDemand) {
  const [layer] = from.split('/');
  if (![layer, ...(layers[layer] ?? [])].some((allowed) => within(to, allowed)))
    return `src/${layer} may not import src/${to}; see docs/architecture.md.`;
  const crossesPages = pages.some((page) => within(to, page) && !within(from, page));
  const leavesShared = within(from, 'ui/shared') && within(to, 'ui') && !within(to, 'ui/shared');
  return !onDemand && (crossesPages || leavesShared) && 'Move what is shared out of that folder.';
}

/** It resolves paths, since `metrics` and `relabel` each name both a layer and a page. */
const layering = {
  create({ filename, report }) {
    const inSource = (path) => relative(join(import.meta.dirname, 'src'), path).replaceAll(sep, '/');
    const check = ({ source, type }) => {
      if (!source?.value?.startsWith('.')) return;
      const imported = inSource(join(dirname(filename), source.value));
      const message =
        !imported.startsWith('..') && refusal(inSource(filename), imported, type === 'ImportExpression');
      if (message) report({ node: source, message });
    };
    return { 'ImportDeclaration, ImportExpression, ExportNamedDeclaration, ExportAllDeclaration': check };
  },
};

const REACT = {
  regex: '^(react|@mantine/|@tanstack/|@codemirror/|zustand|uplot)',
  message: 'Only src/ui knows React or the DOM.',
};
const NODE = { regex: '^node:', message: 'Only src/cli may need Node.' };

function sourceRules(folder, patterns) {
  return {
    files: [`${folder}/**`],
    ignores: ['**/*.test.ts', '**/*.testing.ts'],
    rules: {
      'local/layering': 'error',
      'no-restricted-imports': ['error', { patterns }],
      'no-restricted-globals': patterns.includes(REACT)
        ? ['error', 'window', 'document', 'localStorage']
        : 'off',
    },
  };
}

export default defineConfig(
  globalIgnores(['dist', 'test-results', 'src/promql/generated']),
  js.configs.recommended,
  typescript.configs.strict,
  {
    languageOptions: { globals: { ...globals.browser, ...globals.node } },
    plugins: { local: { rules: { layering } } },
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
  sourceRules('src', [REACT, NODE]),
  sourceRules('src/ui', [NODE]),
  sourceRules('src/cli', [REACT]),
);
