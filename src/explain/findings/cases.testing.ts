import { readdirSync, readFileSync } from 'node:fs';
import { findingsOf } from '../shop.testing';

// A case is a query on the shop's data, then what is found, indented: each finding's id and title, its detail, and
// its fixes with the number of series that each gives. `graph` before a query shows it over a range; `with` sets a
// variable.

const FOLDER = new URL('cases/', import.meta.url);

export const CASES = readdirSync(FOLDER).flatMap((file) =>
  readFileSync(new URL(file, FOLDER), 'utf8')
    .trim()
    .split(/\n\n+/)
    .map((block) => {
      const [line, ...expected] = block.split('\n');
      return { file, line, expected: expected.join('\n') };
    }),
);

export async function runCase(source, line: string, options = {}) {
  const [, graph, name, value, query] = /^(graph )?(?:with (\w+)=(\S+) )?(.*)$/.exec(line);
  const values = name ? { [name]: value } : {};
  const { findings, log, cutShort } = await findingsOf(source, query, {
    ...options,
    graphed: !!graph,
    values,
  });
  const lines = findings.flatMap(({ id, title, detail, fixes, counts }) => [
    `  ${id}: ${title}`,
    `    ${detail}`,
    ...fixes.map((fix, i) => `    ${counts[i]} from ${fix}`),
  ]);
  return { found: [...lines, ...(cutShort ? [`  ${cutShort}`] : [])].join('\n'), log };
}
