import { describe, expect, test } from 'vitest';
import { formatQuery } from '../../src/promql/format';
import { parseQuery } from '../../src/promql/parse';
import { printExpr } from '../../src/promql/print';
import { bare, treeOf } from '../../src/promql/queries.testing';
import { isComment, tokensOf } from '../../src/promql/tokens';
import { editSource, prepareQuery } from '../../src/promql/variables';
import { missing } from '../support/requirements';
import { realQueries, scriptQueries } from './corpus';

const prepare = (source: string) =>
  prepareQuery(source, new Map(), { start: 0, end: 3_600_000, step: 15_000 });
const comments = (text: string) =>
  tokensOf(text)
    .filter(isComment)
    .map((comment) => comment.text.trimEnd());
const variables = (text: string) => (text.match(/\$\w+/g) ?? []).sort();

describe.skipIf(missing('queries'))('real queries', () => {
  test('every plain query parses, and printing then parsing gives the same tree', ({ skip }) => {
    skip(!!missing('promql'));
    const queries = [...scriptQueries(), ...realQueries({ grafana: false })];
    expect(queries.length).toBeGreaterThanOrEqual(2_194 + 445);
    for (const query of queries) expect(treeOf(printExpr(parseQuery(query))), query).toEqual(treeOf(query));
  });

  test('every query gives a tree as it is pasted, and formatting keeps it with its variables and comments', () => {
    const queries = [...realQueries({ grafana: false }), ...realQueries({ grafana: true })];
    expect(queries).toHaveLength(956);
    for (const query of queries) {
      const { expr, errors } = prepare(query);
      const formatted = formatQuery(query);
      expect(errors, query).toEqual([]);
      expect(bare(prepare(formatted).expr), query).toEqual(bare(expr));
      expect([comments(formatted), variables(formatted)]).toEqual([comments(query), variables(query)]);
      expect(formatQuery(formatted)).toBe(formatted);
    }
  });

  test('a dashboard query that is printed anew keeps every variable', () => {
    for (const query of realQueries({ grafana: true })) {
      const prepared = prepare(query);
      const edited = editSource(prepared, [
        { from: prepared.expr.from, to: prepared.expr.to, insert: printExpr(prepared.expr) },
      ]);
      expect(variables(edited), query).toEqual(variables(query));
      expect(bare(prepare(edited).expr)).toEqual(bare(prepared.expr));
    }
  });
});
