import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll } from 'vitest';

/** Three scrapes, a minute apart, from 2023-11-14T22:13:20Z. */
export const SHOP = `# TYPE orders counter
# HELP orders Orders taken.
orders_total{shop="north"} 0 1700000000
orders_total{shop="north"} 60 1700000060 # {trace_id="abc"} 1 1700000050
orders_total{shop="north"} 120 1700000120
orders_total{shop="south"} 5 1700000000
orders_total{shop="south"} 5 1700000060
orders_total{shop="south"} 35 1700000120
# TYPE "queue.depth" gauge
{"queue.depth","queue/name"="in"} 7 1700000120
# EOF
`;

/** Gives a function that writes a file into a folder which goes after the tests. */
export function scratchFiles() {
  const folder = mkdtempSync(join(tmpdir(), 'promscope-'));
  afterAll(() => rmSync(folder, { recursive: true }));
  return (name, content) => {
    writeFileSync(join(folder, name), content);
    return join(folder, name);
  };
}
