import { readdirSync, readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { load } from '../../src/formats/load.testing';
import { missing, sharedData } from '../support/requirements';

function cases(valid: boolean) {
  const read = (...parts) => readFileSync(sharedData('openmetrics', ...parts));
  return readdirSync(sharedData('openmetrics'), { withFileTypes: true })
    .filter((entry) => entry.isDirectory())
    .filter(({ name }) => JSON.parse(read(name, 'test.json').toString()).shouldParse === valid)
    .map(({ name }) => ({ name, content: read(name, 'metrics') }));
}

describe.skipIf(missing('openmetrics'))('the OpenMetrics 1.0 parser suite', () => {
  it('has no error in any valid case, whether the format is named or detected', async () => {
    expect(cases(true)).toHaveLength(44);
    for (const { name, content } of cases(true)) {
      const named = await load(content, { format: 'openmetrics1' });
      const detected = await load(content);
      expect
        .soft(
          named.diagnostics.filter((text) => text.includes('error: ')),
          name,
        )
        .toEqual([]);
      expect.soft(detected.report, name).toEqual(named.report);
    }
  });

  it('has an error in each invalid case', async () => {
    expect(cases(false)).toHaveLength(167);
    for (const { name, content } of cases(false)) {
      const { report } = await load(content, { format: 'openmetrics1' });
      expect.soft(report.errors, name).toBeGreaterThan(0);
    }
  });
});
