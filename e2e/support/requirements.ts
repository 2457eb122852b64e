import { accessSync, constants, existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const projectRoot = fileURLToPath(new URL('../..', import.meta.url));

/** A path under the outside test data, which is read in place. */
export function sharedData(...parts: string[]) {
  return join(projectRoot, '../shared/data', ...parts);
}

export function findOnPath(program: string) {
  const candidates = (process.env.PATH ?? '').split(delimiter).map((folder) => join(folder, program));
  return candidates.find((path) => {
    try {
      accessSync(path, constants.X_OK);
      return true;
    } catch {
      return false;
    }
  });
}

type Requirement = 'data' | 'prometheus' | 'promtool' | 'victoria-metrics';

/**
 * Why tests with these needs must be skipped, or `undefined` when they can run. In CI nothing may be skipped.
 * Use as `describe.skipIf(missing('data'))` or `test.skip(!!missing('data'))`.
 */
export function missing(...needs: Requirement[]) {
  const absent = needs.filter((need) => (need === 'data' ? !existsSync(sharedData()) : !findOnPath(need)));
  if (absent.length === 0) return undefined;
  const reason = absent
    .map((need) => (need === 'data' ? '../shared/data is missing' : `${need} is not on PATH`))
    .join('; ');
  if (process.env.CI) throw new Error(`Cannot run these tests: ${reason}`);
  console.warn(`Skipping tests: ${reason}`);
  return reason;
}
