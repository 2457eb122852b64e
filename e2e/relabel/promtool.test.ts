import fc from 'fast-check';
import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { allErrors } from '../../src/relabel/config/config';
import { readConfig } from '../../src/relabel/config/read-config';
import { ACTIONS } from '../../src/relabel/rule';
import { missing } from '../support/requirements';

const sometimes = (chance, ...values) =>
  fc.oneof(
    { weight: chance, arbitrary: fc.constantFrom(...values) },
    { weight: 10 - chance, arbitrary: fc.constant(undefined) },
  );

const writtenRule = fc.record({
  action: sometimes(9, ...ACTIONS, ...ACTIONS, 'Drop', 'HashMod', 'delete', '', '""', '[drop]'),
  source_labels: sometimes(5, '[a]', '[a, b]', '[a.b, 1]', '[]', '', 'a', '[""]', '[~]', '[[a]]'),
  target_label: sometimes(7, 'a', 'a', 'a.b', '1', '${1}', 'true', '""', '~', '[a]'),
  regex: sometimes(
    4,
    '(.*)',
    'true',
    '1.10',
    '',
    '""',
    'a|b',
    '(?P<n>a)',
    '(?P<n>a)|(?P<n>b)',
    '(',
    '(?=a)',
    'a**',
    '\\1',
    '\\Qa',
    '[a-z]',
    'a{2000}',
    '*a',
  ),
  replacement: sometimes(2, '$1', '${1}', '1.10', '', '""', '{a: b}'),
  separator: sometimes(2, ';', '";"', '","', '', '1'),
  modulus: sometimes(
    3,
    '0',
    '3',
    '010',
    '0x10',
    '1_000',
    '2.5',
    '-1',
    '"3"',
    'x',
    '',
    '18446744073709551615',
  ),
  sourceLabels: fc.oneof({ weight: 30, arbitrary: fc.constant(undefined) }, fc.constant('[a]')),
});

/** The texts that one of the two accepts and the other refuses, and how many promtool accepts. */
function compare(texts) {
  const folder = mkdtempSync(join(tmpdir(), 'promscope-rules-'));
  texts.forEach((text, i) => writeFileSync(join(folder, `${i}.yml`), text));
  const files = texts.map((_, i) => `${i}.yml`);
  const { stdout } = spawnSync('promtool', ['check', 'config', '--syntax-only', ...files], {
    cwd: folder,
    encoding: 'utf8',
  });
  rmSync(folder, { recursive: true });
  const accepted = texts.map((_, i) => stdout.includes(`SUCCESS: ${i}.yml `));
  return {
    disputed: texts.filter((text, i) => (allErrors(readConfig(text)).length === 0) !== accepted[i]),
    accepted: accepted.filter(Boolean).length,
  };
}

const JOB = 'scrape_configs:\n- job_name: a\n';

test.skipIf(missing('promtool'))('a rule is refused exactly when promtool refuses it', () => {
  const texts = fc.sample(writtenRule, 1500).map((rule) => {
    const fields = Object.entries(rule).flatMap(([key, value]) =>
      value === undefined ? [] : `      ${key}: ${value}\n`,
    );
    return `${JOB}  relabel_configs:\n    -\n${fields.join('')}`;
  });
  const { disputed, accepted } = compare(texts);
  expect(disputed).toEqual([]);
  expect(accepted).toBeGreaterThan(200);
});

test.skipIf(missing('promtool'))('indentation is refused exactly when promtool refuses it', () => {
  // Each ¶ is a line break, followed by any indentation.
  const layouts = [
    '  relabel_configs: [¶{target_label: t},¶{¶target_label: u}¶]',
    '  relabel_configs:\n  - {target_label: t,¶regex: "\\\\/"¶}',
    '  relabel_configs:\n  - target_label: t\n    regex: "(a|\\¶b|\\¶c)"',
    "  relabel_configs:\n  - regex: 'a¶b' # c\n    target_label: t",
    '  relabel_configs:\n  - regex: "\\/a¶b"\n    target_label: t',
    '  relabel_configs:\n  - target_label: t\n    source_labels:\n      [¶a, b¶]',
    '  static_configs:\n  - targets: [¶"[::1]:1", # it\'s [on¶#b:1,¶c:1¶]\n    labels: {¶a: b¶}',
    '  static_configs:\n  - targets: [a]¶relabel_configs: [{action: drop}]',
    '  kubernetes_sd_configs:\n  - role: pod¶metric_relabel_configs: [{action: drop}]',
    '  scheme: http¶write_relabel_configs: [{action: drop}]',
  ];
  const texts = layouts.flatMap((layout) =>
    [0, 1, 2, 3, 4, 6].map((indent) => `${JOB}${layout.replaceAll('¶', `\n${' '.repeat(indent)}`)}\n`),
  );
  const { disputed, accepted } = compare(texts);
  expect(disputed).toEqual([]);
  expect(accepted).toBeGreaterThan(30);
});
