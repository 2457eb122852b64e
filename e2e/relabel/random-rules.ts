import fc from 'fast-check';

const NAMES = [
  'a',
  'b',
  'ab',
  'env',
  'job',
  'instance',
  'exported_job',
  'exported_a',
  'service.name',
  'größe',
  'constructor',
];
const INTERNAL_NAMES = [
  '__meta_a',
  '__meta_b',
  '__meta_label_env',
  '__tmp',
  '__param_module',
  '__param_x y',
  '__proto__',
];

const VALUES = [
  ...['a', 'b', 'ab', 'a;b', 'prod', 'Prod-1', 'true', '1.10', '42', 'web:8080', ',env:stage,app:web,'],
  ...['two\nlines', 'say "hi"', 'back\\slash', '$1', 'a b&c=d/e?', 'Straße', 'ΟΔΟΣ', 'İᾳǆ', '日本語', '😀x'],
];

const PATTERNS = [
  ...[
    '(.*)',
    '(.+)',
    '.*',
    '.+',
    '',
    'a',
    'a|b',
    'a|ab|prod',
    '(a|ab)(b?)',
    'true',
    '(?i)PROD.*',
    '.*b.*',
    'a.*',
    '.*b',
  ],
  ...[
    '(.)(.*)',
    '(.*);(.*)',
    '([^;]*);?(.*)',
    '(.+?)(?::(\\d+))?',
    '(?P<head>\\w*)(?P<tail>.*)',
    '(?P<head>[a-m]).*|(?P<tail>.?)(?P<head>.*)',
    '(a)?(.*)',
    '(.*?)(b*)',
  ],
  ...[
    '^(.*)$',
    '\\pL+',
    '[[:alpha:]]+(.*)',
    '(\\d+)\\.(\\d+)',
    'two.lines',
    '(?-s:.*)',
    '.*,app:([^,]*),.*',
    '(.)x',
    ';',
  ],
];

const NAME_PATTERNS = [
  'a',
  'a|b',
  '(a|b)',
  '__meta_(.+)',
  '__meta_label_(.*)',
  '(.)b?',
  'exported_(.*)',
  '(e).*',
  '(.*)\\.(.*)',
  '(\\pL+)',
];

const TEMPLATES = [
  '$1',
  '${1}',
  '$2',
  '$1$2',
  '${2}-${1}',
  '$1x',
  '${1}x',
  '$0',
  '$head',
  '${tail}',
  '$$1',
  '$',
  '${',
  '${1',
  '$01',
  '$1é',
  '',
  'fixed',
  '1.10',
];

const oneOf = (values) => fc.constantFrom(...values);
const some = (fields, required) => fc.record(fields, { requiredKeys: required, noNullPrototype: true });

export function randomLabels(internal) {
  const entry = fc.tuple(oneOf(internal ? [...NAMES, ...INTERNAL_NAMES] : NAMES), oneOf(VALUES));
  return fc.array(entry, { minLength: 2, maxLength: 9 }).map(Object.fromEntries);
}

/** Valid rules of all eleven actions. `special` are further labels that they read and write. */
export function randomRules(special) {
  const name = oneOf([...NAMES, ...INTERNAL_NAMES, ...special]);
  const sources = { source_labels: fc.array(name, { maxLength: 3 }), separator: oneOf([';', '', '-', '\n']) };
  const regex = oneOf(PATTERNS);
  const target = fc.oneof({ weight: 4, arbitrary: name }, oneOf(['$1', 'x_${1}', '${2}']));
  const action = (...names) => oneOf(names);
  const replace = some({ ...sources, regex, target_label: target, replacement: oneOf(TEMPLATES) }, [
    'source_labels',
    'target_label',
  ]);
  const rule = fc.oneof(
    { weight: 6, arbitrary: replace },
    some({ action: action('keep', 'drop', 'Drop'), ...sources, regex }, ['action', 'source_labels', 'regex']),
    some(
      { action: action('keepequal', 'dropequal'), source_labels: sources.source_labels, target_label: name },
      undefined,
    ),
    some(
      {
        action: action('hashmod'),
        ...sources,
        target_label: name,
        modulus: oneOf([1, 3, 1000, 2n ** 64n - 1n]),
      },
      undefined,
    ),
    {
      weight: 2,
      arbitrary: some(
        { action: action('lowercase', 'uppercase'), ...sources, target_label: name },
        undefined,
      ),
    },
    {
      weight: 2,
      arbitrary: some(
        {
          action: action('labelmap'),
          regex: oneOf(NAME_PATTERNS),
          replacement: oneOf(['$1', 'k_$1', '${1}b', 'env', '$2']),
        },
        ['action', 'regex'],
      ),
    },
    some({ action: action('labeldrop'), regex: oneOf(NAME_PATTERNS) }, undefined),
    some(
      { action: action('labelkeep'), regex: oneOf(NAME_PATTERNS).map((pattern) => `__.*|${pattern}`) },
      undefined,
    ),
  );
  return fc.array(rule, { minLength: 1, maxLength: 6 });
}
